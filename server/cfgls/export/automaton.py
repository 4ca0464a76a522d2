"""An LR automaton as a picture. grandalf lays it out in layers, from the top down."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import hypot
from types import SimpleNamespace

from cfgls.analysis.tables.item_sets import ItemSets, Row
from cfgls.export import svg

# With more, the lines cross too often to follow.
MOST_STATES, _MOST_MOVES = 24, 70
# The lines of a box, and then pixels.
_MOST_ITEMS, _LINE, _PADDING, _MARGIN = 4, 18, 8, 24
Point = tuple[float, float]


def automaton_svg(sets: ItemSets) -> str | None:
    """Each state with its kernel. None if it is too large to read."""
    if len(sets.states) > MOST_STATES or sum(map(len, sets.table.moves)) > _MOST_MOVES:
        return None
    rows = list(sets.rows())
    texts = [_lines(sets, row) for row in rows]
    sizes = [(max(map(svg.text_width, own)) + 2 * _PADDING, _LINE * len(own) + _PADDING) for own in texts]
    edges = [(row.number, to) for row in rows for to in row.moves.values() if to != row.number]
    centres, routes = _layout(sizes, edges)
    xs = [x + side * w / 2 for (x, _), (w, _) in zip(centres, sizes, strict=True) for side in (-1, 1)]
    xs += [x for route in routes for x, _ in route]
    top = min(y - h / 2 for (_, y), (_, h) in zip(centres, sizes, strict=True))
    bottom = max(y + h / 2 for (_, y), (_, h) in zip(centres, sizes, strict=True))
    heights = {
        y: height
        for (_, height), (_, y) in sorted(zip(sizes, centres, strict=True), key=lambda own: own[0][1])
    }
    paths, heads = [], []
    for (source, target), route in zip(edges, routes, strict=True):
        # A line runs straight through each layer on its way, and so passes no box.
        way = 1 if centres[target][1] > centres[source][1] else -1
        bends = [(x, y + side * way * heights.get(y, 0) / 2) for x, y in route for side in (-1, 1)]
        start = _port(centres[source], sizes[source], [*bends, centres[target]][0], way)
        end = _port(centres[target], sizes[target], [centres[source], *bends][-1], -way)
        points = [start, *bends, end]
        paths.append("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points))
        heads.append(_arrowhead(*list(pairwise(points))[-1]))
    boxes = [
        _box(row, own, centre, size)
        for row, own, centre, size in zip(rows, texts, centres, sizes, strict=True)
    ]
    body = f'{svg.edges("".join(paths))}<path d="{"".join(heads)}" opacity=".7"/>{"".join(boxes)}'
    shift = f'<g transform="translate({_MARGIN - min(xs):.1f} {_MARGIN - top:.1f})">{body}</g>'
    return svg.picture(
        "automaton", "LR automaton", max(xs) - min(xs) + 2 * _MARGIN, bottom - top + 2 * _MARGIN, shift
    )


def _lines(sets: ItemSets, row: Row) -> list[str]:
    """All the arrows into a state have one symbol, so its heading holds that in place of their labels."""
    state = sets.states[row.number]
    symbol = next((s for moves in sets.table.moves for s, target in moves.items() if target == state), None)
    heading = (
        f"I{row.number}"
        + (f", on {sets.symbol(symbol)}" if symbol else "")
        + " ↺" * (row.number in row.moves.values())
    )
    # Only the states of LR(1) differ in nothing but their lookaheads.
    kernel = [item.rpartition(", ")[0] if sets.table.kind == "lalr1" else item for item in row.items]
    items = kernel[: min(row.kernel, _MOST_ITEMS)] + ["…"] * (row.kernel > _MOST_ITEMS)
    return [svg.shortened(text, 40) for text in (heading, *items)]


def _layout(
    sizes: Sequence[Point], edges: Sequence[tuple[int, int]]
) -> tuple[list[Point], list[list[Point]]]:
    """The centres of the boxes, and for each edge the bends between its ends."""
    from grandalf.graphs import Edge, Graph, Vertex
    from grandalf.layouts import SugiyamaLayout

    vertices = [Vertex(number) for number in range(len(sizes))]
    for vertex, (width, height) in zip(vertices, sizes, strict=True):
        vertex.view = SimpleNamespace(w=width, h=height, xy=(0, 0))
    links = [Edge(vertices[source], vertices[target]) for source, target in edges]
    routes: list[list[Point]] = [[] for _ in links]
    for link, route in zip(links, routes, strict=True):
        link.view = SimpleNamespace(setpath=route.extend)
    layout = SugiyamaLayout(Graph(vertices, links).C[0])
    layout.xspace, layout.yspace = 14, 52
    # States are numbered breadth first, so with the edges to earlier ones turned round there is no cycle.
    layout.init_all(
        roots=vertices[:1], inverted_edges=[own for own, (a, b) in zip(links, edges, strict=True) if b < a]
    )
    layout.draw(4)
    centres: list[Point] = [vertex.view.xy for vertex in vertices]
    return centres, [
        (own if own[0] == centres[source] else own[::-1])[1:-1]
        for own, (source, _) in zip(routes, edges, strict=True)
    ]


def _port(centre: Point, size: Point, towards: Point, way: int) -> Point:
    """On the bottom of a box, or with a `way` of -1 on its top, to the side of where a line goes."""
    reach = size[0] * 0.4
    return centre[0] + max(-reach, min(reach, (towards[0] - centre[0]) / 4)), centre[1] + way * size[1] / 2


def _arrowhead(start: Point, tip: Point) -> str:
    length = hypot(tip[0] - start[0], tip[1] - start[1]) or 1
    dx, dy = (tip[0] - start[0]) / length, (tip[1] - start[1]) / length
    corners = [(tip[0] - 9 * dx + side * 4 * dy, tip[1] - 9 * dy - side * 4 * dx) for side in (1, -1)]
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in (tip, *corners)) + "Z"


def _box(row: Row, texts: Sequence[str], centre: Point, size: Point) -> str:
    (x, y), (width, height) = centre, size
    has_conflict = any(len(actions) > 1 for actions in row.actions.values())
    # Not by colour alone.
    kind, stroke = ("state parting", 3) if has_conflict else ("state", 1)
    lines = [
        svg.caption(x, y - height / 2 + _PADDING / 2 + _LINE * (n + 0.5), text)
        for n, text in enumerate(texts)
    ]
    return (
        f'<g class="{kind}"><rect x="{x - width / 2:.1f}" y="{y - height / 2:.1f}" width="{width:.1f}"'
        f' height="{height}" rx="5" fill-opacity=".06" stroke="currentColor" stroke-width="{stroke}"/>'
        f'<g font-weight="700">{lines[0]}</g><g font-weight="400">{"".join(lines[1:])}</g></g>'
    )
