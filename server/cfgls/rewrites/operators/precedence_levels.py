"""Precedence levels for a rule that is recursive at both ends.

    E -> E + E | E * E | id        ⇒        E -> E + T | T,  T -> T * F | F,  F -> id

One rule a level is not enough where a prefix operator binds looser than a binary one: `a == not b` must
still be derived, but `not` may not end a left operand of `==`. So, after Aasa (1995), a level is the set of
operators that may stand at the top of an operand, and each operator says which set its own operands get.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from cfgls.grammar.symbols import Alternative, Item
from cfgls.rewrites.draft import Declined, Draft
from cfgls.rewrites.operators.ranking import Operator, Plan, plan
from cfgls.rewrites.refactorings import as_forms

# A level is a set of operators, so there can be exponentially many.
_MOST_LEVELS = 2000


class _Level(NamedTuple):
    """Bit masks of operators."""

    allowed: int
    # Kept out of the whole operand, as `if c then` is between another `then` and its `else`.
    banned: int


_Parts = tuple["Item | _Level", ...]


def add_precedence_levels(draft: Draft, name: str) -> None:
    chosen = plan(draft.facts, draft.__getitem__, name, draft.conventions.declared, draft.conventions.shifts)
    if noted := sorted(chosen.inlined & draft.conventions.noted.keys()):
        raise Declined(draft.conventions.noted[noted[0]])
    draft.loosened |= chosen.inlined
    # It counts as rewritten from here on, so that its use of a rule does not keep that.
    draft.changed[name] = draft[name]
    levels = "".join(f"\n    {n}: {level}" for n, level in enumerate(chosen.levels(), 1))
    draft.note(
        "Choose the levels, loosest first.{}",
        levels,
    )
    _Levels(draft, name, chosen).build()
    draft.note(
        "Make a rule for each level. An operator has its own level on the side that it associates to, and "
        "the next "
        "tighter one on the other."
    )


class _Levels:
    def __init__(self, draft: Draft, name: str, chosen: Plan) -> None:
        self.draft, self.name, self.plan = draft, name, chosen
        self.operators = chosen.operators
        self.all = (1 << len(self.operators)) - 1
        self.names = {_Level(self.all, 0): name}
        self.pending = list(self.names)
        self.owners: dict[_Level, list[str]] = {}
        self.prefixes = self._mask(lambda o: o.fixity == "prefix")
        self.postfixes = self._mask(lambda o: o.fixity == "postfix")
        self.at = [self._mask(lambda o, n=n: o.level == n) for n in range(len(self.operators))]
        self.above = [sum(self.at[n + 1 :]) for n in range(len(self.operators))]

    def _mask(self, test: Callable[..., bool]) -> int:
        return sum(1 << index for index, operator in enumerate(self.operators) if test(operator))

    def build(self) -> None:
        bodies = {}
        for level in self.pending:
            bodies[level] = self._alternatives(level)
            if len(self.pending) > _MOST_LEVELS:
                raise Declined(f"The operators would need more than {_MOST_LEVELS:,} rules")
        # Rules are named loosest first, which is the order that they are written in.
        nullable = self.name in self.draft.nullable
        for level in sorted(self.pending[1:], key=lambda level: (level.banned, -level.allowed.bit_count())):
            self.names[level] = self.draft.add(self.name, "level", nullable=nullable)
        for level, body in bodies.items():
            alternatives = [
                tuple(self.names[part] if isinstance(part, _Level) else part for part in parts)
                for parts in body
            ]
            self._write(self.names[level], alternatives, self.owners.get(level, []))

    def _write(self, name: str, alternatives: list[Alternative], owners: list[str]) -> None:
        """The author's name for some operators goes to their level, or to their part of it."""
        draft = self.draft
        if len(set(owners)) == 1 and owners[0]:
            if name == self.name:
                # The whole rule keeps its name too.
                top = draft.add(name, "level")
                draft[name] = [(top,)]
                name, alternatives = top, [(top, *a[1:]) if a[0] == self.name else a for a in alternatives]
            draft[name] = alternatives
            draft.heirs[name] = owners[0]
        else:
            draft[name] = as_forms(draft, name, alternatives, owners)

    def _level(self, allowed: int, banned: int) -> _Level:
        allowed &= ~banned
        level = _Level(allowed, banned if allowed else 0)
        if level not in self.names:
            self.names[level] = ""
            self.pending.append(level)
        return level

    def _alternatives(self, level: _Level) -> list[_Parts]:
        if not level.allowed:
            return [self._guarded(items, items) for items in self.plan.atoms]
        present = [(1 << i, operator) for i, operator in enumerate(self.operators) if level.allowed >> i & 1]
        # The loosest operators are spelled out, and the others left to the next level if it reads them alike.
        # Where a loose unary operator stands in the way of that, it goes down with them.
        cuts = [level.allowed & self.above[at] for at in sorted({operator.level for _, operator in present})]
        binary = sorted(
            {operator.level for bit, operator in present if not bit & (self.prefixes | self.postfixes)}
        )
        cuts[1:1] = [level.allowed & ~self.at[binary[0]]] if len(binary) > 1 else []
        for cut in cuts:
            rest = _Level(cut, level.banned)
            if all(self._operands(o, level) == self._operands(o, rest) for bit, o in present if bit & cut):
                break
        own = [self._alternative(operator, level) for bit, operator in present if not bit & rest.allowed]
        self.owners[level] = [operator.owner for bit, operator in present if not bit & rest.allowed]
        return [*own, (self._level(*rest),)]

    def _operands(self, operator: Operator, level: _Level) -> tuple[int | None, int | None]:
        """A left operand inherits the postfix operators that may end its left edge, and so on the right."""
        tighter, same = self.above[operator.level], self.at[operator.level]
        left = (tighter | (same if operator.fixity == "left" else 0)) & ~self.postfixes
        right = (tighter | (same if operator.fixity == "right" else 0)) & ~self.prefixes
        return (
            None if operator.fixity == "prefix" else left | level.allowed & self.postfixes,
            None if operator.fixity == "postfix" else right | level.allowed & self.prefixes,
        )

    def _alternative(self, operator: Operator, level: _Level) -> _Parts:
        left, right = (
            [] if m is None else [self._level(m, level.banned)] for m in self._operands(operator, level)
        )
        written = (*operator.items, self.name) if operator.fixity == "prefix" else ()
        return (*left, *self._guarded(operator.items, written), *right)

    def _guarded(self, items: Alternative, written: Alternative) -> _Parts:
        parts: list[Item | _Level] = list(items)
        for position, shorts in self.plan.guarded.get(written, {}).items():
            banned = self._mask(lambda o, shorts=shorts: o.fixity == "prefix" and o.items in shorts)
            parts[position] = self._level(self.all, banned)
        return tuple(parts)
