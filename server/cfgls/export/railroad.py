"""A rule's railroad diagram. The railroad-diagrams package lays it out, and `svg` draws the parts."""

from __future__ import annotations

from collections.abc import Container, Sequence
from typing import Any

import railroad

from cfgls.export import svg
from cfgls.grammar.rules import Rule
from cfgls.grammar.symbols import Alternative, Group, Item, spelling

# A longer sequence goes on in another row.
_ROW_WIDTH = 720
# More would be taller than a screen.
_MAX_ALTERNATIVES = 30
_MARGIN = 8


def railroad_svg(rule: Rule, rules: Container[str], max_symbols: int = 300) -> str:
    """An `<svg>` element. `rules` tells nonterminals from terminals. What is left out is noted in it."""
    diagram = railroad.Diagram(_Builder(rules, max_symbols).choice(rule.alternatives))
    diagram.format(_MARGIN)
    tracks, boxes = [], []
    stack = [diagram]
    while stack:
        item = stack.pop()
        if isinstance(item, railroad.Path):
            tracks.append(item.attrs["d"])
            continue
        if isinstance(item, railroad.Terminal):
            box = next(part.attrs for part in item.children if getattr(part, "name", "") == "rect")
            boxes.append(svg.node(item.cls, box["x"] + item.width / 2, box["y"] + 11, item.width, item.text))
        if isinstance(item, railroad.DiagramItem):
            # The end mark is a path that is not a `Path`.
            tracks += [item.attrs["d"]] if "d" in item.attrs else []
            stack += reversed(item.children)
    width, height = float(diagram.attrs["width"]), float(diagram.attrs["height"])
    body = svg.edges("".join(tracks)) + "".join(boxes)
    return svg.picture("railroad", f"Railroad diagram of {rule.name}", width, height, body)


class _Builder:
    def __init__(self, rules: Container[str], max_symbols: int) -> None:
        self._rules = rules
        self._room = max_symbols

    def choice(self, alternatives: Sequence[Alternative]) -> Any:
        branches: list[Any] = []
        for alternative in alternatives[:_MAX_ALTERNATIVES]:
            if branches and self._room <= 0:
                break
            branches.append(self._sequence(alternative))
        if hidden := len(alternatives) - len(branches):
            branches.append(_box("empty", f"{hidden:,} more alternative{'s' * (hidden > 1)}"))
        return railroad.Choice(0, *branches) if branches[1:] else (branches or [railroad.Skip()])[0]

    def _sequence(self, items: Alternative) -> Any:
        rows: list[list[Any]] = []
        width = 0.0
        for index, item in enumerate(items):
            is_cut = self._room <= 0 and index + 1 < len(items)
            part = _box("empty", f"{len(items) - index:,} more") if is_cut else self._item(item)
            if not rows or width + part.width > _ROW_WIDTH:
                rows.append([])
                width = 0.0
            rows[-1].append(part)
            width += part.width + 20
            if is_cut:
                break
        lines = [railroad.Sequence(*row) for row in rows]
        return railroad.Stack(*lines) if lines[1:] else (lines or [railroad.Skip()])[0]

    def _item(self, item: Item) -> Any:
        self._room -= 1
        if not isinstance(item, Group):
            return _box("rule" if item in self._rules else "terminal", svg.shortened(spelling(item)))
        body = self.choice(item.alternatives)
        if item.repeats:
            body = railroad.OneOrMore(body)
        return railroad.Optional(body) if item.optional else body


def _box(kind: str, text: str) -> Any:
    box = railroad.Terminal(text, cls=kind)
    box.width = svg.text_width(text) + 20
    return box
