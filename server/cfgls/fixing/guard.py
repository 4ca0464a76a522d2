"""What may not be rewritten.

The safety net reads an edit back with the same reader, so it cannot see a misreading. This can: it holds
back every rule whose meaning is not sure.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property

from cfgls.analysis.graphs import reachable
from cfgls.checks.finding import Finding, Fix
from cfgls.grammar.symbols import symbols_in
from cfgls.grammar.wording import as_code
from cfgls.rewrites.draft import Conventions, Either
from cfgls.workspace.caveats import settling
from cfgls.workspace.rivals import swayed
from cfgls.workspace.snapshot import Snapshot


class Guard:
    def __init__(self, snapshot: Snapshot) -> None:
        self.document, self.facts, self.parser = snapshot.document, snapshot.facts, snapshot.parser
        self._rivals = snapshot.rivals
        self._caveats, self._is_bottom_up = snapshot.caveats, snapshot.settings.parser == "bottom-up"

    @cached_property
    def noted(self) -> Mapping[str, str]:
        """The rules that have a `%prec` or an alias, each with the reason why that holds them."""
        marks = self.facts.rule_set.precedence.marks
        aliased = (name for _, (name,), _ in self.document.declarations("aliased"))
        return {name: f"the `%prec` in {as_code(name)} could not be kept right" for name, *_ in marks} | {
            name: f"the aliases of {as_code(name)} could not be kept right" for name in aliased
        }

    @cached_property
    def ranked(self) -> Mapping[str, str]:
        """The rules that only the fix for precedence levels may change, each with the reason."""
        precedence, facts = self.facts.rule_set.precedence, self.facts
        operators = (symbol for symbol in facts.terminals if precedence.level(symbol))
        users = (
            {user for symbol in operators for user in facts.users[symbol]}
            if self._is_bottom_up and precedence.levels
            else ()
        )
        # Precedence only comes into play where an operand can hold the operator again.
        nested = facts.right.component.keys() & users
        return {
            name: f"the precedence declarations bear on {as_code(name)} as it is written" for name in nested
        } | dict(self.noted)

    @cached_property
    def held(self) -> Mapping[str, str]:
        """The rules that no rewrite may change or copy from, each with the reason."""
        return {**self._held_for_sure, **self._doubtful}

    @cached_property
    def held_locally(self) -> Mapping[str, str]:
        """The same for a local fix, which a doubt holds back only if the other reading could change it."""
        tried = {rival.document.reading.format for rival in self._rivals}
        doubts = self.document.doubts
        if any(
            doubt.is_about_style or not doubt.others or doubt.others[0].format not in tried
            for doubt in doubts
        ):
            return self.held
        names = swayed(self.facts, [rival.facts for rival in self._rivals], set(self.document.in_doubt))
        return {**self._held_for_sure, **{name: why for name, why in self._doubtful.items() if name in names}}

    def held_for(self, fix: Fix | None) -> Mapping[str, str]:
        return self.held_locally if fix and fix.is_local and self.document.doubts else self.held

    @cached_property
    def _held_for_sure(self) -> Mapping[str, str]:
        document, facts = self.document, self.facts
        held = {
            name: f"{as_code(name)} is not written in this file" for name in document.links.foreign
        } | dict(document.links.held)
        acting = document.with_actions
        held |= self.parser.held_rules()
        held |= {
            name: f"the {what} of {as_code(name)} could not be kept right" for name, what in acting.items()
        }
        for name in sorted(document.rules.incomplete):
            affected = {name}
            if name in facts.nullable:
                # A rewrite would take its readable alternatives for all that it has: perhaps ε alone.
                users = {rule: facts.users.get(rule, ()) for rule in facts.nullable}
                affected = affected.union(
                    *(users[rule] for rule in reachable(users, affected) & facts.nullable)
                )
            held |= dict.fromkeys(affected, f"part of {as_code(name)} cannot be read")
        return held

    @cached_property
    def _doubtful(self) -> Mapping[str, str]:
        held = {}
        for name, (source, doubt) in self._caveats.doubtful.items():
            subject = (
                f"the reading of {as_code(name)}"
                if name == source
                else f"{as_code(name)} leads to {as_code(source)}, whose reading"
            )
            held[name] = f"{subject} is in doubt: {settling(doubt)}"
        return held

    @cached_property
    def mentioned(self) -> set[str]:
        """The rules that must stay, since more than the rules of this file mention them."""
        document = self.document
        named = {name for _, names, _ in document.declarations("type", "token") for name in names}
        templates = (
            own.alternatives for block in document.notable for own in block.definitions if own.parameters
        )
        return named.union(document.replaced, *map(symbols_in, templates))

    @cached_property
    def has_groups(self) -> bool:
        """Whether the author surely writes EBNF, so that a fix may too."""
        unsure = self.document.in_doubt
        return any(rule.has_groups and name not in unsure for name, rule in self.facts.rules.items())

    def __contains__(self, name: object) -> bool:
        """Whether text that is in doubt may mention a symbol, however it is read."""
        return isinstance(name, str) and any(name.strip('"') in text for text in self._doubtful_texts)

    @cached_property
    def _doubtful_texts(self) -> list[str]:
        return [block.text for name in self.document.in_doubt for block in self.document.homes.get(name, ())]

    def obstacle(self, fix: Fix) -> str:
        """Why a fix is not offered, as the end of a sentence that begins with "since"."""
        document = self.document
        if not (fix.rewrite or fix.rules):
            return ""
        if ban := self._ban:
            return ban
        if fix.rewrite and document.rules.weighted and not fix.keeps_weights:
            return "it could not keep the probabilities right"
        if fix.safety == "selected" and document.doubts:
            # Under another reading a rule that seems unused may be needed.
            return f"the reading is in doubt: {settling(document.doubts[0])}"
        if fix.rewrite and self.ranked and (ranked := [name for name in fix.rules if name in self.ranked]):
            levels = (
                document.rules.precedence.level(s) for name in ranked for s in self.facts.rules[name].symbols
            )
            refuses = self._is_bottom_up and any(
                level and level.associativity == "nonassoc" for level in levels
            )
            if refuses or not fix.takes_precedence:
                return self.ranked[ranked[0]]
        return self.reason(fix.rules, fix) if fix.rewrite or document.doubts else ""

    @cached_property
    def _ban(self) -> str:
        return self.document.ban

    def reason(self, names: Iterable[str], fix: Fix | None = None) -> str:
        held = self.held_for(fix)
        return next((held[name] for name in names if name in held), "") if held else ""

    def fixes(self, finding: Finding) -> list[Fix]:
        """Those that nothing stands in the way of."""
        return [fix for fix in finding.fixes if not self.obstacle(fix)]


def guard_of(snapshot: Snapshot) -> Guard:
    return snapshot.derived(Guard)


def conventions_of(snapshot: Snapshot, fix: Fix | None = None) -> Conventions:
    """What a rewrite must respect in this file."""
    conventions = snapshot.derived(_conventions)
    guard = guard_of(snapshot)
    if fix and fix.takes_precedence:
        return conventions._replace(held=guard.held)
    if fix and fix.is_local and snapshot.document.doubts:
        return conventions._replace(held={**guard.ranked, **guard.held_locally})
    return conventions


def _conventions(snapshot: Snapshot) -> Conventions:
    style, guard = snapshot.style, guard_of(snapshot)
    return Conventions(
        style.names,
        style.writes_groups(guard.has_groups),
        snapshot.context.declared,
        Either(snapshot.comments.silenced.keys() | guard.mentioned, guard),
        {**guard.ranked, **guard.held},
        style.has_primes,
        shaped=guard.ranked,
        shifts=snapshot.parser.shifts_by_default,
        keeps_nodes=snapshot.parser.names_nodes,
        noted=guard.noted if snapshot.parser.tool else {},
    )
