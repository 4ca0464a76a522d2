"""A text with its reading. A document never changes; an edit gives a new one that shares the rest."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cached_property
from itertools import count
from typing import TYPE_CHECKING, Any

from cfgls.grammar.rules import Rule, RuleSet
from cfgls.syntax import limits
from cfgls.syntax.cfg.blocks import Block, Problem
from cfgls.syntax.cfg.inference import infer
from cfgls.syntax.cfg.inference.evidence import Doubt
from cfgls.syntax.cfg.inference.kinds import Refusal
from cfgls.syntax.cfg.lexer import Lexer, lexer_for
from cfgls.syntax.cfg.notation import ASPECTS, Notation
from cfgls.syntax.cfg.patterns import any_of
from cfgls.syntax.cfg.splitting import split
from cfgls.syntax.directives import find_directives
from cfgls.syntax.text.lines import Lines, difference

if TYPE_CHECKING:
    from cfgls.grammar.bnf import Grammar


class Document:
    def __init__(self, lines: Lines | str, previous: Document | None = None) -> None:
        if not isinstance(lines, str):
            self.lines = lines
        self.text = lines if isinstance(lines, str) else lines.text
        self.directives = tuple(find_directives(self.text))
        self.notation = Notation()
        self.doubts: tuple[Doubt, ...] = ()
        self.refusal: Refusal | None = None
        self._clear()
        try:
            limits.check_size(len(self.text))
            self.notation, self.doubts, self.refusal = infer(self.text, self._pins(), bool(self.directives))
            if not self.refusal:
                self._read(previous)
        except limits.TooLarge as error:
            self._clear()
            self.doubts, self.refusal = (), Refusal("too-large", str(error))

    @classmethod
    def too_large(cls, error: limits.TooLarge) -> Document:
        """Stands for a file that was not even decoded."""
        document = cls("")
        document.refusal = Refusal("too-large", str(error))
        return document

    def _clear(self) -> None:
        self.blocks: list[Block] = []
        # Where each block starts, and then the end of the text.
        self.offsets = [0]
        # For each name, the blocks with a statement for it, in file order.
        self.homes: dict[str, list[Block]] = {}
        # The blocks that hold more than plain rules: a problem, `%start` or a weight.
        self._notable: list[Block] = []
        self.title: Block | None = None
        self.rules = RuleSet({}, "")
        self.__dict__.pop("_indexes", None)

    def _pins(self) -> tuple[tuple[str, Any], ...]:
        pins = {}
        for key, value, _ in self.directives:
            try:
                pins[key] = ASPECTS[key].parse(value)
            except KeyError:
                # Reported with the other settings.
                continue
        return tuple(pins.items())

    def _read(self, previous: Document | None) -> None:
        plain = lexer_for(self.notation)
        if previous and previous.blocks and previous.notation._replace(names=frozenset()) == self.notation:
            self.notation = previous.notation
        else:
            previous = None
        self._read_blocks(previous)
        # Names that need the lexer's care are only known once all the heads are.
        unchanged = previous.homes.keys() if previous else frozenset()
        names = self.notation.names & self.homes.keys()
        names |= {name for name in self.homes.keys() - unchanged if not plain.reads_whole(name)}
        if names != self.notation.names:
            self._relex(frozenset(names))

    def _relex(self, names: frozenset[str]) -> None:
        """Reads again the blocks that mention a name which the lexer now treats differently."""
        mention = re.compile(any_of(names ^ self.notation.names)).search
        self.notation = self.notation._replace(names=names)
        lexer = lexer_for(self.notation)
        fresh = {block: Block(block.text, lexer) for block in self.blocks if mention(block.text)}
        self.blocks = [fresh.get(block, block) for block in self.blocks]
        self.__dict__.pop("_indexes", None)
        self._exchange(dict(self.rules.rules), list(fresh), list(fresh.values()))

    def _read_blocks(self, previous: Document | None) -> None:
        lexer = lexer_for(self.notation)
        # A keystroke adds too little to be worth counting again.
        if len(self.text) - (len(previous.text) if previous else 0) > 10_000:
            limits.check_counts(self.text, self.notation.compact)
        if previous:
            removed, added = self._reread(previous, lexer)
            self.homes, self._notable = dict(previous.homes), previous._notable
            self._exchange(dict(previous.rules.rules), removed, added)
        else:
            self.offsets = [0, *split(self.text, 0, lexer)]
            self.blocks = [
                Block(self.text[a:b], lexer) for a, b in zip(self.offsets, self.offsets[1:], strict=False)
            ]
            self._exchange({}, [], self.blocks)

    def _exchange(self, rules: dict[str, Rule], removed: list[Block], added: list[Block]) -> None:
        """Brings all that is derived from the blocks up to date."""
        gone = set(removed)
        self._collect(rules, gone, added)
        if removed and _heads(removed) != _heads(added):
            rules = self._reorder(rules)
        notable = [block for block in added if block.problems or block.start or block.weighted]
        self._notable = sorted(
            notable + [block for block in self._notable if block not in gone], key=self.index
        )
        self._summarize(rules)

    def _reread(self, previous: Document, lexer: Lexer) -> tuple[list[Block], list[Block]]:
        """Split again from just before the edit until a block ends where one did before."""
        edit = difference(previous.text, self.text)
        shift = len(self.text) - len(previous.text)
        offsets = previous.offsets
        first = max(0, bisect_right(offsets, edit.start) - 4)
        stop, ends = len(previous.blocks), []
        for end in split(self.text, offsets[first], lexer):
            ends.append(end)
            at = bisect_left(offsets, end - shift)
            if end - shift > edit.end and at < len(offsets) and offsets[at] == end - shift:
                stop = at
                break
        spare: dict[str, list[Block]] = {}
        for block in reversed(previous.blocks[first:stop]):
            spare.setdefault(block.text, []).append(block)
        middle = []
        for start, end in zip([offsets[first], *ends], ends, strict=False):
            same = spare.get(self.text[start:end])
            middle.append(same.pop() if same else Block(self.text[start:end], lexer))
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
                blocks = sorted(blocks + [block for block in before if block not in removed], key=self.index)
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
        self.title = self._find_title(rules)
        notable = [block for block in self._notable if block is not self.title]
        starts = [block.start[0] for block in notable if block.start and block.start[0] in self.homes]
        self.rules = RuleSet(
            rules,
            start=starts[-1] if starts else next(iter(self.homes), ""),
            incomplete=frozenset(name for block in notable for name in block.incomplete),
            mentioned=frozenset(name for block in notable for name in block.mentioned),
            weighted=any(block.weighted for block in notable),
        )

    def _find_title(self, rules: dict[str, Rule]) -> Block | None:
        """A line of prose above the first rule, as opposed to a first rule that lacks its arrow."""
        block = next((b for b in self.blocks if b.statements or b.problems), None)
        if block is None or block.statements or re.search(r"\||->|→|::=|^\s*%|/\*|\(\*", _code(block)):
            return None
        words = _code(block).split()
        known = [word in rules or any(word in rule.symbols for rule in rules.values()) for word in words[:12]]
        arrowed = re.match(r"\S+\s*[-=>:<]+\s", _code(block)) and (
            len(words[0]) == 1 or any(word.rstrip(":=") in rules for word in words)
        )
        return None if arrowed or sum(known) * 2 > len(known) else block

    @cached_property
    def lines(self) -> Lines:
        return Lines(self.text)

    @cached_property
    def _indexes(self) -> dict[Block, int]:
        return dict(zip(self.blocks, count()))

    def index(self, block: Block) -> int:
        return self._indexes[block]

    def offset(self, block: Block) -> int:
        return self.offsets[self._indexes[block]]

    @cached_property
    def problems(self) -> list[Problem]:
        """The syntax errors, with offsets in the whole text."""
        found = []
        for block in self._notable:
            problems = [] if block is self.title else list(block.problems)
            if block.start and block.start[0] not in self.homes:
                name, span = block.start
                problems.append(Problem(span, f"Expected a rule's name after %start, but {name} has no rule"))
            found += [Problem(span.shifted(self.offset(block)), message) for span, message in problems]
        return found

    @cached_property
    def grammar(self) -> Grammar:
        """The readable rules as plain BNF, in file order."""
        from cfgls.grammar.lowering import lower

        return lower(self.rules, self._order())

    def _order(self) -> Iterator[tuple[str, int]]:
        counts = {name: count() for name in self.homes}
        for block in self.blocks:
            for name, alternatives in block.statements:
                for _ in alternatives:
                    yield name, next(counts[name])


def _heads(blocks: list[Block]) -> list[tuple[str, bool]]:
    return [(name, bool(alternatives)) for block in blocks for name, alternatives in block.statements]


def _rank(block: Block, name: str) -> int:
    statements = block.statements
    return 0 if len(statements) == 1 else next(i for i, s in enumerate(statements) if s.name == name)


def _code(block: Block) -> str:
    spans = block.syntax.tokens.spans
    return block.text[spans[0][0] : spans[-1][1]]
