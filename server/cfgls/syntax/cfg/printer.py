"""Rules to text, in a file's own notation and layout."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, pairwise

from cfgls.grammar.symbols import Alternative, Group, Item, symbols_in
from cfgls.grammar.wording import as_code
from cfgls.syntax.cfg import latex
from cfgls.syntax.cfg.habits import Habits
from cfgls.syntax.cfg.layout import Layout
from cfgls.syntax.cfg.lexer import lexer_for
from cfgls.syntax.cfg.notation import SIGILS
from cfgls.syntax.cfg.spelled import written
from cfgls.syntax.cfg.wrapping import separators, wrapped
from cfgls.syntax.commenting import Printed, commented, most_like
from cfgls.syntax.locate import Located
from cfgls.syntax.shapes import AlternativeShape, GroupShape
from cfgls.syntax.style import Comment, Rules, Unwritable
from cfgls.syntax.tokens import EMPTY, REPEATS


class Printer:
    """Prints the rules that replace some statements, reusing their text for all that is unchanged."""

    def __init__(
        self, style: Habits, layout: Layout, statements: Iterable[Located], sources: Mapping[str, str]
    ) -> None:
        self.style, self.layout, self.sources = style, layout, sources
        self._written: dict[Alternative | Group, str] = {}
        # Terminals that the author writes as one word, as in `math.log` or `<?php`.
        self._tight: set[tuple[Item, Item]] = set()
        self._old_rows: dict[Alternative, int] = {}
        glued = spaced = 0
        for statement in statements:
            self._remember(statement, statement.alternatives, statement.shape.alternatives)
            if layout.inline:
                for items, shape in zip(statement.alternatives, statement.shape.alternatives, strict=True):
                    self._old_rows.setdefault(
                        items, style.document.lines.line_of(statement.span_of(shape).start)
                    )
            if style.notation.compact:
                for shape in statement.shape.alternatives:
                    for left, right in pairwise(statement.tokens.spans[shape.first : shape.stop]):
                        glued, spaced = glued + (left[1] == right[0]), spaced + (left[1] != right[0])
        self._glue = style.notation.compact and glued >= spaced

    def _remember(
        self, statement: Located, alternatives: tuple[Alternative, ...], shapes: tuple[AlternativeShape, ...]
    ) -> None:
        comments = statement.comments()

        def keep(part: Alternative | Group, shape: AlternativeShape | GroupShape) -> None:
            start, end = statement.span_of(shape)
            false_empty = self.style.is_for_nltk and EMPTY in statement.tokens.kinds[shape.first : shape.stop]
            if not false_empty and not any(start <= comment.start < end for comment in comments):
                text = self.style.document.text[start:end]
                self._written.setdefault(part, text.replace("\r\n", "\n").replace("\r", "\n"))

        for alternative, shape in zip(alternatives, shapes, strict=True):
            if alternative:
                keep(alternative, shape)
            for (one, left), (other, right) in pairwise(zip(alternative, shape.items, strict=True)):
                touch = statement.span_of(left).end == statement.span_of(right).start
                if touch and self._are_one_word(one, other):
                    self._tight.add((one, other))
            for item, part in zip(alternative, shape.items, strict=True):
                if isinstance(item, Group) and isinstance(part, GroupShape):
                    keep(item, part)
                    if part.count_token is None:
                        self._remember(statement, item.alternatives, part.alternatives)

    def _are_one_word(self, one: Item, other: Item) -> bool:
        if not self.style.notation.sigils and one in tuple(SIGILS):
            return True
        return len(one) + len(other) > 2 and self._is_fragment(one) and self._is_fragment(other)

    def _is_fragment(self, item: Item) -> bool:
        return type(item) is str and item not in self.style.document.homes and item not in "()[]{},;"

    def alternative(self, items: Alternative) -> str:
        if items in self._written and items[-1] != "\\":
            return self._written[items]
        notation = self.style.notation
        for item in items[1:]:
            if item in tuple(REPEATS) and item in notation.ebnf_marks:
                raise Unwritable(f"the terminal {as_code(item)} would come after a symbol, where it is EBNF")
        parts = [self._item(item) for item in items]
        # Glue only what comes apart again: `i` and `d` would be `id`.
        gaps = [" " * (not self._glue and pair not in self._tight) for pair in pairwise(items)]
        if not all(gaps):
            glued = "".join(gap + part for gap, part in zip(["", *gaps], parts, strict=True))
            if lexer_for(self.style.notation).tokenize(f"S -> {glued}").values[2:] == list(items):
                return glued
        if parts[-1:] == ["\\"]:
            # At the end of a line it would join the next one on.
            parts.append("epsilon")
        between = f" {notation.separator} " if notation.separator else ", " if notation.commas else " "
        return between.join(parts) or self.style.epsilon

    def _symbol(self, symbol: str) -> str:
        if self.style.notation.latex and symbol in self.sources:
            return latex.set_like(symbol, self.style.head_of(self.sources[symbol]))
        if self.style.notation.latex and symbol in self.style.document.homes:
            return self.style.head_of(symbol)
        return written(symbol)

    def _item(self, item: Item) -> str:
        if isinstance(item, str):
            return self._symbol(item)
        if item in self._written:
            return self._written[item]
        body = f" {(*self.style.notation.bars, '|')[0]} ".join(
            map(self.alternative, item.alternatives)
        ).strip()
        first, *others = item.alternatives
        is_one_symbol = not others and len(first) == 1 and isinstance(first[0], str)
        for form, operator in self.style.notation.affixes.items():
            if is_one_symbol and operator == item.operator:
                return body + form[1:] if form.startswith("x") else form[:-1] + body
        if self.style.brackets and item.optional:
            opener, closer = "{}" if item.repeats else "[]"
        elif item.operator and is_one_symbol:
            opener, closer = "", item.operator
        else:
            opener, closer = "(", f"){item.operator}"
        notation = self.style.notation
        for mark in opener + closer:
            if notation.ebnf and mark not in notation.ebnf_marks:
                raise Unwritable(f"a group would need {as_code(mark)}, which is a terminal in this file")
        return f"{opener} {body} {closer}" if opener else body + closer

    def rules(self, rules: Rules, comments: Sequence[Comment]) -> list[str]:
        """The rules, each comment by the alternative most like the one that it stood by."""
        parts: list[str] = []
        firsts: list[int] = []
        printed: list[Printed] = []
        for name, alternatives in rules:
            layout = self.layout.fitted(name)
            head = f"{layout.indent}{self._symbol(name)}{layout.gap}{layout.arrow}{layout.opening}"
            firsts.append(len(parts))
            parts.append("\n" + head if parts else head)
            # A leading bar could be taken for layout.
            ordered = alternatives if self.style.epsilon else sorted(alternatives, key=lambda a: not a)
            texts = list(map(self.alternative, ordered))
            rows = self._rows(ordered) if layout.inline and name not in self.sources else []
            gaps = ["", *separators(self.style, layout, head, texts, rows)]
            for index, (alternative, text, gap) in enumerate(zip(ordered, texts, gaps, strict=True)):
                parts += [gap] * bool(index)
                if not text:
                    parts[-1] = parts[-1].rstrip(" \t")
                elif parts[-1].rstrip(" \t").endswith("\n") and text.startswith(self.style.line_openers):
                    parts[-1] = parts[-1].rstrip() + " "
                elif _would_fuse(parts[-1], text):
                    parts[-1] += " "
                printed.append(
                    Printed(self._as_written(alternative), len(parts), rows[index] if rows else None)
                )
                parts.append(wrapped(self.style, text, parts[-1], layout.ending))
            parts.append(layout.ending)
        if self.layout.closing is not None:
            parts[-1] = self.layout.closing
        lines = commented(parts, printed, comments, self.style.width)
        breaks = [0, *accumulate(part.count("\n") for part in parts)]
        starts = [0, *(breaks[first] + 1 for first in firsts[1:]), len(lines)]
        return ["\n".join(lines[start:stop]) for start, stop in pairwise(starts)]

    def _as_written(self, alternative: Alternative) -> Alternative:
        """A new rule's name stands for its source, as `E2 ^ E1` does for `E ^ E`."""
        return tuple(self.sources.get(symbol, symbol) for symbol in symbols_in([alternative]))

    def _rows(self, alternatives: Sequence[Alternative]) -> list[int]:
        """For each alternative, the line of the old one that it is most like. They never go back up."""
        old = list(self._old_rows)
        rows = (
            self._old_rows[items if items in self._old_rows else old[most_like(self._as_written(items), old)]]
            for items in alternatives
        )
        return list(accumulate(rows, max))


def _would_fuse(before: str, text: str) -> bool:
    """`:` and `= x` would be the arrow `:=`, and `/` and `* x` a comment."""
    return before[-1:] + text[0] in ("::", ":=", "==", "=>", "->", "--", "/*")
