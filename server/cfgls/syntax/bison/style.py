"""New declarations for a `.y` file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from cfgls.grammar.rules import Place
from cfgls.grammar.symbols import spelling
from cfgls.syntax.exact.style import ExactStyle
from cfgls.syntax.locate import Locator
from cfgls.syntax.style import Unwritable
from cfgls.syntax.text.lines import Edit


class BisonStyle(ExactStyle):
    def symbol(self, text: str, like: str) -> tuple[str, str] | None:
        """`$a.b` in an action would be a field of `$a`, and a token's name is also one in C."""
        is_plain = like in self.document.homes and not self.document.with_actions
        return super().symbol(text, like) if is_plain or text.isidentifier() else None

    def _end_of_declarations(self) -> int:
        document = self.document
        if not (first := next(document.declarations("%"), None)):
            raise Unwritable("the file has no %% to put declarations before")
        # Blank lines stay by the `%%`.
        end = len(document.text[: first.span.start].rstrip())
        line = document.lines.line_of(first.span.start)
        return document.lines.start_of(min(line, document.lines.line_of(end) + 1) if end else line)

    def start_edits(self, name: str) -> list[Edit]:
        document = self.document
        declared = [
            block.start[1].shifted(document.offset(block)) for block in document.notable if block.start
        ]
        at = self._end_of_declarations()
        return [Edit(*span, name) for span in declared] or [
            Edit(at, at, f"%start {name}{document.lines.newline}")
        ]

    def precedence_edits(
        self, levels: Sequence[tuple[str, Sequence[str]]], marks: Mapping[Place, str], loosest: bool
    ) -> list[Edit]:
        document, locator = self.document, Locator(self.document)
        at = self._end_of_declarations()
        if loosest and (
            first := next(document.declarations("left", "right", "nonassoc", "precedence"), None)
        ):
            at = min(at, first.span.start)
        lines = (
            f"%{kind} {' '.join(map(spelling, symbols))}{document.lines.newline}" for kind, symbols in levels
        )
        edits = [Edit(at, at, "".join(lines))]
        for place, mark in marks.items():
            statement, shape = locator.alternative(place.rule, place.path[0])
            end = statement.span_of(shape).end
            # A symbol's named reference has to stay next to it.
            rest = document.text[end : statement.offset + len(statement.block.text)]
            end += rest.index("]") + 1 if rest.lstrip().startswith("[") else 0
            edits.append(Edit(end, end, f" %prec {mark}"))
        return sorted(edits)
