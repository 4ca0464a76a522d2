"""llama.cpp: top-down on characters, following all ways at once. It builds no tree."""

from __future__ import annotations

from cfgls.parsers.parser import Parser

# These cost it time at most.
_QUIET = (
    "common-prefix list-separator ll1-conflict ambiguity ambiguous-operators ambiguous-recursion "
    "dangling-else duplicate-alternative duplicate-rule operator-level ambiguous-list dangling-list "
    "unreachable-rule"
)


class GbnfParser(Parser):
    quiet_codes = frozenset(_QUIET.split())
    fatal_codes = frozenset(
        ["left-recursion", "indirect-left-recursion", "hidden-left-recursion", "cycle", "ambiguous-empty"]
    )
