"""Every code, and the check behind it."""

from __future__ import annotations

from cfgls.checks.ambiguity import (
    ambiguous_empty,
    ambiguous_lists,
    ambiguous_operators,
    dangling_else,
    duplicate_alternatives,
    duplicate_rules,
    operator_level,
    witnesses,
)
from cfgls.checks.conflicts import common_prefix, list_separator, ll1_conflicts, lr_conflicts
from cfgls.checks.finding import Check, Code
from cfgls.checks.reading import notation, replaced_rule, word_lists
from cfgls.checks.recursion import left_recursion
from cfgls.checks.symbols import undefined, useless_rules

# These take little time after an edit, in a grammar of any size.
STRUCTURAL: dict[Check, tuple[Code, ...]] = {
    notation.syntax_errors: (notation.SYNTAX_ERROR,),
    notation.doubts: (notation.NOTATION,),
    undefined.check: (undefined.UNDEFINED,),
    replaced_rule.check: (replaced_rule.REPLACED,),
    left_recursion.check: left_recursion.CODES,
    useless_rules.unproductive: (useless_rules.UNPRODUCTIVE,),
    ambiguous_operators.check: (ambiguous_operators.OPERATORS, ambiguous_operators.RECURSION),
    dangling_else.check: dangling_else.CODES,
    ambiguous_empty.check: (ambiguous_empty.EMPTY,),
    duplicate_alternatives.check: (duplicate_alternatives.DUPLICATE,),
    useless_rules.unreachable: (useless_rules.UNREACHABLE,),
    common_prefix.check: (common_prefix.COMMON_PREFIX,),
}
# These take a pass over the whole grammar.
GLOBAL: dict[Check, tuple[Code, ...]] = {
    duplicate_rules.check: (duplicate_rules.DUPLICATE_RULE,),
    operator_level.check: (operator_level.OPERATOR_LEVEL,),
    ambiguous_lists.ambiguous: (ambiguous_lists.AMBIGUOUS_LIST,),
    ambiguous_lists.dangling: (ambiguous_lists.DANGLING_LIST,),
    list_separator.check: (list_separator.SEPARATOR,),
    common_prefix.check_hidden: (common_prefix.COMMON_PREFIX,),
    word_lists.check: (word_lists.WORD_LISTS,),
}
# Fixes that choose between parses go first: the others would hide their patterns.
FIX_ORDER: tuple[Check, ...] = (
    notation.doubts,
    replaced_rule.check,
    useless_rules.unreachable,
    duplicate_alternatives.check,
    duplicate_rules.check,
    ambiguous_operators.check,
    operator_level.check,
    dangling_else.check,
    ambiguous_lists.dangling,
    ambiguous_empty.check,
    ambiguous_lists.ambiguous,
    list_separator.check,
    left_recursion.check,
    common_prefix.check,
    common_prefix.check_hidden,
)
# Those that can have a fix which is applied unasked. Plain `fix` spares itself the others.
AUTOMATIC = (
    duplicate_alternatives.check,
    ambiguous_empty.check,
    left_recursion.check,
    common_prefix.check,
)
_AMBIGUOUS = (
    duplicate_rules.check,
    ambiguous_operators.check,
    operator_level.check,
    ambiguous_empty.check,
    left_recursion.check,
    ambiguous_lists.ambiguous,
)
# The checks whose fixes `--for` tries first. Matched and closed forms only make things worse for LL(1).
CAUSES: dict[str, tuple[Check, ...]] = {
    "ll1": (*_AMBIGUOUS, list_separator.check),
    "lalr1": (*_AMBIGUOUS, dangling_else.check, ambiguous_lists.dangling),
}
# Their findings prove an ambiguity, and so can carry a witness.
PATTERNS = (
    ambiguous_operators.OPERATORS,
    ambiguous_operators.RECURSION,
    *dangling_else.CODES,
    ambiguous_empty.EMPTY,
    duplicate_alternatives.DUPLICATE,
    duplicate_rules.DUPLICATE_RULE,
    operator_level.OPERATOR_LEVEL,
    ambiguous_lists.AMBIGUOUS_LIST,
    ambiguous_lists.DANGLING_LIST,
    left_recursion.CYCLE,
)
# What can keep a grammar out of a parser's class.
OBSTACLES = (
    *PATTERNS,
    *left_recursion.CODES,
    witnesses.AMBIGUITY,
    lr_conflicts.LR_CONFLICT,
    list_separator.SEPARATOR,
    common_prefix.COMMON_PREFIX,
    ll1_conflicts.LL1_CONFLICT,
)
REFUSALS = (notation.UNSUPPORTED, notation.NOT_A_GRAMMAR, notation.TOO_LARGE)

# The most important first.
CODES = {
    code.name: code
    for code in (
        *REFUSALS,
        *(code for codes in STRUCTURAL.values() for code in codes if code.severity != "information"),
        *(code for codes in GLOBAL.values() for code in codes if code.severity != "information"),
        witnesses.AMBIGUITY,
        lr_conflicts.LR_CONFLICT,
        # Of these, only the notes are new. The others keep their places.
        *(code for codes in (GLOBAL | STRUCTURAL).values() for code in codes),
        ll1_conflicts.LL1_CONFLICT,
        notation.MORE_FINDINGS,
    )
}
