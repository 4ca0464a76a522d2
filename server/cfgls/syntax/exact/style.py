"""Rules to text in a tool's format, laid out as the rule that they replace was."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import accumulate, chain, count, pairwise
from typing import NamedTuple

from cfgls.grammar.symbols import Alternative, Group, Item, show, spelling, symbols_in
from cfgls.grammar.wording import as_code
from cfgls.syntax.commenting import Printed, commented
from cfgls.syntax.document import Document
from cfgls.syntax.edits import pin_edit
from cfgls.syntax.locate import Located
from cfgls.syntax.shapes import AlternativeShape, GroupShape
from cfgls.syntax.style import Comment, Rules, Style, Unwritable
from cfgls.syntax.text.lines import NEWLINE, Edit
from cfgls.syntax.tokens import ACTION, ARROW, BAR, END

_USUAL_WIDTH = 100


class Habits(NamedTuple):
    epsilon: str
    # A legal name for a rule, and for a token.
    rule_name: str
    token_name: str
    # What joins the words of a name. Empty for camelCase.
    joiner: str
    allows_groups: bool = True
    # A bar ends a line, since none may start with one.
    bars_trail: bool = False
    # The name of a new rule, from its plain form, its role and its source.
    named: Callable[[str, str, str], str] = lambda name, role, source: name
    # Where marks and notes shape the tree: those that a rewritten rule needs. See `lark.nodes.shaping`.
    shaping: (
        Callable[[str, str, str, Sequence[Alternative], Sequence[bool]], tuple[str, list[str]]] | None
    ) = None
    reserved: frozenset[str] = frozenset()


class ExactStyle(Style):
    def __init__(self, document: Document, habits: Habits) -> None:
        super().__init__(document)
        self.habits = habits

    @property
    def epsilon(self) -> str:
        return self.habits.epsilon

    @property
    def allows_groups(self) -> bool:
        return self.habits.allows_groups

    def writes_groups(self, has_some: bool) -> bool:
        return self.allows_groups

    @cached_property
    def width(self) -> int:
        return min(120, max([_USUAL_WIDTH, *map(len, self.document.text.splitlines())]))

    @cached_property
    def _joiner(self) -> str:
        """A format with no habit of its own follows the file."""
        names = "".join(self.document.homes)
        return self.habits.joiner or "_" * (names.count("_") > sum(map(str.isupper, names)))

    def names(self, source: str, role: str) -> Iterator[str]:
        stem, joiner = source.lstrip("_"), self._joiner
        if role == "level":
            plain: Iterator[str] = (f"{stem}{(joiner or '_') * stem[-1].isdigit()}{n}" for n in count(1))
        else:
            parts = (
                [role, stem]
                if role in ("matched", "unmatched", "closed")
                else [stem, *re.findall("[A-Za-z0-9]+", role)]
            )
            first, *others = parts
            others = [word.lower() if word != stem else word for word in others]
            word = (
                joiner.join([first, *others])
                if joiner
                else first + "".join(w[0].upper() + w[1:] for w in others)
            )
            plain = chain([word], (f"{word}{n}" for n in count(2)))
        taken = self.document.rules.vocabulary.definitions.keys() | self.habits.reserved
        return (
            own
            for name in plain
            if (own := self.habits.named(name, role, source)) not in taken and not self._is_declared(own)
        )

    def _is_declared(self, name: str) -> bool:
        return any(name in symbols for _, symbols, _ in self.document.declarations("token", "type"))

    def symbol(self, text: str, like: str) -> tuple[str, str] | None:
        habits = self.habits
        kinds = [own for own in (habits.rule_name, habits.token_name) if re.fullmatch(own, like)]
        is_taken = (
            text in habits.reserved
            or text in self.document.rules.vocabulary.definitions
            or self._is_declared(text)
        )
        return (text, text) if kinds and re.fullmatch(kinds[0], text) and not is_taken else None

    def start_edits(self, name: str) -> list[Edit]:
        return [pin_edit(self.document, f"start={name}")]

    def rules(
        self, rules: Rules, like: Sequence[Located], sources: Mapping[str, str], comments: Sequence[Comment]
    ) -> list[str]:
        ends_open = self.habits.bars_trail and like[-1].tokens.kinds[-1] in (BAR, ARROW)
        if ends_open and like[-1].name not in dict(rules):
            raise Unwritable(
                f"{as_code(like[-1].name)} would read on into a new rule: end it with {as_code(self.epsilon)}"
            )
        for symbol in symbols_in(items for _, alternatives in rules for items in alternatives):
            # New text gets the file's own line breaks.
            if set(NEWLINE.findall(spelling(symbol))) - {self.document.lines.newline}:
                raise Unwritable("a terminal holds a line break of another kind, which could not be kept")
        return _Printer(self, like, sources).rules(rules, comments)


class _Printer:
    def __init__(self, style: ExactStyle, like: Sequence[Located], sources: Mapping[str, str]) -> None:
        self.style, self.habits, self.sources, self.model = style, style.habits, sources, like[0]
        self.text = style.document.text
        self._written: dict[Alternative | Group, str] = {}
        # What follows an alternative and goes where that goes: Lark's aliases.
        self._notes: dict[Alternative, str] = {}
        self._forms = {items for statement in like for items in statement.alternatives}
        for statement in like:
            if not any(NEWLINE.search(statement.block.text, *span) for span in statement.tokens.spans):
                self._remember(statement, statement.alternatives, statement.shape.alternatives)
            self._remember_notes(statement)

    def _remember(
        self, statement: Located, alternatives: tuple[Alternative, ...], shapes: tuple[AlternativeShape, ...]
    ) -> None:
        comments = statement.comments()
        parts: list[tuple[Alternative | Group, AlternativeShape | GroupShape]] = []
        for items, shape in zip(alternatives, shapes, strict=True):
            parts += [(items, shape)] * bool(items)
            for item, part in zip(items, shape.items, strict=True):
                if isinstance(item, Group) and isinstance(part, GroupShape):
                    parts.append((item, part))
                    if part.count_token is None:
                        self._remember(statement, item.alternatives, part.alternatives)
        for written, own in parts:
            start, end = statement.span_of(own)
            # A line break may be legal only within the brackets that it stands in now.
            text = self.text[start:end]
            is_bracketed = isinstance(written, Group) and text.startswith("(")
            outside = text.rpartition(")")[2] if is_bracketed else text
            is_portable = not (self.habits.bars_trail and NEWLINE.search(outside))
            if is_portable and not any(start <= comment.start < end for comment in comments):
                self._written.setdefault(written, re.sub(r"\r\n?", "\n", text))

    def _remember_notes(self, statement: Located) -> None:
        ends = [statement.span_of(shape).end - statement.offset for shape in statement.shape.alternatives]
        for kind, start, end in statement.tokens.trivia:
            before = [items for items, at in zip(statement.alternatives, ends, strict=True) if at <= start]
            if kind == ACTION and before:
                note = " " + statement.block.text[start:end]
                if self._notes.setdefault(before[-1], note) != note:
                    raise Unwritable(
                        f"{as_code(show(before[-1]))} is written twice, "
                        f"so {as_code(note.strip())} could not be kept right"
                    )

    def _gap(self, start: int, end: int) -> str:
        """The model's text between two offsets, without comments, notes and blank lines."""
        own, text = self.model, self.text[start:end]
        for _, first, last in reversed(own.tokens.trivia):
            if start <= first + own.offset < end:
                text = text[: first + own.offset - start].rstrip(" \t") + text[last + own.offset - start :]
        return re.sub(r"\s*[\r\n]", "\n", text)

    @cached_property
    def _before(self) -> str:
        """The model's indentation, and any marks before its name."""
        own, lines = self.model, self.style.document.lines
        return self.text[max(own.offset, lines.start_of(lines.line_of(own.span.start))) : own.span.start]

    def _shaping(self, name: str, alternatives: Sequence[Alternative]) -> tuple[str, list[str]]:
        """The marks before a rule's name, and what follows each alternative."""
        marks, source = self._before.strip(), self.model.name
        forms = [self._as_before(items) for items in alternatives]
        if self.habits.shaping:
            is_new = [form not in self._forms for form in forms]
            marks, notes = self.habits.shaping(name, source, marks, alternatives, is_new)
        else:
            marks, notes = marks if name == source else "", [""] * len(forms)
        return marks, [self._notes.get(form, note) for form, note in zip(forms, notes, strict=True)]

    def _head(self, name: str, marks: str) -> str:
        own, before = self.model, self._before
        gap = self._gap(own.name_span.end, own.span_of(own.shape.name + 1).end)
        if gap.startswith("  "):
            gap = " " * max(1, len(gap) - len(gap.lstrip(" ")) + len(own.name) - len(name)) + gap.lstrip(" ")
        first = own.shape.alternatives[0]
        opening = (
            self._gap(own.span_of(own.shape.name + 1).end, own.span_of(first).start) if first.items else " "
        )
        return f"{before[: len(before) - len(before.lstrip())]}{marks}{name}{gap}{opening}"

    def _separator(self, head: str, texts: Sequence[str], has_notes: bool) -> str:
        own = self.model
        gaps = (
            self._gap(own.span_of(a).end, own.span_of(b).start)
            for a, b in pairwise(own.shape.alternatives)
            if a.items and b.items
        )
        gap = next((gap for gap in gaps if "\n" in gap and ";" not in gap), "")
        last = head.rpartition("\n")[2]
        if not gap and ("\n" in head or has_notes or len(last + " | ".join(texts)) > self.style.width):
            indent = re.sub(r"\S", " ", last) if len(last) < 30 else " " * 6
            gap = f" |\n{indent}" if self.habits.bars_trail else f"\n{indent[:-2] or ' '}| "
        return gap or " | "

    def _ending(self) -> str:
        own = self.model
        if own.tokens.kinds[own.shape.stop - 1] != END:
            return ""
        return re.sub(r";[\s;]*", ";", self._gap(own.span_of(own.shape.stop - 2).end, own.span.end))

    def _alternative(self, items: Alternative) -> str:
        return self._written.get(items) or " ".join(map(self._item, items)) or self.habits.epsilon

    def _item(self, item: Item) -> str:
        if isinstance(item, str):
            return spelling(item)
        if item in self._written:
            return self._written[item]
        first, *others = item.alternatives
        if item.operator and not others and len(first) == 1 and isinstance(first[0], str):
            return spelling(first[0]) + item.operator
        texts = list(map(self._alternative, item.alternatives))
        is_long = sum(map(len, texts)) > self.style.width // 2
        if is_long and self.habits.bars_trail:
            return "(\n      " + "\n    | ".join(texts) + f"\n){item.operator}"
        bar = "\n        | " if is_long else " | "
        return f"({bar.join(texts).strip()}){item.operator}"

    def rules(self, rules: Rules, comments: Sequence[Comment]) -> list[str]:
        parts: list[str] = []
        firsts, printed, ending = [], list[Printed](), self._ending()
        for name, alternatives in rules:
            marks, notes = self._shaping(name, alternatives)
            head = self._head(name, marks)
            forms = [self._as_before(items) for items in alternatives]
            texts = [self._alternative(items) + note for items, note in zip(alternatives, notes, strict=True)]
            separator = self._separator(head, texts, any(notes))
            firsts.append(len(parts))
            for index, (form, text) in enumerate(zip(forms, texts, strict=True)):
                lead = separator if index else "\n" * bool(parts) + head
                parts += [lead if text.strip() else lead.rstrip(" "), text]
                printed.append(Printed(tuple(symbols_in([form])), len(parts) - 1))
            parts.append(ending)
        self._require_notes(rules)
        lines = commented(parts, printed, comments, self.style.width)
        breaks = [0, *accumulate(part.count("\n") for part in parts)]
        starts = [0, *(breaks[first] + 1 for first in firsts[1:]), len(lines)]
        return ["\n".join(lines[start:stop]) for start, stop in pairwise(starts)]

    def _as_before(self, items: Alternative) -> Alternative:
        """With each new rule's name as its source's."""
        return tuple(
            self.sources.get(item, item)
            if isinstance(item, str)
            else Group(tuple(map(self._as_before, item[0])), item[1])
            for item in items
        )

    def _require_notes(self, rules: Rules) -> None:
        forms = {self._as_before(items) for _, alternatives in rules for items in alternatives}
        for items, note in self._notes.items() if any(name == self.model.name for name, _ in rules) else ():
            if items not in forms:
                raise Unwritable(
                    f"{as_code(show(items))} would change its form, "
                    f"so {as_code(note.strip())} could not be kept right"
                )
