"""Parse trees drawn for a terminal and as SVG.

Given the sentence's `tokens`, a leaf such as `[a-z]` shows the token that it matched.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cfgls.analysis.sentences.derivations import label, visible_children
from cfgls.export import svg
from cfgls.grammar.bnf import Grammar, Tree
from cfgls.grammar.symbols import EPSILON
from cfgls.grammar.wording import printable
from cfgls.parsers.run import Node, Token

# Through ε rules, the tree of a short sentence can be exponentially large.
MAX_NODES = 20_000
# Deeper lines of text start with their depth, or their indentation would take quadratic space.
_MAX_INDENT = 60
_ROW, _GAP, _MARGIN = 40, 8, 12
# Only a file of its own has a stylesheet, since there is no text around it to take a colour from.
_THEME = (
    "<style>:root{color:#1f2328;background:#fff}"
    "@media(prefers-color-scheme:dark){:root{color:#e6edf3;background:#0d1117}}</style>"
)


class Drawn(NamedTuple):
    """A node of a tree that is given as a list in preorder."""

    kind: str
    text: str
    depth: int
    parent: int
    is_last: bool = True
    # Steps are left out between its parent and it.
    is_remote: bool = False


def drawn(grammar: Grammar, tree: Tree, tokens: Sequence[str]) -> list[Drawn]:
    """In preorder. Past `MAX_NODES`, a rule's children are one `…`."""
    nodes: list[Drawn] = []
    typed = iter(tokens)
    stack: list[tuple[Tree | str, int, int, bool]] = [(tree, 0, -1, True)]
    while stack:
        item, depth, parent, is_last = stack.pop()
        index = len(nodes)
        text = label(grammar, item)
        if isinstance(item, str):
            token = next(typed, item)
            text = token if item in grammar.patterns and index < MAX_NODES else item
        nodes.append(Drawn("rule" if isinstance(item, Tree) else "terminal", text, depth, parent, is_last))
        if isinstance(item, Tree):
            children = visible_children(grammar, item) if index < MAX_NODES else []
            stack += [(child, depth + 1, index, not i) for i, child in enumerate(reversed(children))]
            if not children:
                nodes.append(Drawn("empty", EPSILON if index < MAX_NODES else "…", depth + 1, index, True))
    return nodes


def drawn_as_built(tree: Node | Token | None) -> list[Drawn]:
    """A tool's own tree. It is no larger than its text, so it is drawn whole."""
    nodes: list[Drawn] = []
    stack: list[tuple[Node | Token | None, int, int, bool]] = [(tree, 0, -1, True)]
    while stack:
        item, depth, parent, is_last = stack.pop()
        if isinstance(item, Node):
            text = f"{item.name} #{item.label}" if item.label else item.name
            stack += [
                (child, depth + 1, len(nodes), not i) for i, child in enumerate(reversed(item.children))
            ]
            nodes.append(Drawn("rule", text, depth, parent, is_last))
        elif item:
            is_named = item.text and item.kind != item.text and item.kind[0] not in "'\""
            text = f"{item.kind} {item.text}" if is_named else item.kind
            nodes.append(Drawn("terminal", text, depth, parent, is_last))
        else:
            nodes.append(Drawn("empty", "None", depth, parent, is_last))
    return nodes


def tree_text(grammar: Grammar, tree: Tree, tokens: Sequence[str] = ()) -> str:
    return drawn_text(drawn(grammar, tree, tokens))


def drawn_text(nodes: Iterable[Drawn]) -> str:
    """One node a line, with no final line break."""
    lines = []
    # For each depth, what stands before the branches of its nodes.
    indents = ["", ""]
    for _, text, depth, _, is_last, _ in nodes:
        if not depth:
            lines.append(printable(text))
            continue
        indent = indents[depth]
        mark = f"[{depth}] " if depth > _MAX_INDENT + 1 else ""
        lines.append(f"{indent}{mark}{'└─ ' if is_last else '├─ '}{printable(text)}")
        rail = "" if depth > _MAX_INDENT else "   " if is_last else "│  "
        indents[depth + 1 :] = [indent + rail]
    return "\n".join(lines)


def tree_svg(grammar: Grammar, tree: Tree, tokens: Sequence[str] = ()) -> str:
    """An `<svg>` element for a page."""
    return nodes_svg(drawn(grammar, tree, tokens), "Parse tree")


def nodes_svg(nodes: list[Drawn], description: str) -> str:
    return svg.picture("tree", description, *_drawing(nodes))


def drawings_svg(trees: Iterable[list[Drawn]]) -> str:
    """An SVG file with the trees side by side."""
    parts, left, bottom = [_THEME], 0.0, 0.0
    for tree in trees:
        width, height, body = _drawing(tree)
        parts.append(f'<g transform="translate({left:.1f} 0)">{body}</g>')
        left, bottom = left + width + 2 * _MARGIN, max(bottom, height)
    picture = svg.picture("tree", "Parse trees", max(1, left - 2 * _MARGIN), max(1, bottom), "".join(parts))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{picture}\n'


def _drawing(nodes: list[Drawn]) -> tuple[float, float, str]:
    """Each subtree has a column to itself, so that the leaves read from left to right as the sentence."""
    texts = [svg.shortened(node.text) for node in nodes]
    widths = [svg.text_width(text) + 12 for text in texts]
    children: list[list[int]] = [[] for _ in nodes]
    for index, node in enumerate(nodes[1:], 1):
        children[node.parent].append(index)
    # Bottom up: each column's width, the node's centre in it, and where it starts in its parent's.
    spans, centres, lefts = [0.0] * len(nodes), [0.0] * len(nodes), [0.0] * len(nodes)
    for index in reversed(range(len(nodes))):
        own, half = children[index], (widths[index] + _GAP) / 2
        span = 0.0
        for child in own:
            lefts[child], span = span, span + spans[child]
        centre = sum(lefts[child] + centres[child] for child in (own[0], own[-1])) / 2 if own else 0.0
        shift = max(0.0, half - centre)
        for child in own:
            lefts[child] += shift
        centres[index], spans[index] = centre + shift, max(span, centre + half) + shift
    lefts[0] = _MARGIN - _GAP / 2
    lines, dashed, boxes = list[str](), list[str](), []
    for index, node in enumerate(nodes):
        lefts[index] += lefts[node.parent] if index else 0
        x, y = lefts[index] + centres[index], _MARGIN + 11 + node.depth * _ROW
        if index:
            # Right angles, because the slanted edges of a wide tree run into each other.
            above = lefts[node.parent] + centres[node.parent]
            (dashed if node.is_remote else lines).append(
                f"M{above:.1f} {y - _ROW + 11}V{y - _ROW // 2}H{x:.1f}V{y - 11}"
            )
        boxes.append(svg.node(node.kind, x, y, widths[index], texts[index]))
    height = 2 * _MARGIN + 22 + _ROW * max(node.depth for node in nodes)
    edges = svg.edges("".join(lines)) + (svg.edges("".join(dashed), is_dashed=True) if dashed else "")
    return spans[0] - _GAP + 2 * _MARGIN, height, edges + "".join(boxes)
