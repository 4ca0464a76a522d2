"""What a file's `cfgls:` comments say."""

from __future__ import annotations

from cfgls.checks.finding import Finding
from cfgls.checks.reading.notation import NOTATION
from cfgls.grammar.symbols import text_of
from cfgls.grammar.wording import as_code
from cfgls.rewrites.draft import Fixity
from cfgls.syntax.blocks import Block
from cfgls.syntax.directives import Directive
from cfgls.syntax.document import Document
from cfgls.syntax.locate import block_at, statement_at
from cfgls.syntax.text.lines import Span
from cfgls.workspace.settings import KEYS, SettingError, Settings, codes, unknown


class Comments:
    def __init__(self, document: Document, settings: Settings) -> None:
        self.document, self.settings = document, settings
        self.declared: dict[str, tuple[int, Fixity]] = {}
        self.problems: list[Finding] = []
        # For a rule's name, or a block that has none, the codes silenced there.
        self.silenced: dict[str | Block, set[str]] = {}
        for directive in document.directives:
            try:
                self._read(directive)
            except SettingError as error:
                self.problems.append(Finding(NOTATION, directive.span, str(error)))
        # A tool's own declarations are what its parser obeys, so they win over comments.
        if document.format.tool and (levels := document.rules.precedence.levels):
            self.declared = {
                text_of(symbol): (rank, "right" if associativity == "right" else "left")
                for symbol, (rank, associativity) in levels.items()
            }

    def _read(self, directive: Directive) -> None:
        key, value, span = directive
        pins = self.document.format.pins()
        if key in ("left", "right", "nonassoc"):
            self._declare(key, value)
        elif key not in pins and key not in KEYS:
            raise SettingError(unknown("setting", key, [*KEYS, *pins, "left", "right"]))
        elif not value:
            raise SettingError(f"Expected a value: {key}=…")
        elif key in pins:
            if error := self.document.format.pin_error(key, value):
                raise SettingError(error)
        elif key != "ignore":
            self.settings = self.settings.updated({key: value})
        elif targets := self._targets(span):
            for target in targets:
                self.silenced.setdefault(target, set()).update(codes(key, value))
        else:
            self.settings = self.settings._replace(ignore=self.settings.ignore | codes(key, value))

    def _declare(self, key: str, operators: str) -> None:
        if key == "nonassoc":
            raise SettingError("nonassoc would lose sentences such as `a < b < c`: write left or right")
        if not operators:
            raise SettingError(f"Expected operators after {key}")
        level = 1 + max((level for level, _ in self.declared.values()), default=-1)
        for operator in operators.split():
            quoted = len(operator) > 2 and operator[0] == operator[-1] and operator[0] in "'\""
            text = operator[1:-1] if quoted else operator
            if self.declared.get(text, (level,))[0] != level:
                raise SettingError(f"{as_code(operator)} has a level already")
            self.declared[text] = (
                level,
                "left" if key == "left" else "right",
            )

    def _targets(self, span: Span) -> list[str | Block]:
        """What an `ignore` is about. One that stands apart from the rules is about the whole file."""
        document, lines = self.document, self.document.lines
        block, statement = block_at(document, span.start), statement_at(document, span.start)
        if block is None:
            return []
        offset, spans = document.offset(block), block.syntax.tokens.spans
        code = spans and block not in document.strays.asides
        if code and lines.line_of(span.start) <= lines.line_of(offset + spans[-1][1]):
            return [block, statement.name] if statement else [block]
        following = document.index(block) + 1
        if following == len(document.blocks):
            return []
        between = range(lines.line_of(span.end) + 1, lines.line_of(document.offsets[following]))
        if not block.statements and any(not lines.line(number).strip() for number in between):
            return []
        below = document.blocks[following]
        return [below, *(statement.name for statement in below.statements[:1])]

    def silences(self, finding: Finding) -> bool:
        if not self.silenced:
            return False
        where = finding.where
        target = block_at(self.document, where.start) if isinstance(where, Span) else where.rule
        return target is not None and not self.silenced.get(target, set()).isdisjoint(
            (finding.code.name, finding.code.refines)
        )
