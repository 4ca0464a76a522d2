"""The sets and the LL(1) table, as HTML."""

from __future__ import annotations

from cfgls.analysis import sets
from cfgls.analysis.tables import ll1
from cfgls.export.markup import left_out, note, symbols, table, terminal_set
from cfgls.grammar.bnf import Grammar

# A page must stay quick to open. It says what it leaves out.
_MAX_ROWS = 600
_MAX_COLUMNS = 32
_MAX_ALTERNATIVES = 12


def sets_table(grammar: Grammar) -> str:
    names = [name for name in grammar.rules if name not in grammar.helpers]
    rows = [
        f'<th scope="row">{symbols(grammar, [name])}</th>'
        f"<td>{'yes' if name in sets.nullable(grammar) else ''}</td>"
        f"<td>{terminal_set(grammar, sets.first(grammar)[name])}</td>"
        f"<td>{terminal_set(grammar, sets.follow(grammar)[name])}</td>"
        for name in names[:_MAX_ROWS]
    ]
    return left_out(len(rows), len(names), "rule") + table(
        ["Rule", "Nullable", "FIRST", "FOLLOW"], rows, "sets"
    )


def ll1_table(grammar: Grammar) -> str:
    fits = len(grammar.terminals) <= _MAX_COLUMNS and len(grammar.productions) <= _MAX_ROWS
    marks = (
        "" if ll1.is_ll1(grammar) else note("Conflicts are marked: one token selects several alternatives.")
    )
    return marks + (_grid(grammar) if fits else _by_alternative(grammar))


def _grid(grammar: Grammar) -> str:
    tokens = list(dict.fromkeys([*grammar.terminals, sets.END]))
    rows = []
    for name, row in ll1.table(grammar).items():
        cells = [f'<th scope="row">{symbols(grammar, [name])}</th>']
        for token in tokens:
            bodies = [symbols(grammar, grammar.productions[index].rhs) for index in row.get(token, ())]
            cells.append(_cell("<br>".join(bodies), is_conflict=len(bodies) > 1))
        rows.append("".join(cells))
    return table(["Rule", *(symbols(grammar, [token]) for token in tokens)], rows, "grid")


def _by_alternative(grammar: Grammar) -> str:
    """The same facts where a column for each token would be too wide to read."""
    rows: list[str] = []
    shown = 0
    for name, indexes in grammar.rules.items():
        if len(rows) >= _MAX_ROWS:
            break
        shown += 1
        shared = ll1.contested(grammar, name)
        own = [
            f"<td>{symbols(grammar, grammar.productions[index].rhs)}</td>"
            + _cell(
                terminal_set(grammar, ll1.lookahead(grammar, index)),
                is_conflict=bool(ll1.lookahead(grammar, index) & shared),
            )
            for index in indexes[:_MAX_ALTERNATIVES]
        ]
        if hidden := len(indexes) - len(own):
            own.append(f'<td colspan="2" class="note">and {hidden:,} more</td>')
        rows += [f'<th scope="row" rowspan="{len(own)}">{symbols(grammar, [name])}</th>{own[0]}', *own[1:]]
    return left_out(shown, len(grammar.rules), "rule") + table(
        ["Rule", "Alternative", "Selected by"], rows, "list"
    )


def _cell(content: str, *, is_conflict: bool) -> str:
    return f'<td class="conflict">{content}</td>' if is_conflict else f"<td>{content}</td>"
