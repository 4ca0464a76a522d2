"""Every code, and the check behind it."""

from __future__ import annotations

from cfgls.checks import (
    common_prefix,
    conflicts,
    dangling_else,
    left_recursion,
    loose_ends,
    operators,
    reading,
    repeats,
    undefined,
)
from cfgls.checks.finding import Check, Code

# These take little time after an edit, in a grammar of any size.
STRUCTURAL: dict[Check, tuple[Code, ...]] = {
    reading.syntax_errors: (reading.SYNTAX_ERROR,),
    reading.doubts: (reading.NOTATION,),
    undefined.check: (undefined.UNDEFINED,),
    left_recursion.check: left_recursion.CODES,
    loose_ends.unproductive: (loose_ends.UNPRODUCTIVE,),
    operators.check: (operators.OPERATORS, operators.RECURSION),
    dangling_else.check: (dangling_else.DANGLING_ELSE,),
    repeats.empties: (repeats.EMPTY,),
    repeats.duplicates: (repeats.DUPLICATE,),
    loose_ends.unreachable: (loose_ends.UNREACHABLE,),
    common_prefix.check: (common_prefix.COMMON_PREFIX,),
}
# This takes a pass over the whole grammar.
GLOBAL: dict[Check, tuple[Code, ...]] = {common_prefix.check_hidden: (common_prefix.COMMON_PREFIX,)}
# Fixes that choose between parses go first: the others would hide their patterns.
FIX_ORDER: tuple[Check, ...] = (
    reading.doubts,
    loose_ends.unreachable,
    repeats.duplicates,
    operators.check,
    dangling_else.check,
    repeats.empties,
    left_recursion.check,
    common_prefix.check,
    common_prefix.check_hidden,
)
# Their findings prove an ambiguity, and so can carry a witness.
PATTERNS = (
    operators.OPERATORS,
    operators.RECURSION,
    dangling_else.DANGLING_ELSE,
    repeats.EMPTY,
    repeats.DUPLICATE,
    left_recursion.CYCLE,
)
REFUSALS = (reading.UNSUPPORTED, reading.NOT_A_GRAMMAR, reading.TOO_LARGE)

# The most important first.
CODES = {
    code.name: code
    for code in (
        *REFUSALS,
        *(code for codes in STRUCTURAL.values() for code in codes if code.severity != "information"),
        conflicts.AMBIGUITY,
        common_prefix.COMMON_PREFIX,
        conflicts.LL1_CONFLICT,
        reading.MORE_FINDINGS,
    )
}
