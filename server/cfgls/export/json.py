"""Grammars and parse trees as JSON."""

from __future__ import annotations

from json import dumps
from typing import Any

from cfgls.grammar.bnf import Grammar, Tree
from cfgls.parsers.run import Node, Token


def to_json(grammar: Grammar) -> dict[str, Any]:
    return {
        "start": grammar.start,
        "productions": [[lhs, list(rhs)] for lhs, rhs in grammar.productions],
        "helpers": list(grammar.helpers),
    }


def json_text(value: object) -> str:
    """As `json.dumps` on one line, for data that holds a `Tree`: that may be too deep for `dumps`."""
    pieces: list[str] = []
    # Each entry is the text before a value, and the value; or text alone.
    stack: list[tuple[str, object] | str] = [("", value)]
    while stack:
        entry = stack.pop()
        if isinstance(entry, str):
            pieces.append(entry)
            continue
        before, item = entry
        if isinstance(item, Tree):
            item = item._asdict()
        elif isinstance(item, Node):
            item = {
                "rule": item.name,
                **({"label": item.label} if item.label else {}),
                "children": item.children,
            }
        elif isinstance(item, Token):
            item = {"type": item.kind, "text": item.text}
        if isinstance(item, dict):
            brackets, members = "{}", [(f"{dumps(key, ensure_ascii=False)}: ", item[key]) for key in item]
        elif isinstance(item, list | tuple):
            brackets, members = "[]", [("", member) for member in item]
        else:
            pieces.append(before + (digits(item) if type(item) is int else dumps(item, ensure_ascii=False)))
            continue
        pieces.append(before + brackets[0])
        stack.append(brackets[1])
        stack += reversed([(", " + key if i else key, member) for i, (key, member) in enumerate(members)])
    return "".join(pieces)


def digits(number: int) -> str:
    """As `str`, which refuses more than 4,300 digits. A count of trees can have more."""
    from decimal import Decimal

    return str(number) if number.bit_length() < 2000 else str(Decimal(number))
