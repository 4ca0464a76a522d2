"""One version of a document under its settings: the thing that every feature asks."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from copy import copy
from functools import cached_property

from cfgls.analysis.budget import Budget
from cfgls.analysis.structure.facts import Facts
from cfgls.checks import catalog
from cfgls.checks.ambiguity.ambiguous_operators import OPERATORS, RECURSION
from cfgls.checks.ambiguity.duplicate_alternatives import DUPLICATE
from cfgls.checks.ambiguity.witnesses import AMBIGUITY
from cfgls.checks.conflicts.common_prefix import COMMON_PREFIX, check_hidden
from cfgls.checks.finding import Check, Context, Finding, Fix
from cfgls.checks.reading import notation
from cfgls.checks.symbols.useless_rules import UNREACHABLE
from cfgls.fixing.guard import Guard
from cfgls.rewrites.draft import Conventions, Either
from cfgls.syntax.document import Document
from cfgls.syntax.format import Style
from cfgls.syntax.reader import read
from cfgls.syntax.text.encodings import Encoding
from cfgls.syntax.text.lines import Lines
from cfgls.workspace.comments import Comments
from cfgls.workspace.settings import Settings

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
        # The default gives way to what the format is for.
        parser = document.format.parser if settings.parser == _DEFAULTS.parser else None
        self.comments = Comments(document, settings._replace(parser=parser or settings.parser))
        self.settings = self.comments.settings
        self.facts: Facts = Facts(document.rules, previous.facts if previous else None)
        self.guard = Guard(document, self.facts, self.settings.parser == "bottom-up")
        self.tool = document.format.tool
        quiet = self.tool.quiet | {UNREACHABLE.name} if document.links.has_any_entry else self.tool.quiet
        active = frozenset(filter(self.settings.reports, catalog.CODES)) - (
            quiet - (self.settings.select or set())
        )
        self.context = Context(document, self.facts, active, self.comments.declared)
        # The checks that raised, each with its traceback. The others' findings are still good.
        self.failures: list[str] = []
        # Whether the rewrites on it log their steps. The snapshots after an edit inherit that.
        self.logs_steps: bool = bool(previous and previous.logs_steps)
        self._found: dict[Check, list[Finding]] = {}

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
        other.guard = Guard(self.document, self.facts, parser == "bottom-up")
        vars(other).pop("conventions", None)
        return other

    @cached_property
    def style(self) -> Style:
        return self.document.format.style(self.document, self.encoding.has)

    @cached_property
    def conventions(self) -> Conventions:
        style, guard = self.style, self.guard
        keep = Either(self.comments.silenced.keys() | guard.mentioned, guard)
        return Conventions(
            style.names,
            style.writes_groups(guard.has_groups),
            self.context.declared,
            keep,
            {**guard.ranked, **guard.held},
            style.has_primes,
            shaped=guard.ranked,
        )

    def conventions_for(self, fix: Fix) -> Conventions:
        conventions = self.conventions._replace(logged=self.logs_steps)
        return conventions._replace(held=self.guard.held) if fix.takes_precedence else conventions

    def logging(self) -> Snapshot:
        other = copy(self)
        other.logs_steps = True
        return other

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
            precedence.levels or precedence.expected or self.tool.declares_precedence
        )

    def unsettled(self, findings: Iterable[Finding], budget: Budget | None) -> list[Finding]:
        """Less the ambiguities that precedence settles. With no budget to find out, less all of them."""
        findings = list(findings)
        if self.tool.orders_recursion:
            findings = [finding for finding in findings if not self._is_decided(finding)]
        patterns = [f for f in findings if f.code in catalog.PATTERNS] if self.has_precedence else []
        if not patterns:
            return findings
        from cfgls.checks.conflicts.precedence import unsettled

        others = [finding for finding in findings if finding.code not in catalog.PATTERNS]
        return others + (
            self.guarded("unsettled", lambda: unsettled(self, patterns, budget)) if budget else []
        )

    def _is_decided(self, finding: Finding) -> bool:
        """Whether the order of a left-recursive rule settles an ambiguity, or a predicate may."""
        if finding.code not in (*catalog.PATTERNS, AMBIGUITY) or finding.code.name in self.tool.refuses:
            return False
        guarded = {name for _, (name,), _ in self.document.declarations("predicate")}
        rules = {place.rule for place in finding.causes}
        if finding.code in (OPERATORS, RECURSION) or (finding.code is AMBIGUITY and len(rules) == 1):
            ends = (self.facts.alternatives(rule)[path[0]] for rule, path, _ in finding.causes if path)
            is_operator = [finding.rule in (items[0], items[-1]) for items in ends if items]
            if any(items[:1] == (finding.rule,) for items in self.facts.alternatives(str(finding.rule))) and (
                finding.code is not AMBIGUITY or all(is_operator)
            ):
                return True
        return not guarded.isdisjoint(rules)

    def is_automatic(self, finding: Finding, fix: Fix) -> bool:
        """Whether plain `fix` and Fix All apply a fix."""
        if finding.code.name in self.tool.refuses:
            return fix.safety in ("safe", "disambiguating")
        return fix.safety == "safe" and (not self.tool.has_trees or finding.code is DUPLICATE)

    def reported(self, findings: Iterable[Finding], *, at_once: bool = False) -> list[Finding]:
        active, silences = self.context.active, self.comments.silences
        wanted = (finding for finding in findings if finding.code.name in active and not silences(finding))
        return self.unsettled(wanted, None if at_once else Budget(self.settings.budget))

    def findings(self, *, whole_grammar: bool = True) -> list[Finding]:
        """What is reported without a search, in no order."""
        if refusal := notation.refusal(self.document):
            return [refusal]
        codes = self.context.active
        if self.has_precedence and (not whole_grammar or self.is_settled):
            # Then looking for ambiguous patterns would be work for nothing.
            codes -= {code.name for code in catalog.PATTERNS}
        # A comment that makes no sense may be the very one that was to select or ignore a code.
        return self.comments.problems + self.reported(
            self.found(codes, whole_grammar=whole_grammar), at_once=not whole_grammar
        )

    @cached_property
    def is_settled(self) -> bool:
        from cfgls.checks.conflicts.precedence import is_as_expected, table_of

        table = table_of(self, Budget(self.settings.budget))
        return not table or is_as_expected(self, table)

    def fixes(self, finding: Finding) -> list[Fix]:
        return [fix for fix in finding.fixes if not self.guard.obstacle(fix)]

    def title(self, fix: Fix) -> str:
        return fix.title if isinstance(fix.title, str) else fix.title(self.context)
