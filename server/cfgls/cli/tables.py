"""Tables and traces, set for the width of the terminal."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator, Sequence
from shutil import get_terminal_size
from textwrap import wrap
from typing import Any

from cfgls.checks.conflicts.lr_conflicts import counted
from cfgls.cli.terminal import painter, say
from cfgls.grammar.wording import plural
from cfgls.syntax.text.width import width

Json = dict[str, Any]
# A file or a pipe has no width of its own.
_WIDE = 120
# Half of a usual terminal.
_WIDEST_COLUMN = 40


def columns() -> int:
    return get_terminal_size((_WIDE, 0)).columns if sys.stdout.isatty() or "COLUMNS" in os.environ else _WIDE


def section(title: str, lines: Sequence[str]) -> None:
    if lines:
        print(f"\n{painter()('bold', title)}")
        say("\n".join(lines))


def aligned(rows: Sequence[Sequence[str]], gap: int = 3, to_right: int = -1) -> list[str]:
    widths = [min(_WIDEST_COLUMN, max(map(width, column))) for column in zip(*rows, strict=True)]

    def padded(index: int, text: str) -> str:
        space = " " * (widths[index] - width(text))
        return space + text if index == to_right else text + space

    return ["  " + (" " * gap).join(padded(*cell) for cell in enumerate(row)).rstrip() for row in rows]


def fits(lines: Sequence[str]) -> bool:
    return max(map(width, lines), default=0) <= columns()


def _wrapped(text: str, indent: int) -> list[str]:
    spaces = " " * indent
    return wrap(
        text,
        columns(),
        initial_indent=spaces,
        subsequent_indent=spaces + "    ",
        break_long_words=False,
        break_on_hyphens=False,
    )


def show_lr_table(view: Json) -> None:
    states, counts = view["states"], view["conflicts"]
    say(
        f"{view['name']}: {plural(len(states), 'state')}, "
        f"{counted(counts['shift_reduce'], counts['reduce_reduce'])}"
    )
    if view["remark"]:
        say("\n".join(_wrapped(view["remark"], 0)))
    if view["settled"]:
        say(f"Precedence settled {view['settled']:,} more.")
    grid = _grid(view)
    section(
        "Productions",
        [line for n, text in enumerate(view["productions"], 1) for line in _wrapped(f"({n}) {text}", 2)]
        * bool(grid),
    )
    title = "Item sets" if grid else "Item sets, each with its actions (! marks a conflict)"
    section(title, [line for number, state in enumerate(states) for line in _state(number, state, not grid)])
    section("ACTION and GOTO (! marks a conflict)", grid)


def _grid(view: Json) -> list[str]:
    """No lines if it is too wide."""
    tokens, names = view["terminals"], view["nonterminals"]
    if len(tokens) + len(names) > columns() // 2:
        return []
    rows = [["", *tokens, "|", *names]]
    for number, state in enumerate(view["states"]):
        cells = (state["brief"].get(token, []) for token in tokens)
        gotos = (str(state["gotos"].get(name, "")) for name in names)
        rows.append([str(number), *("!" * (len(own) > 1) + "/".join(own) for own in cells), "|", *gotos])
    return next(filter(fits, (aligned(rows, gap, 0) for gap in (3, 2, 1))), [])


def _state(number: int, state: Json, with_actions: bool) -> Iterator[str]:
    yield f"  I{number}"
    yield from (line for item in state["items"] for line in _wrapped(item, 4))
    by_action: dict[tuple[str, ...], list[str]] = {}
    for token, actions in state["actions"].items():
        if with_actions or len(actions) > 1:
            by_action.setdefault(tuple(actions), []).append(token)
    for own, tokens in by_action.items():
        yield from _wrapped(f"{'! ' * (len(own) > 1)}on {' '.join(tokens)}: {' or '.join(own)}", 6)
    if with_actions and state["gotos"]:
        yield from _wrapped("goto " + ", ".join(f"{name} {to}" for name, to in state["gotos"].items()), 6)


def show_trace(name: str, moves: Sequence[Json]) -> None:
    """Where the lines would be too long, only the top of the stack and the start of the input are shown."""
    has_symbols = "symbols" in moves[0]
    headings = ["stack", *["symbols"] * has_symbols, "input", "action"]
    last = moves[-1]["action"]
    # A conflict can take lines of its own.
    is_apart = last.startswith("error") and len(last) > 30
    actions = [move["action"] for move in moves[:-1]] + ["error" if is_apart else last]
    for room in (_WIDEST_COLUMN, 28, 20, 15, 11):
        rows = [
            [
                _end_of(move["stack"], room),
                *[_end_of(move.get("symbols", ()), room)] * has_symbols,
                _end_of([word[::-1] for word in reversed(move["input"][:room])], room)[::-1],
                action,
            ]
            for move, action in zip(moves, actions, strict=True)
        ]
        if fits(lines := aligned([headings, *rows], 2, len(headings) - 2)):
            break
    section(f"The {name} parser's moves", lines + _wrapped(last, 2) * is_apart)


def _end_of(words: Sequence[object], room: int) -> str:
    """As many of the last words as fit, and at least one."""
    shown = [str(word) for word in words[-room:]]
    if len(shown) == len(words) and width(" ".join(shown)) <= room:
        return " ".join(shown)
    while len(shown) > 1 and width(" ".join(shown)) > room - 2:
        del shown[0]
    return " ".join(["…"] * (len(shown) < len(words)) + shown)
