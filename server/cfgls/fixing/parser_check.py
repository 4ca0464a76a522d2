"""What an edit owes to the parser that a tool builds from the file. That parser is run before and after.

1. The tool still takes the file.
2. No text is lost. None is gained, unless a conflict had hidden it, and then the fix says so.
3. What reaches the user's code stays: trees, labels, actions and their values.
4. What the author declared about grouping holds.
5. Any other change of grouping is said, with a shortest example.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from random import Random
from typing import Literal, NamedTuple
from weakref import WeakKeyDictionary

from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.graphs import reachable
from cfgls.fixing.samples import samples
from cfgls.grammar.wording import as_code, clipped, printable
from cfgls.parsers.engine import Engine, Unrunnable
from cfgls.parsers.parser import Parser
from cfgls.parsers.parsing import rules_parse
from cfgls.parsers.run import Input, Phrase, Run, crossing, shape
from cfgls.parsers.stopping import stoppable
from cfgls.rewrites.draft import Declined

# Where any rule can be the entry, so many are tried.
_MOST_ENTRIES = 4
# Counting trees takes cubic time. If a rewrite regroups what had one tree, a short text shows that too.
_MOST_COUNTED = 25
# Many edits are tried on one file, on much the same texts.
_RUNS: WeakKeyDictionary[Engine, dict[tuple[Input, str], Run]] = WeakKeyDictionary()


class Intent(NamedTuple):
    """What an edit is meant to do."""

    changed: frozenset[str]
    # A refactoring may take away the node that the user points at. A repair is for a file that is refused.
    # A correction is meant to change the language, as that of a misspelt name is.
    kind: Literal["fix", "refactoring", "repair", "correction"] = "fix"
    renamed: tuple[str, str] | None = None


def check_parser(before: Parser, after: Parser, intent: Intent, budget: Budget) -> str:
    """What the user must be told before the edit is applied, if anything. Raises `Declined`."""
    try:
        return stoppable(_check, [before, after], intent, budget=budget)
    except OutOfBudget:
        raise Declined(f"{before.tool}'s parser could not be tried on the result within the budget") from None
    except Unrunnable as error:
        raise Declined(f"{before.tool}'s parser could not be tried: {error}") from error


def _check(before: Parser, after: Parser, intent: Intent, budget: Budget) -> str:
    old, new = before.build, after.build
    added = Counter(error.kind for error in new.errors) - Counter(error.kind for error in old.errors)
    # One error can hide others, and a repair may have to spread a left recursion before it can end it.
    if added and not (old.errors and intent.kind in ("repair", "correction")):
        cause = next(error for error in new.errors if error.kind in added)
        raise Declined(f"{before.tool} would refuse the result: {cause.message}")
    if not before.has_trees or intent.kind == "correction":
        return ""
    if old.absence:
        if intent.kind == "repair" or intent.renamed or len(new.errors) < len(old.errors):
            return ""
        raise Declined(f"the parser cannot be tried while {old.absence}")
    if new.absence:
        raise Declined(f"the parser could not be tried on the result: {new.absence}")
    comparison = _Comparison(before, after, intent, budget)
    notices = []
    for was, now in _pairs(old.engines, new.engines):
        try:
            notices.append(comparison.of(was, now))
        except Declined as error:
            if notices and was is not old.engines[0]:
                raise Declined(
                    f"{error}. If only {old.engines[0].name} is used, set parser={before.usual_kind}"
                ) from None
            raise
    return next(filter(None, notices), "")


def _pairs(old: Sequence[Engine], new: Sequence[Engine]) -> Iterator[tuple[Engine, Engine]]:
    """An engine that takes the file only now must do what the one that did take it does."""
    by_name = {engine.name: engine for engine in new}
    for engine in old:
        if engine.name in by_name:
            yield engine, by_name.pop(engine.name)
        elif not engine.stands_in:
            raise Declined(f"{engine.name} would refuse the result")
    yield from ((old[-1], engine) for engine in by_name.values())


class _Comparison:
    def __init__(self, before: Parser, after: Parser, intent: Intent, budget: Budget) -> None:
        self._before, self._after, self._intent, self._budget = before, after, intent, budget
        sources = [
            (parser, entry, parser.document.grammar.starting_at(entry))
            for entry in self._entries()
            for parser in ([before] if intent.renamed else [before, after])
        ]
        ranked = [
            (rank, parser, entry, sentence)
            for parser, entry, grammar in sources
            for rank, sentence in enumerate(
                samples(grammar, intent.changed, budget, parser.shifts_by_default)
            )
        ]
        self._sentences = [each[1:] for each in sorted(ranked, key=lambda each: each[0])]

    def _entries(self) -> list[str]:
        """The start, and where code may start anywhere, other rules that lead to the changed ones."""
        before, changed = self._before, self._intent.changed
        start, users = before.document.rules.start, before.facts.users
        if not before.document.links.has_any_entry:
            return [start]
        leading = reachable(
            {name: users.get(name, ()) for name in before.facts.rules}, changed & before.facts.rules.keys()
        )
        roots = {name for name in leading if not set(users.get(name, ())) - {name}}
        others = before.facts.in_order(roots) + before.facts.in_order(
            changed & leading - before.facts.reachable
        )
        kept = (name for name in others if self._new_name(name) in self._after.facts.rules)
        return list(dict.fromkeys([start, *kept]))[:_MOST_ENTRIES]

    def _new_name(self, name: str) -> str:
        renamed = self._intent.renamed
        return renamed[1] if renamed and name == renamed[0] else name

    def _inputs(self, old: Engine, new: Engine) -> list[tuple[Input, str]]:
        """Each with its entry. The shortest come first, and so make the examples."""
        random, lengths = Random(0), dict[tuple[Input, str], int]()
        for parser, entry, sentence in self._sentences:
            if len(lengths) == min(old.most_samples, new.most_samples):
                break
            given = (old if parser is self._before else new).sample_of(sentence, entry, random)
            if given is not None:
                lengths.setdefault((given, entry), len(sentence))
        else:
            if len(lengths) * 20 < len({sentence for *_, sentence in self._sentences}):
                raise Declined(f"too few texts were found to try {old.name} on")
        return sorted(lengths, key=lengths.__getitem__)

    def of(self, old: Engine, new: Engine) -> str:
        if change := old.lexer_change(new):
            raise Declined(change)
        gain = regrouping = ""
        known = _RUNS.setdefault(old, {})
        for given, entry in self._inputs(old, new):
            if (given, entry) not in known:
                known[given, entry] = old.run(given, entry, self._budget)
            was = known[given, entry]
            same = given if isinstance(given, str) else tuple(map(self._new_name, given))
            now = new.run(same, self._new_name(entry), self._budget)
            if was.is_whole and not now.is_whole:
                raise Declined(f"{new.name} would no longer accept {_quoted(was.text)}")
            if now.is_whole and not was.is_whole:
                if not (was.used_default and self._trees(now, entry)):
                    raise Declined(f"{new.name} would come to accept {_quoted(now.text)}")
                gain = gain or f"also accepts {_quoted(now.text)}, which a conflict hid"
            elif was.is_whole and (crossed := self._regrouping(old, was, now, entry)):
                regrouping = (
                    regrouping
                    or f"{_bracketed(was.text, *crossed)} becomes {_bracketed(was.text, *crossed[::-1])}"
                )
        notice = "; ".join(filter(None, [regrouping, gain]))
        return f"with {old.name}, {notice}" if notice and len(self._before.build.engines) > 1 else notice

    def _regrouping(self, engine: Engine, was: Run, now: Run, entry: str) -> tuple[Phrase, Phrase] | None:
        """An old phrase and a new one that cuts across it, if the edit chooses another of two readings."""
        text = _quoted(was.text)
        if self._intent.renamed:
            assert was.tree and now.tree
            # An alias that has a rule's name is not renamed with it.
            if shape(was.tree, self._new_name) != shape(now.tree, self._new_name):
                raise Declined(f"{engine.name} would build another tree for {text}")
            return None
        if list(was.tokens) != list(now.tokens):
            raise Declined(f"{engine.name} would cut {text} into other tokens")
        assert was.derivation and now.derivation
        crossed = crossing(was.derivation, now.derivation)
        harm = engine.harm(was, now, bool(crossed), self._intent.kind == "refactoring")
        if not harm:
            return None
        if not crossed:
            raise Declined(f"for {text}, {harm}")
        is_ambiguous = len(was.tokens) > _MOST_COUNTED or self._trees(was, entry) not in (0, 1)
        if not (is_ambiguous and engine.may_regroup(was, now)):
            before, after = _bracketed(was.text, *crossed), _bracketed(was.text, *crossed[::-1])
            raise Declined(f"{engine.name} would group {before} as {after}")
        return crossed

    def _trees(self, run: Run, entry: str) -> int | str:
        """How many the old rules give to the tokens of a run."""
        grammar = self._before.document.grammar.starting_at(entry)
        forest = rules_parse(grammar, self._before.build.engines[0], run, self._budget)
        self._budget.check()
        return forest.count if forest else 0


def _quoted(text: str) -> str:
    return as_code(clipped(printable(text), 80)) if text else "the empty text"


def _bracketed(text: str, phrase: Phrase, rival: Phrase) -> str:
    start, end = min(phrase.start, rival.start), max(phrase.end, rival.end)
    return _quoted(f"{text[start : phrase.start]}[{text[phrase.start : phrase.end]}]{text[phrase.end : end]}")
