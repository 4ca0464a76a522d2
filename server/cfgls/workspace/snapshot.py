"""One version of a document under its settings: the thing that every feature asks."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from copy import copy
from functools import cached_property
from typing import Any, TypeVar

from cfgls.analysis.budget import Budget
from cfgls.analysis.structure.facts import Facts
from cfgls.checks import catalog
from cfgls.checks.ambiguity.ambiguous_operators import OPERATORS, RECURSION
from cfgls.checks.ambiguity.witnesses import AMBIGUITY
from cfgls.checks.conflicts.common_prefix import COMMON_PREFIX, check_hidden
from cfgls.checks.finding import Check, Context, Finding
from cfgls.checks.reading import notation
from cfgls.checks.reading.word_lists import WORD_LISTS
from cfgls.checks.symbols.useless_rules import UNREACHABLE, as_one
from cfgls.parsers.choice import parser_type
from cfgls.syntax.document import Document
from cfgls.syntax.reader import read
from cfgls.syntax.style import Style
from cfgls.syntax.text.encodings import Encoding
from cfgls.syntax.text.lines import Lines
from cfgls.syntax.writer import style_for
from cfgls.workspace.caveats import Caveats
from cfgls.workspace.comments import Comments
from cfgls.workspace.rivals import rival_documents
from cfgls.workspace.settings import Settings

T = TypeVar("T")
_DEFAULTS = Settings()
_UTF8 = Encoding()


class Snapshot:
    def __init__(
        self,
        document: Document,
        settings: Settings = _DEFAULTS,
        encoding: Encoding = _UTF8,
        previous: Snapshot | None = None,
    ) -> None:
        self.document, self.encoding = document, encoding
        # The settings from outside, before the file's own comments.
        self.given = settings
        # The default gives way to what the file's tool is.
        if settings.parser == _DEFAULTS.parser:
            settings = settings._replace(parser=parser_type(document).usual_kind)
        self.comments = Comments(document, settings)
        self.settings = self.comments.settings
        self.facts: Facts = Facts(document.rules, previous.facts if previous else None)
        self.parser = parser_type(document)(document, self.facts, self._stated_kind())
        self.caveats = Caveats(document, self.facts)
        quiet = self.parser.quiet_codes
        if document.links.has_any_entry:
            quiet |= {UNREACHABLE.name}
        active = frozenset(filter(self.settings.reports, catalog.CODES)) - (
            quiet - (self.settings.select or set())
        )
        self.context = Context(document, self.facts, active, self.comments.declared, self.parser)
        earlier = previous.rivals if previous else []
        # The same text under the other readings that its doubts offer.
        self.rivals: list[Snapshot] = [
            Snapshot(
                rival,
                self.given,
                encoding,
                next((e for e in earlier if e.document.format == rival.format), None),
            )
            for rival in rival_documents(document, [each.document for each in earlier])
        ]
        # The checks that raised, each with its traceback. The others' findings are still good.
        self.failures: list[str] = []
        self._found: dict[Check, list[Finding]] = {}
        self._derived: dict[object, Any] = {}

    def _stated_kind(self) -> str:
        is_in_comment = any(directive.key == "parser" for directive in self.document.directives)
        is_given = self.given.parser != _DEFAULTS.parser and not self.given.is_parser_a_goal
        return self.settings.parser if is_in_comment or is_given else ""

    def derived(self, compute: Callable[[Snapshot], T]) -> T:
        """`compute(self)`, worked out once."""
        if compute not in self._derived:
            self._derived[compute] = compute(self)
        result: T = self._derived[compute]
        return result

    def edited(self, text: str | Lines, settings: Settings | None = None) -> Snapshot:
        return Snapshot(read(text, self.document), settings or self.given, self.encoding, self)

    @property
    def settled(self) -> Snapshot:
        """With a reading that was chosen for this very text, as an edit needs."""
        return self._reconsidered if self.document.provisional else self

    @cached_property
    def _reconsidered(self) -> Snapshot:
        return self.edited(self.document.lines)

    def confirmed(self) -> Snapshot:
        """Once a provisional reading has been chosen again. All that is known stays known."""
        confirmed = copy(self)
        confirmed.document = self.document.with_reading(self.document.reading)
        return confirmed

    def reporting_all(self, parser: str) -> Snapshot:
        """With all that matters to a kind of parser, whatever the settings and comments say."""
        other = copy(self)
        other.settings = self.settings._replace(parser=parser, select=None, ignore=frozenset())
        other.context = self.context._replace(active=frozenset(filter(other.settings.reports, catalog.CODES)))
        other.comments, other._found = copy(self.comments), {}
        other.comments.silenced = {}
        other._derived = {}
        return other

    @cached_property
    def style(self) -> Style:
        return style_for(self.document, self.encoding.has)

    def guarded(self, name: str, work: Callable[[], Iterable[Finding]]) -> list[Finding]:
        try:
            return list(work())
        except MemoryError:
            raise
        except Exception:
            from traceback import format_exc

            self.failures.append(f"The check {name} failed:\n{format_exc()}")
            return []

    def run(self, check: Check) -> list[Finding]:
        """All that a check finds, whether or not it is reported."""
        if check not in self._found:
            self._found[check] = self.guarded(
                f"{check.__module__}.{check.__name__}", lambda: check(self.context)
            )
        return self._found[check]

    def found(self, codes: Collection[str], *, whole_grammar: bool = True) -> list[Finding]:
        """The findings with these codes, from just the checks that they need."""
        checks = catalog.STRUCTURAL | catalog.GLOBAL if whole_grammar else catalog.STRUCTURAL
        needed = [check for check, own in checks.items() if any(code.name in codes for code in own)]
        return [finding for check in needed for finding in self.run(check) if finding.code.name in codes]

    def found_in(self, codes: Collection[str], rules: Collection[str | None]) -> list[Finding]:
        """The same for a few rules. Prefixes behind rules are looked for in those alone."""
        others = self.found(set(codes) - {COMMON_PREFIX.name})
        written = self.found(set(codes) & {COMMON_PREFIX.name}, whole_grammar=False)
        found = [finding for finding in others + written if finding.rule in rules]
        if COMMON_PREFIX.name in codes:
            found += self.guarded("common-prefix", lambda: check_hidden(self.context, filter(None, rules)))
        return found

    @property
    def has_precedence(self) -> bool:
        """Whether declarations settle some ambiguities, which are then no findings."""
        precedence = self.document.rules.precedence
        return self.settings.parser == "bottom-up" and bool(
            precedence.levels or precedence.expected or self.parser.declares_precedence
        )

    def unsettled(self, findings: Iterable[Finding], budget: Budget | None) -> list[Finding]:
        """Less the ambiguities that precedence settles. With no budget to find out, less all of them."""
        findings = [finding for finding in findings if not self._is_decided(finding)]
        patterns = [f for f in findings if f.code in catalog.PATTERNS] if self.has_precedence else []
        if not patterns:
            return findings
        from cfgls.checks.conflicts.precedence import unsettled

        others = [finding for finding in findings if finding.code not in catalog.PATTERNS]
        return others + (
            self.guarded("unsettled", lambda: unsettled(self.context, patterns, budget)) if budget else []
        )

    def _is_decided(self, finding: Finding) -> bool:
        is_ambiguity = finding.code is AMBIGUITY or finding.code in catalog.PATTERNS
        if not (self.parser.tool and is_ambiguity) or finding.code.name in self.parser.fatal_codes:
            return False
        is_of_operators = finding.code in (OPERATORS, RECURSION)
        rule = str(finding.rule) if is_of_operators or finding.code is AMBIGUITY else None
        return self.parser.decides(rule, finding.causes, is_of_operators)

    def reported(self, findings: Iterable[Finding], *, at_once: bool = False) -> list[Finding]:
        active, silences = self.context.active, self.comments.silences
        wanted = (finding for finding in findings if finding.code.name in active and not silences(finding))
        return self.unsettled(wanted, None if at_once else Budget(self.settings.budget))

    def findings(self, *, whole_grammar: bool = True) -> list[Finding]:
        """What is reported without a search, in no order."""
        if refusal := notation.refusal(self.document):
            return [refusal]
        codes = self.context.active - {WORD_LISTS.name}
        if self.has_precedence and (not whole_grammar or self.is_settled):
            # Then looking for ambiguous patterns would be work for nothing.
            codes -= {code.name for code in catalog.PATTERNS}
        # A comment that makes no sense may be the very one that was to select or ignore a code.
        findings = self.reported(self.found(codes, whole_grammar=whole_grammar), at_once=not whole_grammar)
        findings = self.agreed(
            findings, lambda rival, wanted: rival.found(wanted, whole_grammar=whole_grammar)
        )
        others = [finding for finding in findings if finding.code is not UNREACHABLE]
        unreachable = as_one(self.facts, [finding for finding in findings if finding.code is UNREACHABLE])
        return self.comments.problems + others + unreachable + (self.advice(others) if whole_grammar else [])

    def advice(self, findings: Iterable[Finding]) -> list[Finding]:
        """The note that offers a general parser, if that would end any of some findings."""
        is_worth_it = WORD_LISTS.name in self.context.active and any(
            finding.code.parser for finding in findings
        )
        return self.reported(self.found({WORD_LISTS.name})) if is_worth_it else []

    def agreed(
        self, findings: list[Finding], under: Callable[[Snapshot, set[str]], list[Finding]]
    ) -> list[Finding]:
        """Less those that another reading would not have. They wait, provided that the doubt is shown."""
        for rival in self.rivals if notation.NOTATION.name in self.context.active else ():
            if unsure := {(f.code.name, f.rule) for f in findings if self.rests_on_a_doubt(f)}:
                unsure -= {(f.code.name, f.rule) for f in under(rival, {code for code, _ in unsure})}
                findings = [
                    finding for finding in findings if (finding.code.name, finding.rule) not in unsure
                ]
        return findings

    def rests_on_a_doubt(self, finding: Finding) -> bool:
        # Whether a rule is reached depends on all the others.
        return bool(self.document.doubts) and (
            finding.rule in self.caveats.doubtful or finding.code is UNREACHABLE
        )

    @cached_property
    def is_settled(self) -> bool:
        from cfgls.checks.conflicts.precedence import is_as_expected, table_of

        table = table_of(self.document, Budget(self.settings.budget))
        return not table or is_as_expected(self.document, table)
