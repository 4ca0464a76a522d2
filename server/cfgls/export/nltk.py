"""The text that `nltk.CFG.fromstring` reads."""

from __future__ import annotations

from cfgls.export.errors import ExportError
from cfgls.export.listing import require_start
from cfgls.export.names import Names, identifier
from cfgls.grammar.bnf import Grammar


def to_nltk(grammar: Grammar) -> str:
    """One production a line, in the order of the JSON export."""
    require_start(grammar)
    written = dict(Names().assign(grammar.rules, _nonterminal))
    written.update((terminal, _terminal(grammar.text(terminal))) for terminal in grammar.terminals)
    lines = [f"%start {written[grammar.start]}"]
    lines += [" ".join([written[lhs], "->", *(written[s] for s in rhs)]) for lhs, rhs in grammar.productions]
    return "\n".join(lines) + "\n"


def _nonterminal(name: str) -> str:
    legal = all(c.isalpha() or c.isdecimal() or c in ("_/^<>-" if i else "_/") for i, c in enumerate(name))
    return name if legal else identifier(name, any_script=True)


def _terminal(text: str) -> str:
    for quote in "'\"":
        if quote not in text and "\n" not in text:
            return quote + text + quote
    cause = "a line break" if "\n" in text else "both kinds of quote"
    raise ExportError(f"NLTK's notation has no escapes, so it cannot hold a terminal with {cause}: {text}")
