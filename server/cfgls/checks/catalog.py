"""Every code, and the check behind it."""

from __future__ import annotations

from cfgls.checks import (
    common_prefix,
    conflicts,
    dangling_else,
    left_recursion,
    lists,
    loose_ends,
    lr_conflicts,
    operator_level,
    operators,
    reading,
    repeats,
    replaced,
    same_rules,
    undefined,
)
from cfgls.checks.finding import Check, Code

# These take little time after an edit, in a grammar of any size.
STRUCTURAL: dict[Check, tuple[Code, ...]] = {
    reading.syntax_errors: (reading.SYNTAX_ERROR,),
    reading.doubts: (reading.NOTATION,),
    undefined.check: (undefined.UNDEFINED,),
    replaced.check: (replaced.REPLACED,),
    left_recursion.check: left_recursion.CODES,
    loose_ends.unproductive: (loose_ends.UNPRODUCTIVE,),
    operators.check: (operators.OPERATORS, operators.RECURSION),
    dangling_else.check: (dangling_else.DANGLING_ELSE,),
    repeats.empties: (repeats.EMPTY,),
    repeats.duplicates: (repeats.DUPLICATE,),
    loose_ends.unreachable: (loose_ends.UNREACHABLE,),
    common_prefix.check: (common_prefix.COMMON_PREFIX,),
}
# These take a pass over the whole grammar.
GLOBAL: dict[Check, tuple[Code, ...]] = {
    same_rules.check: (same_rules.DUPLICATE_RULE,),
    operator_level.check: (operator_level.OPERATOR_LEVEL,),
    lists.ambiguous: (lists.AMBIGUOUS_LIST,),
    lists.dangling: (lists.DANGLING_LIST,),
    lists.separators: (lists.SEPARATOR,),
    common_prefix.check_hidden: (common_prefix.COMMON_PREFIX,),
}
# Fixes that choose between parses go first: the others would hide their patterns.
FIX_ORDER: tuple[Check, ...] = (
    reading.doubts,
    replaced.check,
    loose_ends.unreachable,
    repeats.duplicates,
    same_rules.check,
    operators.check,
    operator_level.check,
    dangling_else.check,
    lists.dangling,
    repeats.empties,
    lists.ambiguous,
    lists.separators,
    left_recursion.check,
    common_prefix.check,
    common_prefix.check_hidden,
)
# Those that can have a fix which is applied unasked. Plain `fix` spares itself the others.
AUTOMATIC = (repeats.duplicates, repeats.empties, left_recursion.check, common_prefix.check)
_AMBIGUOUS = (
    same_rules.check,
    operators.check,
    operator_level.check,
    repeats.empties,
    left_recursion.check,
    lists.ambiguous,
)
# The checks whose fixes `--for` tries first. Matched and closed forms only make things worse for LL(1).
CAUSES: dict[str, tuple[Check, ...]] = {
    "ll1": (*_AMBIGUOUS, lists.separators),
    "lalr1": (*_AMBIGUOUS, dangling_else.check, lists.dangling),
}
# Their findings prove an ambiguity, and so can carry a witness.
PATTERNS = (
    operators.OPERATORS,
    operators.RECURSION,
    dangling_else.DANGLING_ELSE,
    repeats.EMPTY,
    repeats.DUPLICATE,
    same_rules.DUPLICATE_RULE,
    operator_level.OPERATOR_LEVEL,
    lists.AMBIGUOUS_LIST,
    lists.DANGLING_LIST,
    left_recursion.CYCLE,
)
# What can keep a grammar out of a parser's class.
OBSTACLES = (
    *PATTERNS,
    *left_recursion.CODES,
    conflicts.AMBIGUITY,
    lr_conflicts.LR_CONFLICT,
    lists.SEPARATOR,
    common_prefix.COMMON_PREFIX,
    conflicts.LL1_CONFLICT,
)
REFUSALS = (reading.UNSUPPORTED, reading.NOT_A_GRAMMAR, reading.TOO_LARGE)

# The most important first.
CODES = {
    code.name: code
    for code in (
        *REFUSALS,
        *(code for codes in STRUCTURAL.values() for code in codes if code.severity != "information"),
        *(code for codes in GLOBAL.values() for code in codes if code.severity != "information"),
        conflicts.AMBIGUITY,
        lr_conflicts.LR_CONFLICT,
        # Of these, only the notes are new. The others keep their places.
        *(code for codes in (GLOBAL | STRUCTURAL).values() for code in codes),
        conflicts.LL1_CONFLICT,
        reading.MORE_FINDINGS,
    )
}
