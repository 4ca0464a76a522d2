"""What the tool that a file is for makes of a grammar. The layers above go by this, not by the format."""

from __future__ import annotations

from typing import NamedTuple


class Tool(NamedTuple):
    # Empty for a file that is for no one tool.
    name: str = ""
    # The codes that do not matter to it. They are reported only if they are selected.
    quiet: frozenset[str] = frozenset()
    # The codes for which it refuses the grammar. Their fixes are automatic, as no program can depend on it
    # yet.
    refuses: frozenset[str] = frozenset()
    # Users' code walks its trees, so no other fix that changes them is automatic.
    has_trees: bool = False
    # It takes direct left recursion, where the order of the alternatives is the precedence.
    orders_recursion: bool = False
    # It takes `%left` and its kin, and its conflicts are all that is wrong with an ambiguous grammar.
    declares_precedence: bool = False
