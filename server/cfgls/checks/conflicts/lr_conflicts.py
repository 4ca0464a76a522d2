"""The conflicts of a bottom-up parser."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING, NamedTuple

from cfgls.checks.ambiguity.witnesses import readings_of
from cfgls.checks.finding import Code, Finding, Related
from cfgls.checks.productions import Productions
from cfgls.grammar.rules import Place
from cfgls.grammar.wording import as_code, clipped

if TYPE_CHECKING:
    from cfgls.analysis.budget import Budget
    from cfgls.analysis.conflicts.causes import Account, Cause, Causes
    from cfgls.analysis.tables.actions import Table

LR_CONFLICT = Code(
    "lr-conflict",
    "warning",
    """An LALR(1) conflict that precedence leaves open, for a reason that no other code names.

The finding stands at the two places that compete. It names the token and both actions, and gives a shortest
input that gets there, with a way on for each. Conflicts with one cause are one finding. It says which of
these the cause is, or that it could not tell:

- a real ambiguity, with its two readings;
- no ambiguity, and so many tokens of lookahead would decide;
- caused only by merging LR(1) states, so that a canonical LR(1) or IELR parser has no conflict.

`%left`, `%right`, `%nonassoc`, `%precedence` and `%prec` settle conflicts as in Bison, and what they settle
is not reported under any code. Nothing is reported where `%expect` and `%expect-rr` give the right counts.

The fix is that of `cfgls fix --for lalr1`, for this cause alone.
""",
    parser="bottom-up",
)
# Each takes a search for its examples.
_MOST_CAUSES = 60
_ORDINALS = {2: "a second token", 3: "a third token", 4: "a fourth token"}
_NATURES = {
    "merging": "This is no ambiguity. It comes only from merging states: an LR(1) parser would not have it.",
    "harmless": "This is no ambiguity, but cfgls finds no few tokens that would decide.",
    "unknown": "cfgls could not tell within its budget whether this is an ambiguity.",
}


class ConflictKey(NamedTuple):
    # The rules that the parser could reduce.
    rules: frozenset[str]
    nature: str


def counted(shift_reduce: int, reduce_reduce: int) -> str:
    parts = [
        f"{count:,} {kind}/reduce"
        for count, kind in ((shift_reduce, "shift"), (reduce_reduce, "reduce"))
        if count
    ]
    return f"{' and '.join(parts) or 'no'} conflict{'s' * (shift_reduce + reduce_reduce != 1)}"


def findings(
    table: Table,
    productions: Productions,
    explained: Collection[int],
    is_unambiguous: bool,
    tool: str,
    budget: Budget,
) -> Iterator[Finding]:
    """`explained` are the productions of the ambiguities that other findings report."""
    from cfgls.analysis.conflicts.causes import Causes

    causes = Causes(table, budget)
    left = [cause for cause in causes.all() if not _is_explained(causes, cause, explained)]
    for done, cause in enumerate(left[:_MOST_CAUSES]):
        is_harmless = is_unambiguous and cause.nature == "unknown"
        account = causes.account(
            cause._replace(nature="harmless") if is_harmless else cause,
            budget.share(1 / min(len(left) - done, 4)),
        )
        finding = _finding(table, productions, cause, account, tool)
        more = len(left) - _MOST_CAUSES if done + 1 == _MOST_CAUSES else 0
        yield finding._replace(note=finding.note + f"\n{more:,} more causes are not shown." * (more > 0))


def _is_explained(causes: Causes, cause: Cause, explained: Collection[int]) -> bool:
    indexes = causes.table.indexes
    return (
        cause.nature == "unknown"
        and bool(explained)
        and all(
            any(
                indexes[index] in explained
                for index in (c.production, *([] if c.rival is None else [c.rival]), *causes.shifted(c))
            )
            for c in cause.conflicts
        )
    )


def _finding(table: Table, productions: Productions, cause: Cause, account: Account, tool: str) -> Finding:
    """The message names both actions.

    The note has the examples, the kind, and how many conflicts these are.
    """
    from cfgls.analysis.sets import members

    whole, (conflict, token, shifting, examples, nature, witness, lost) = table.whole, account
    reduced, rival = table.indexes[conflict.production], conflict.rival
    ending = f"end {as_code(productions.named(reduced))}"
    if shifting:
        index = table.indexes[shifting[0]]
        where, labels = productions.place(index, shifting[1]), ("shift", "reduce")
        first = f"{'go on with' if shifting[1] else 'begin'} {as_code(productions.named(index, shifting[1]))}"
    elif rival is not None:
        where, labels = productions.place(table.indexes[rival]), ("first", "second")
        first = f"end {as_code(productions.named(table.indexes[rival]))}"
    else:
        where, labels, first = Place(whole.start), ("accept", "reduce"), "accept the input"
    starts = {example.before for example in examples}
    after = _words(starts.pop()) if len(starts) == 1 else None
    lead = "With" if after is None else f"After {as_code(after)}, with" if after else "At the start, with"
    following = as_code(token) if token else "the end of input"
    message = f"{lead} {following} next, the parser cannot tell whether to {first} or to {ending}"
    rests = [(token or "$", "…") if example.after is None else example.after for example in examples]
    lines = [
        f"    {label + ':':7} {_words(example.before)} • {_words(rest, 0)}".rstrip()
        for label, example, rest in zip(labels, examples, rests, strict=False)
    ]
    if witness:
        lines.append(f"This is a real ambiguity. These are two readings of one phrase:{readings_of(witness)}")
    else:
        lines.append(_NATURES.get(nature) or f"This is no ambiguity: {_ORDINALS[cause.tokens]} would decide.")
    if lost is not None:
        sentence = as_code(_words(lost, 0)) if lost else "the empty input"
        lines.append(f"{tool or 'A generated parser'} shifts at such a conflict, and so rejects: {sentence}")
    total = sum(own.tokens.bit_count() for own in cause.conflicts)
    if total > 1:
        mask = 0
        for own in cause.conflicts:
            mask |= own.tokens
        lines.append(
            f"{total:,} conflicts have this cause. Their tokens: "
            f"{as_code(clipped(' '.join(members(table.grammar, mask)), 80))}"
        )
    others = dict.fromkeys(
        table.indexes[own.production] for own in cause.conflicts if own.production != conflict.production
    )
    related = [Related(productions.place(reduced), f"or end {as_code(productions.place(reduced).rule)} here")]
    related += [Related(productions.place(index), "the same conflict here") for index in list(others)[:6]]
    note = "\n".join(["For example:", *lines] if examples else lines)
    rules = frozenset(productions.place(table.indexes[own.production]).rule for own in cause.conflicts)
    shown = witness.sentence if witness and lost is None else lost
    return Finding(LR_CONFLICT, where, message, note, related, key=ConflictKey(rules, nature), witness=shown)


def _words(words: tuple[str, ...], end: int = -1) -> str:
    """A long row keeps the end that is by the dot."""
    text = " ".join(words)
    return text if len(text) <= 100 else f"… {text[-98:]}" if end else f"{text[:98]} …"
