"""A symbol under another name: the edits, and the rules that they should give."""

from __future__ import annotations

import re

from cfgls.grammar.symbols import Alternative, Instance, Matching, mapped
from cfgls.syntax.document import Document
from cfgls.syntax.locate import occurrences
from cfgls.syntax.text.lines import Edit

_WORD = re.compile(r"'(?:\\.|[^'\\])*'|\w+")


def renaming_edits(document: Document, old: str, text: str) -> list[Edit]:
    edits = [Edit(*occurrence.span, text) for occurrence in occurrences(document, old)]
    for key, value, span in document.directives:
        if (key, value) == ("start", old):
            edits.append(Edit(span.end - len(old), span.end, text))
    return sorted(edits)


def renamed(symbol: str, old: str, new: str) -> str:
    """Also where the name is only a part of the symbol."""
    if isinstance(symbol, Instance):
        arguments = tuple(renamed(argument, old, new) for argument in symbol.arguments)
        return Instance(renamed(symbol.template, old, new), arguments)
    if isinstance(symbol, Matching) and symbol.regex is None:
        # A set of tokens, as in `~(A | 'A')`.
        return Matching(_WORD.sub(lambda word: renamed(word[0], old, new), symbol), None)
    return new if symbol == old else symbol


def renamed_rules(document: Document, old: str, new: str) -> dict[str, tuple[Alternative, ...]]:
    """The rules that change. One that is renamed is left with no alternatives."""
    rules = document.own_rules
    changed: dict[str, tuple[Alternative, ...]] = {old: ()} if old in rules else {}
    for name, rule in rules.items():
        if any(renamed(symbol, old, new) != symbol for symbol in (name, *rule.symbols)):
            changed[renamed(name, old, new)] = mapped(rule.alternatives, lambda s: renamed(s, old, new))
    return changed
