"""A fix as a worked solution: what each rewrite noted of its steps, with the grammar after each."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from textwrap import wrap

from cfgls.grammar.symbols import Alternative, show
from cfgls.rewrites.draft import Draft, Step
from cfgls.syntax.text.width import width

# Of a longer grammar, only the rules that a step changed are shown.
_MOST_RULES = 15
# It must fit a terminal of 80 columns.
_COLUMNS = 79
_INDENT = " " * 6
Rules = Mapping[str, Sequence[Alternative]]


def worked_solution(records: Sequence[tuple[str, Draft]], arrow: str) -> str:
    """Plain text. Each record is a title with a draft that kept a log."""
    if not records:
        return "No fix applies, so there are no steps.\n"
    first = {name: rule.alternatives for name, rule in records[0][1].facts.rules.items()}
    lines = ["The grammar:", "", *_grammar(first, {}, arrow)] if len(first) <= _MOST_RULES else []
    for number, (title, draft) in enumerate(records, 1):
        lines += ["", *wrap(f"{number}. {title}", _COLUMNS, subsequent_indent="   ")]
        before = _after(draft, Step("", {}, {}))
        for step in draft.log or ():
            lines += ["", *(row for line in step.text.splitlines() for row in _paragraph(line))] * bool(
                step.text
            )
            rules = _after(draft, step)
            if rules != before:
                lines += ["", *_grammar(rules, before, arrow)]
            before = rules
    return "\n".join(lines).strip("\n") + "\n"


def _paragraph(line: str) -> list[str]:
    indent = "   " + re.split(r"\S", line)[0]
    return wrap(
        line.strip(),
        _COLUMNS,
        initial_indent=indent,
        subsequent_indent=indent,
        break_long_words=False,
        break_on_hyphens=False,
    )


def _after(draft: Draft, step: Step) -> dict[str, Sequence[Alternative]]:
    """In the order of the file, each new rule after its source."""
    followers: dict[str, list[str]] = {}
    for name, made in step.made.items():
        followers.setdefault(made.source, []).append(name)
    old = draft.facts.rules
    names = (name for source in old for name in (source, *followers.get(source, ())))
    rules = ((name, step.changed[name] if name in step.changed else old[name].alternatives) for name in names)
    return {name: tuple(alternatives) for name, alternatives in rules if alternatives}


def _grammar(rules: Rules, before: Rules, arrow: str) -> Iterator[str]:
    shown = [name for name in rules if len(rules) <= _MOST_RULES or rules[name] != before.get(name)]
    column = min(24, max(map(width, shown), default=0))
    for name in shown:
        line = f"{_INDENT}{name}{' ' * (column - width(name))} {arrow} "
        indent = " " * (min(width(line), 34) - 2)
        first, *others = map(show, rules[name])
        line += first
        for text in others:
            if width(f"{line} | {text}") > _COLUMNS:
                yield line
                line = f"{indent}| {text}"
            else:
                line += f" | {text}"
        yield line
    if gone := [name for name in before if name not in rules]:
        yield f"{_INDENT}(no longer used: {' '.join(gone)})"
