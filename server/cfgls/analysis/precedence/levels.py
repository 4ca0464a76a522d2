"""Recognise a rule that is one level of precedence, and the operators that it applies.

E -> E + T | E - T | T        applies `+` and `-`, from the left, to operands of T.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from cfgls.analysis.graphs import components, propagate
from cfgls.analysis.sets import bits, left_corners, nullable, productive
from cfgls.analysis.structure.corners import edge_symbols
from cfgls.grammar.bnf import Grammar

# "left", "right" and "none" are the associativity of an infix operator. "open" is one that the trees do not
# settle, as in `T ( + T )*`; "both" is one that they take either way, which is an ambiguity.
Kind: TypeAlias = Literal["left", "right", "none", "open", "both", "prefix", "postfix"]

# How many rules down an operand is looked for. No language has this many levels.
_MAX_BELOW = 100


class Operator(NamedTuple):
    # The terminal; for an operator in several parts, such as `? … :`, the parts.
    text: str
    kind: Kind


class Level(NamedTuple):
    rule: str
    operators: tuple[Operator, ...]


class _Form(NamedTuple):
    """An alternative with its tail rule or repetition written in."""

    symbols: tuple[str, ...]
    # Whether that part repeats.
    loops: bool = False


class LevelReader:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._bodies = {n: [grammar.productions[i].rhs for i in own] for n, own in grammar.rules.items()}
        self._operators = self._operator_symbols()
        self._forms = {
            name: [form for rhs in own for form in self._unrolled(rhs)] for name, own in self._bodies.items()
        }
        self._units = {n: [f[0] for f, _ in forms if len(f) == 1] for n, forms in self._forms.items()}

    def _operator_symbols(self) -> dict[str, list[str]]:
        """The terminals that a symbol stands for, where it is one or is a mere choice among some."""
        found = {terminal: [terminal] for terminal in self._grammar.terminals}
        choices = {n: [r[0] for r in own] for n, own in self._bodies.items() if all(len(r) == 1 for r in own)}
        for name, *_ in components(choices):
            if all(symbol in found for symbol in choices[name]):
                terminals = list(dict.fromkeys(t for symbol in choices[name] for t in found[symbol]))
                # More are a lexicon's words.
                if len(terminals) <= 30:
                    found[name] = terminals
        return found

    def _unrolled(self, rhs: tuple[str, ...]) -> Iterator[_Form]:
        if len(rhs) == 2:
            for operand, rest, step in ((rhs[0], rhs[1], 1), (rhs[1], rhs[0], -1)):
                parts = self._parts(rest, step)
                if parts and operand not in nullable(self._grammar):
                    yield from (_Form((operand, *part[::step])[::step], loops) for part, loops in parts)
                    return
        yield _Form(rhs)

    def _parts(self, name: str, step: int) -> list[_Form]:
        """The alternatives of an optional or repeated part after (1) or before (-1) an operand."""
        own = self._bodies.get(name, [])
        if len(own) > 100 or not (() in own or name in self._grammar.helpers):
            return []
        parts = []
        for rhs in own:
            loops = len(rhs) > 1 and self._repeats(rhs[-1], rhs[:-1])
            part = rhs[:-1] if loops else rhs
            if len(rhs) > 1 and rhs[0] == name and not loops:
                part, loops = rhs[1:], True
            if part and part[::step][0] not in self._operators:
                return []
            parts.append(_Form(part, loops))
        return parts

    def _repeats(self, name: str, part: tuple[str, ...]) -> bool:
        own = self._bodies.get(name, [])
        return len(own) <= 100 and () in own and (*part, name) in own

    def below(self, name: str) -> list[str]:
        """What the rule can be with no operator applied, nearest first."""
        found = list(dict.fromkeys(self._units[name][:_MAX_BELOW]))
        for symbol in found:
            if len(found) < _MAX_BELOW:
                found += [unit for unit in self._units.get(symbol, [])[:_MAX_BELOW] if unit not in found]
        return found

    def level(self, name: str) -> Level | None:
        grammar, forms = self._grammar, self._forms[name]
        if not self._units[name] or name in grammar.helpers or name in nullable(grammar):
            return None
        if not any(symbol in self._operators for form, _ in forms if len(form) > 1 for symbol in form):
            return None
        below = self.below(name)
        if name in below:
            return None
        kinds: dict[tuple[tuple[str, ...], str], Kind] = {}
        # All that can stand as an operand without being of this level.
        operands: list[tuple[str, ...]] = []
        for form in forms:
            if shape := self._shape(name, below, form):
                (first, *others), kind = shape
                fixity = kind if kind in ("prefix", "postfix") else "infix"
                for terminal in self._operators[first]:
                    key = ((terminal, *others), fixity)
                    kinds[key] = kind if kinds.get(key, kind) == kind else "both"
                if kind == "postfix" and form.symbols[-1] not in self._operators:
                    operands.append(form.symbols[-1:])
            else:
                operands.append(form.symbols)
        after_operand = [parts[0] for parts, fixity in kinds if fixity != "prefix"]
        if not (kinds and name in productive(grammar) and self._is_sealed(name, operands, after_operand)):
            return None
        operators = (Operator(self._text(parts), kind) for (parts, _), kind in kinds.items())
        return Level(name, tuple(dict.fromkeys(operators)))

    def _shape(self, name: str, below: Sequence[str], form: _Form) -> tuple[tuple[str, ...], Kind] | None:
        """The operator's symbols and its kind, if the form applies one."""
        symbols, is_operator = form.symbols, self._operators.__contains__
        if len(symbols) < 2:
            return None
        left, right = symbols[0], symbols[-1]
        has_left = left == name or left in below
        again = right == name or self._adds_prefixes(right, name)
        has_right = again or right in below
        middle = symbols[1:-1]
        if has_left and has_right and middle and is_operator(middle[0]) and is_operator(middle[-1]):
            if left == name:
                return middle, "both" if again else "open" if form.loops else "left"
            return middle, ("both" if form.loops else "right") if again else "open" if form.loops else "none"
        # Beside a bare terminal, as in `id ( args )`, there is only an operand with some structure.
        if has_left and left in self._bodies and is_operator(symbols[1]) and is_operator(right):
            return symbols[1:], "postfix"
        # What follows the operator in `e instanceof type` is no operand.
        if left == name and not has_right and is_operator(symbols[1]):
            return symbols[1:], "postfix"
        if has_right and right in self._bodies and is_operator(left) and is_operator(symbols[-2]):
            return symbols[:-1], "prefix"
        return None

    def _adds_prefixes(self, outer: str, name: str) -> bool:
        """Whether `outer` is this level under prefix operators, as the exponent in `2 ** -x` is."""
        return name in self._units.get(outer, ()) and all(
            symbols == (name,)
            or (len(symbols) > 1 and symbols[0] in self._operators and symbols[-1] in (outer, name))
            for symbols, _ in self._forms[outer]
        )

    def _is_sealed(
        self, name: str, operands: Iterable[tuple[str, ...]], after_operand: Sequence[str]
    ) -> bool:
        """An operand with this level or its operators outside brackets could be grouped otherwise."""
        empty, own = nullable(self._grammar), bits(self._grammar)
        mask = sum({own[terminal] for terminal in after_operand})
        for symbols in operands:
            for step, cycle in zip((1, -1), self._corner_cycles, strict=True):
                # Prefix operators alone do not compete with what ends in this level.
                if (step == 1 or mask) and any(
                    cycle.get(s) == cycle[name] for s in edge_symbols([symbols], empty, step)
                ):
                    return False
            exposed = self._after_first(symbols)
            for symbol in _at_either_end(symbols, empty):
                exposed |= self._exposed.get(symbol, 0)
            if exposed & mask:
                return False
        return True

    @cached_property
    def _corner_cycles(self) -> list[dict[str, int]]:
        """Each rule's component among the rules that start with each other, and those that end so."""
        empty = nullable(self._grammar)
        ends = {n: edge_symbols(own, empty, -1) for n, own in self._bodies.items()}
        graphs: list[Mapping[str, set[str]]] = [left_corners(self._grammar), ends]
        return [{name: i for i, members in enumerate(components(g)) for name in members} for g in graphs]

    @cached_property
    def _exposed(self) -> Mapping[str, int]:
        """For each rule, the operators that can follow something in it, with no brackets around them."""
        empty = nullable(self._grammar)
        edges: dict[str, set[str]] = {name: set() for name in self._forms}
        own = dict.fromkeys(self._forms, 0)
        for name, forms in self._forms.items():
            for symbols, _ in forms:
                edges[name].update(_at_either_end(symbols, empty))
                own[name] |= self._after_first(symbols)
        return propagate(edges, own)

    def _after_first(self, symbols: Sequence[str]) -> int:
        own = bits(self._grammar)
        return sum({own[terminal] for symbol in symbols[1:] for terminal in self._operators.get(symbol, ())})

    def _text(self, parts: Iterable[str]) -> str:
        shown: list[str] = []
        for symbol in parts:
            if symbol not in self._bodies:
                shown.append(symbol)
            elif shown[-1] != "…":
                shown.append("…")
        return " ".join(shown)


def _at_either_end(symbols: tuple[str, ...], empty: frozenset[str]) -> set[str]:
    return edge_symbols([symbols], empty) | edge_symbols([symbols], empty, -1)
