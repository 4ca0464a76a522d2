"""An LR parser's item sets and tables, and a parser's trace, as HTML."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

from cfgls.analysis.sets import END
from cfgls.analysis.tables.item_sets import ItemSets, Row
from cfgls.analysis.tables.traces import Move
from cfgls.export.automaton import automaton_svg
from cfgls.export.markup import left_out, note, table
from cfgls.export.svg import escape, shortened
from cfgls.grammar.wording import plural

# A page must stay quick to open. It says what it leaves out.
_MOST_STATES, _MOST_ITEMS, _MOST_COLUMNS, _MOST_MOVES = 120, 24, 40, 200


def lr_tables(sets: ItemSets) -> str:
    rows = list(islice(sets.rows(), _MOST_STATES))
    shift_reduce, reduce_reduce = sets.table.counts
    conflicts = f"{shift_reduce:,} shift/reduce and {reduce_reduce:,} reduce/reduce conflicts"
    summary = (
        f"{plural(len(sets.states), 'state')}, with {conflicts if sets.table.conflicts else 'no conflicts'}"
    )
    drawing = automaton_svg(sets)
    caption = "Each state shows its kernel, and the symbol that leads to it. A heavy box has a conflict."
    is_narrow = len(sets.table.grammar.terminals) + len(sets.table.grammar.rules) <= _MOST_COLUMNS
    return "\n".join(
        [
            f"<p>{summary}{', after precedence' * bool(sets.table.settled)}.</p>",
            f'<figure>{note(caption)}<div class="scroll">{drawing}</div></figure>' if drawing else "",
            left_out(len(rows), len(sets.states), "state"),
            _grid(sets, rows) if is_narrow else "",
            f'<div class="cards states">{"".join(_card(sets, row, not is_narrow) for row in rows)}</div>',
        ]
    )


def _grid(sets: ItemSets, rows: Sequence[Row]) -> str:
    grammar = sets.table.grammar
    tokens = list(dict.fromkeys([*grammar.terminals, END]))
    lines = []
    for row in rows:
        cells = [f'<th scope="row">{row.number}</th>']
        for actions in (row.actions.get(token, []) for token in tokens):
            marks = f' title="{escape(" or ".join(map(sets.action, actions)))}"' * bool(actions)
            marks += ' class="conflict"' * (len(actions) > 1)
            cells.append(f"<td{marks}>{'/'.join(map(sets.brief, actions))}</td>")
        lines.append(
            "".join(cells) + "".join(f"<td>{row.gotos.get(name, '')}</td>" for name in grammar.rules)
        )
    headings = [f'<span class="terminal">{escape(shortened(token))}</span>' for token in tokens]
    headings += [escape(shortened(sets.symbol(name))) for name in grammar.rules]
    numbered = "".join(
        f"<li>{escape(sets.production(index))}</li>" for index in range(len(grammar.productions))
    )
    grid = table(["State", *headings], lines, "grid")
    return f'<h3>ACTION and GOTO</h3><div class="beside">{grid}<ol>{numbered}</ol></div><h3>Item sets</h3>'


def _card(sets: ItemSets, row: Row, with_actions: bool) -> str:
    items = [escape(shortened(item, 120)) for item in row.items[:_MOST_ITEMS]]
    items[: row.kernel] = [f"<strong>{item}</strong>" for item in items[: row.kernel]]
    items += [f"and {len(row.items) - _MOST_ITEMS:,} more"] * (len(row.items) > _MOST_ITEMS)
    by_action: dict[str, list[str]] = {}
    for token, actions in row.actions.items():
        if with_actions or len(actions) > 1:
            by_action.setdefault(" or ".join(map(sets.action, actions)), []).append(token)
    moves = [
        f"<p{' class=conflict' * (len(row.actions[tokens[0]]) > 1)}>on "
        f"{escape(shortened(' '.join(tokens), 80))}: {escape(shortened(text, 200))}</p>"
        for text, tokens in by_action.items()
    ]
    gotos = ", ".join(f"{sets.symbol(name)} {target}" for name, target in row.gotos.items())
    moves += [f"<p>goto {escape(shortened(gotos, 300))}</p>"] * bool(gotos and with_actions)
    return f"<article><h3>I{row.number}</h3><pre>{'<br>'.join(items)}</pre>{''.join(moves)}</article>\n"


def trace_table(moves: Sequence[Move], tokens: Sequence[str]) -> str:
    has_symbols = isinstance(moves[0].stack[0], int)
    rows = []
    for stack, symbols, position, action in moves[:_MOST_MOVES]:
        cells = [
            " ".join(map(str, stack)),
            *[" ".join(symbols)] * has_symbols,
            " ".join([*tokens[position:], END]),
        ]
        last = f"<td{' class=conflict' * action.startswith('error')}>{escape(action)}</td>"
        rows.append("".join(f"<td>{escape(cell)}</td>" for cell in cells) + last)
    return table(["Stack", *["Symbols"] * has_symbols, "Input", "Action"], rows, "list")
