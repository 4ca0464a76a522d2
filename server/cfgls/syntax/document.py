"""A text with its reading. A document never changes; an edit gives a new one that shares the rest."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from copy import copy
from functools import cached_property
from itertools import count, pairwise
from typing import TYPE_CHECKING

from cfgls.grammar.rules import Rule, RuleSet
from cfgls.grammar.wording import as_code
from cfgls.syntax import limits
from cfgls.syntax.blocks import Block, Problem
from cfgls.syntax.declarations import precedence_of
from cfgls.syntax.format import Strays
from cfgls.syntax.links import Links
from cfgls.syntax.outline import Outline, Source
from cfgls.syntax.reading import Doubt, Reading, Refusal
from cfgls.syntax.text.lines import difference

if TYPE_CHECKING:
    from cfgls.grammar.bnf import Grammar

# Up to this much text, tokens are worth their memory: choosing a reading needs them all.
_KEEP_TOKENS = 40_000
# Fewer errors are slips. This many, in a fifth of the blocks, suggest a notation that cfgls does not know.
_FEW_ERRORS = 3


class Document(Outline):
    def __init__(
        self, source: Source, reading: Reading, previous: Document | None = None, provisional: bool = False
    ) -> None:
        """Raises `TooLarge`."""
        super().__init__(source)
        self.reading, self.format = reading, reading.format
        # The reading was chosen for an earlier text. Nothing is rewritten on such a one.
        self.provisional = provisional
        self.strays, self.links = Strays(), Links()
        if not reading.refusal:
            alike = previous and previous.blocks and previous.reading.format == reading.format
            self._read(previous if alike else None)

    def with_reading(self, reading: Reading) -> Document:
        """For a reading with the same format."""
        document = copy(self)
        document.reading, document.provisional = reading, False
        return document

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        return self.reading.doubts

    @property
    def refusal(self) -> Refusal | None:
        return self.reading.refusal

    @property
    def in_doubt(self) -> dict[str, Doubt]:
        """Each rule whose own text is in doubt, with the first doubt about it."""
        return {name: doubt for doubt in reversed(self.doubts) for name in doubt.rules}

    @property
    def ban(self) -> str:
        """Why nothing in the file is rewritten, if so: the end of a sentence that begins with "since"."""
        errors = len(self.problems)
        if errors > len(self.rules.rules) or (errors >= _FEW_ERRORS and errors * 5 >= len(self.blocks)):
            return "too much of the file cannot be read"
        return self.reading.ban or self.strays.ban

    def _read(self, previous: Document | None) -> None:
        self.format = previous.format if previous else self.format
        self._read_blocks(previous)
        # Names that need the format's care are only known once all the heads are.
        unchanged = previous.homes.keys() if previous else frozenset()
        names = self.format.names & self.homes.keys()
        names |= set(filter(self.reading.format.must_know, self.homes.keys() - unchanged))
        if names != self.format.names:
            self._relex(frozenset(names))

    def _block(self, text: str) -> Block:
        return Block(text, self.format, len(self.text) <= _KEEP_TOKENS)

    def _relex(self, names: frozenset[str]) -> None:
        """Reads again the blocks that mention a name which the format now treats differently."""
        mention = re.compile("|".join(map(re.escape, names ^ self.format.names))).search
        self.format = self.format.knowing(names)
        fresh = {block: self._block(block.text) for block in self.blocks if mention(block.text)}
        self.blocks = [fresh.get(block, block) for block in self.blocks]
        self.__dict__.pop("_indexes", None)
        self._exchange(dict(self.own_rules), list(fresh), list(fresh.values()))

    def _read_blocks(self, previous: Document | None) -> None:
        # A keystroke adds too little to be worth counting again.
        if len(self.text) - (len(previous.text) if previous else 0) > 10_000:
            limits.check_counts(self.text, self.format.compact)
        if previous:
            removed, added = self._reread(previous)
            self.homes, self.notable = dict(previous.homes), previous.notable
            self.replaced = dict(previous.replaced)
            self._exchange(dict(previous.own_rules), removed, added)
        else:
            self.offsets = [0, *self.format.split(self.text, 0)]
            self.blocks = [self._block(self.text[a:b]) for a, b in pairwise(self.offsets)]
            self._exchange({}, [], self.blocks)

    def _exchange(self, rules: dict[str, Rule], removed: list[Block], added: list[Block]) -> None:
        """Brings all that is derived from the blocks up to date."""
        gone = set(removed)
        self._collect(rules, gone, added)
        if (removed and _heads(removed) != _heads(added)) or self.replaced:
            rules = self._reorder(rules)
        notable = [block for block in added if block.is_notable]
        self.notable = sorted(
            notable + [block for block in self.notable if block not in gone], key=self.index
        )
        self._summarize(rules)

    def _reread(self, previous: Document) -> tuple[list[Block], list[Block]]:
        """Split again from just before the edit until a block ends where one did before."""
        edit = difference(previous.text, self.text)
        shift = len(self.text) - len(previous.text)
        offsets, section_at = previous.offsets, self.format.section_at
        first = max(0, bisect_right(offsets, edit.start) - 4)
        first = min([first, *map(previous.index, filter(self.format.may_reach_on, previous.notable))])
        stop, ends = len(previous.blocks), []
        for end in self.format.split(self.text, offsets[first]):
            ends.append(end)
            at = bisect_left(offsets, end - shift)
            is_old = end - shift > edit.end and at < len(offsets) and offsets[at] == end - shift
            if is_old and section_at(self.text, end) == section_at(previous.text, end - shift):
                stop = at
                break
        spare: dict[str, list[Block]] = {}
        for block in reversed(previous.blocks[first:stop]):
            spare.setdefault(block.text, []).append(block)
        middle = []
        for start, end in zip([offsets[first], *ends], ends, strict=False):
            same = spare.get(self.text[start:end])
            middle.append(same.pop() if same else self._block(self.text[start:end]))
        self.blocks = previous.blocks[:first] + middle + previous.blocks[stop:]
        self.offsets = offsets[: first + 1] + ends + [offset + shift for offset in offsets[stop + 1 :]]
        if len(middle) == stop - first:
            self._indexes = previous._indexes.copy()
            for block in previous.blocks[first:stop]:
                del self._indexes[block]
            self._indexes.update(zip(middle, count(first)))
        return previous.blocks[first:stop], middle

    def _collect(self, rules: dict[str, Rule], removed: set[Block], added: list[Block]) -> None:
        """Bring `homes` and `rules` up to date for the names that the blocks define."""
        touched: dict[str, list[Block]] = {s.name: [] for block in removed for s in block.statements}
        for block in added:
            for statement in block.statements:
                blocks = touched.setdefault(statement.name, [])
                if not blocks or blocks[-1] is not block:
                    blocks.append(block)
        for name, blocks in touched.items():
            before = self.homes.get(name)
            if before:
                kept = (block for block in before + self.replaced.pop(name, []) if block not in removed)
                blocks = sorted([*blocks, *kept], key=self.index)
            if len(blocks) > 1 and (last := max(at * self.format.replaces(b) for at, b in enumerate(blocks))):
                self.replaced[name], blocks = blocks[:last], blocks[last:]
            if blocks == before:
                continue
            alternatives = tuple(
                [a for b in blocks for s in b.statements if s.name == name for a in s.alternatives]
            )
            self.homes[name] = blocks
            if alternatives:
                rules[name] = Rule(name, alternatives)
            else:
                rules.pop(name, None)
            if not blocks:
                del self.homes[name]

    def _reorder(self, rules: dict[str, Rule]) -> dict[str, Rule]:
        """Puts `homes` and the rules in file order."""
        indexes = self._indexes
        order = {name: (indexes[blocks[0]], _rank(blocks[0], name)) for name, blocks in self.homes.items()}
        self.homes = {name: self.homes[name] for name in sorted(order, key=order.__getitem__)}
        return {name: rules[name] for name in self.homes if name in rules}

    def _summarize(self, rules: dict[str, Rule]) -> None:
        starts = [block.start[0] for block in self.notable if block.start and block.start[0] in self.homes]
        self.own_rules = rules
        self.links = links = self.format.links(self, self.notable)
        every = rules | {name: rule for name, (rule, _) in links.foreign.items()} if links.foreign else rules
        start = starts[-1] if starts else links.start or next(iter(self.homes), "")
        self.rules = RuleSet(every, start, vocabulary=links.vocabulary)
        strays = [block for block in self.notable if block.is_stray]
        self.strays = self.format.strays(self, strays) if strays else Strays()
        notable = [block for block in self.notable if block not in self.strays.asides]
        self.rules = self.rules._replace(
            incomplete=self.strays.continued.union(*(block.incomplete for block in notable)),
            mentioned=frozenset(name for block in notable for name in block.mentioned),
            weighted=any(block.weighted for block in notable),
            precedence=precedence_of(notable, self.format.ignores_quotes),
        )

    @property
    def with_actions(self) -> dict[str, str]:
        """The rules that have program code, labels or the like, each with a word for that."""
        return {
            name: block.has_actions
            for block in self.notable
            if block.has_actions
            for name, _ in block.statements
        }

    @cached_property
    def problems(self) -> list[Problem]:
        """The syntax errors, with offsets in the whole text."""
        found = []
        for block in self.notable:
            problems = [] if block in self.strays.asides else list(block.problems)
            if block.start and block.start[0] not in self.homes:
                name, span = block.start
                problems.append(
                    Problem(span, f"Expected a rule's name after `%start`, but {as_code(name)} has no rule")
                )
            found += [Problem(span.shifted(self.offset(block)), message) for span, message in problems]
        return sorted([*found, *self.links.problems]) if self.links.problems else found

    @cached_property
    def grammar(self) -> Grammar:
        """The readable rules as plain BNF, in file order."""
        from cfgls.grammar.lowering import lower

        return lower(self.rules, self._order())

    def _order(self) -> Iterator[tuple[str, int]]:
        counts = {name: count() for name in self.homes}
        for block in self.blocks:
            for name, alternatives in block.statements:
                for _ in alternatives if block not in self.replaced.get(name, ()) else ():
                    yield name, next(counts[name])
        for name, (rule, _) in self.links.foreign.items():
            yield from ((name, index) for index in range(len(rule.alternatives)))


def _heads(blocks: list[Block]) -> list[tuple[str, bool]]:
    return [(name, bool(alternatives)) for block in blocks for name, alternatives in block.statements]


def _rank(block: Block, name: str) -> int:
    statements = block.statements
    return 0 if len(statements) == 1 else next(i for i, s in enumerate(statements) if s.name == name)
