"""Pieces of the HTML page. Text from the grammar is escaped here; the other arguments are markup."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import chain, islice, zip_longest

from cfgls.analysis.sets import members
from cfgls.export.svg import escape, shortened
from cfgls.grammar.bnf import Grammar
from cfgls.grammar.symbols import EPSILON
from cfgls.grammar.wording import plural

# About two lines of a cell.
MAX_SYMBOLS = 24
_CODE_SPAN = re.compile(r"(?<!`)(`+)(?!`)(.+?)(?<!`)\1(?!`)")


def code(text: str) -> str:
    return f"<code>{escape(shortened(text, 400))}</code>"


def prose(text: str) -> str:
    """English in which backticks set the grammar's text off."""
    parts = _CODE_SPAN.split(text)
    spans = (f"<code>{escape(span.strip(' '))}</code>" for span in parts[2::3])
    return "".join(chain.from_iterable(zip_longest(map(escape, parts[::3]), spans, fillvalue="")))


def note(text: str) -> str:
    return f'<p class="note">{prose(text)}</p>'


def left_out(shown: int, total: int, noun: str) -> str:
    return note(f"Only the first {shown:,} of {plural(total, noun)} are shown.") if shown < total else ""


def symbols(grammar: Grammar, sequence: Sequence[str], limit: int = MAX_SYMBOLS) -> str:
    shown = [_symbol(grammar, symbol) for symbol in sequence[:limit]]
    return (" ".join(shown) or EPSILON) + _more(len(sequence) - limit)


def terminal_set(grammar: Grammar, mask: int) -> str:
    shown = escape(" ".join(map(shortened, islice(members(grammar, mask), MAX_SYMBOLS))))
    return f'<span class="terminal">{shown}</span>{_more(mask.bit_count() - MAX_SYMBOLS)}'


def table(headings: Iterable[str], rows: Iterable[str], kind: str) -> str:
    head = "".join(f'<th scope="col">{heading}</th>' for heading in headings)
    body = "".join(f"<tr>{row}</tr>\n" for row in rows)
    return f'<div class="scroll"><table class="{kind}"><tr>{head}</tr>\n{body}</table></div>'


def _symbol(grammar: Grammar, symbol: str) -> str:
    text = escape(shortened(grammar.show([symbol])))
    return text if symbol in grammar.rules else f'<span class="terminal">{text}</span>'


def _more(count: int) -> str:
    return f' <span class="note">and {count:,} more</span>' if count > 0 else ""
