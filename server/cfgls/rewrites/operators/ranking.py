"""The order of a rule's operators: the author's, else the usual one, else that of the rule.

E -> E * E | E + E | - E        gives, loosest first:  +  then  *  then the prefix  -
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import inf
from typing import NamedTuple

from cfgls.analysis.structure.corners import edge_symbols, is_nullable
from cfgls.analysis.structure.facts import Facts
from cfgls.analysis.structure.shapes import Lookup, Recursion, find_recursion, pairs
from cfgls.grammar.symbols import Alternative, Group, Item, show, symbols_in, text_of
from cfgls.grammar.vocabulary import Vocabulary
from cfgls.grammar.wording import as_code
from cfgls.rewrites.draft import Declared, Fixity
from cfgls.rewrites.operators.conventions import RANKS, usual_word

# Each operator gets a level of its own, and levels multiply.
_MOST_SPELLINGS = 100
_MOST_OPERATORS = 200


class Operator(NamedTuple):
    """An alternative less the operands at its ends."""

    items: Alternative
    fixity: Fixity
    level: int
    # The rule that the author gave it, as in `conj -> prop and prop`.
    owner: str = ""


class Plan(NamedTuple):
    operators: list[Operator]
    atoms: list[Alternative]
    # The rules whose alternatives were taken in.
    inlined: set[str]
    # For `if c then E else E`: where its middle operand stands, and the operators that may not be there.
    guarded: Mapping[Alternative, dict[int, set[Alternative]]]

    def levels(self) -> list[str]:
        """Each in words, loosest first."""
        levels: dict[int, list[Operator]] = {}
        for operator in sorted(self.operators, key=lambda operator: operator.level):
            levels.setdefault(operator.level, []).append(operator)
        return [
            " ".join(dict.fromkeys(_label(o.items) for o in level)) + f" ({level[0].fixity})"
            for level in levels.values()
        ]


def _label(items: Alternative) -> str:
    if not items:
        return "juxtaposition"
    return as_code(show(items) if len(items) < 3 else f"{show(items[:1])}…{show(items[-1:])}")


class _Ranked(NamedTuple):
    items: Alternative
    # None until an unknown operator is placed.
    rank: float | None
    fixity: Fixity


def is_layerable(name: str, found: Recursion) -> bool:
    """Not `S -> S S S`, where levels would leave the choice of the middle operand open."""
    if len(found.ordered) - len(found.atoms) > _MOST_OPERATORS:
        return False
    # `( ε ) ( S ) S` only looks like a prefix.
    for branches, step in ((found.prefix, 1), (found.postfix, -1)):
        if any(edge_symbols([branch.items], (), step) == {name} for branch in branches):
            return False
    return not any(len(b.items) > 2 and name in (b.items[1], b.items[-2]) for b in found.binary)


def plan(facts: Facts, lookup: Lookup, name: str, declared: Declared, shifts: bool = False) -> Plan:
    """If the parser `shifts`, operators that have no other order keep the one that this gives them."""
    found = find_recursion(facts, lookup, name)
    inlined = {rule for branch in found.ordered for rule in branch.via}
    ranked: list[_Ranked] = []
    atoms = [branch.items for branch in found.atoms]
    written: list[tuple[Alternative, str]] = []
    owners: dict[tuple[Alternative, str], str] = {}
    marks: dict[tuple[Alternative, str], str] = {}
    for branch in found.ordered:
        left, right = branch.items[:1] == (name,), branch.items[-1:] == (name,)
        if left or right:
            kind = "binary" if left and right else "postfix" if left else "prefix"
            written.append((branch.items[left : len(branch.items) - right], kind))
            if mark := facts.rule_set.precedence.marks.get((branch.place.rule, branch.items, 0)):
                marks[written[-1]] = text_of(mark)
            owners[written[-1]] = branch.via[-1] if branch.via else ""
    spelt = [(items, kind, *_spellings(facts, lookup, items)) for items, kind in written]
    binary = [s for _, kind, spellings, _ in spelt if kind == "binary" for s in spellings]
    order = _Order(facts.rule_set.vocabulary, declared, binary)
    for items, kind, spellings, behind in spelt:
        if kind == "postfix" and _commutes(items, written, atoms):
            continue
        ranks = [_Ranked(s, *order.rank(name, s, kind)) for s in spellings]
        if (mark := marks.get((items, kind), "")) in declared:
            level, fixity = declared[mark]
            ranks = [_Ranked(items, order.of_level(level), fixity if kind == "binary" else ranks[0].fixity)]
        # A rule or group of operators stays whole unless they belong to different levels.
        if len({rank[1:] for rank in ranks}) == 1 and (
            ranks[0].rank is not None or len(ranks) == 1 or not behind or shifts
        ):
            ranked.append(ranks[0]._replace(items=items))
        else:
            ranked += ranks
            inlined |= behind
    guarded: dict[Alternative, dict[int, set[Alternative]]] = {}
    for pair in pairs(name, found.prefix + found.atoms, {name}, facts.nullable):
        short = pair.short.items[:-1]
        guarded.setdefault(pair.long.items, {}).setdefault(len(short), set()).add(short)
    levelled = _levelled(list(dict.fromkeys(ranked)), shifts)
    operators = [o._replace(owner=owners.get((o.items, _kind(o.fixity)), "")) for o in levelled]
    return Plan(operators, atoms, inlined, guarded)


def _kind(fixity: Fixity) -> str:
    return fixity if fixity in ("prefix", "postfix") else "binary"


def _commutes(items: Alternative, written: list[tuple[Alternative, str]], atoms: list[Alternative]) -> bool:
    """In `S -> a S | S a | a`, all that `S a` adds at the right `a S` can add at the left."""
    parts = atoms + [other for other, _ in written]
    return (items, "prefix") in written and all(items + part == part + items for part in parts)


def _spellings(facts: Facts, lookup: Lookup, items: Alternative) -> tuple[list[Alternative], set[str]]:
    """The operators that stand behind a first item which is a rule or a group, and the rules on the way."""
    found: list[Alternative] = []
    behind: set[str] = set()
    work = [items]
    while work:
        spelling = work.pop()
        head: Item | None = spelling[0] if spelling else None
        if isinstance(head, Group) and not head.operator:
            bodies: Sequence[Alternative] = head.alternatives
        elif isinstance(head, str) and head in facts.rules and head not in facts.rule_set.incomplete:
            if head in behind or head in facts.left.component or head in facts.nullable:
                return [items], set()
            behind.add(head)
            bodies = lookup(head)
        else:
            found.append(spelling)
            continue
        work += [body + spelling[1:] for body in reversed(bodies)]
        if len(found) + len(work) > _MOST_SPELLINGS:
            return [items], set()
    added = (spelling[: len(spelling) - len(items) + 1] for spelling in found)
    plain = all(symbol not in facts.rules for symbol in symbols_in(added))
    return (
        (found, behind)
        if plain and not any(is_nullable(s, facts.nullable) for s in found)
        else ([items], set())
    )


def _text(items: Alternative) -> str:
    return "(juxtaposition)" if not items else text_of(items[0]) if isinstance(items[0], str) else ""


class _Order:
    """The rank of an operator: the author's, or else the usual one."""

    def __init__(self, vocabulary: Vocabulary, declared: Declared, binary: Sequence[Alternative]) -> None:
        self._vocabulary = vocabulary
        self._binary = {self._word(items) for items in binary}
        self._binary_texts = set(map(_text, binary))
        # A token that is declared by one of its spellings is declared by the other too.
        pairs = [(text_of(alias), name) for alias, name in vocabulary.aliases.items()]
        others = {b: declared[a] for pair in pairs for a, b in (pair, pair[::-1]) if a in declared}
        self._declared = {**others, **declared}

    def _word(self, items: Alternative) -> str:
        return usual_word(items[0], self._vocabulary) if items and isinstance(items[0], str) else _text(items)

    def _usual(self, text: str) -> tuple[float, Fixity] | None:
        return RANKS.get((usual_word(text, self._vocabulary), "binary"))

    def rank(self, name: str, items: Alternative, kind: str) -> tuple[float | None, Fixity]:
        text, word = _text(items), self._word(items)
        unary: Fixity = "prefix" if kind == "prefix" else "postfix"
        if kind == "binary":
            return self._of_binary(items) or (None, "left")
        if text in self._declared and text not in self._binary_texts:
            return self.of_level(self._declared[text][0]), unary
        # `id = E` and `E + T` are binary operators with one operand spelled out.
        infix = len(items) == 2 and self._of_binary(items[1:] if kind == "prefix" else items)
        if infix and not (kind == "postfix" and word in (".", "->", "dot", "arrow")):
            return infix[0], unary
        if kind == "prefix" and (len(items) > 2 or name in items):
            # A cast binds like a sign, but `if c then E` and `let x = E in E` reach as far as they can.
            word = "-" if word in ("(", "lparen", "lpar") else "(mixfix)"
        return RANKS.get(("->" if word == "arrow" else word, kind), (None, unary))

    def _of_binary(self, items: Alternative) -> tuple[float, Fixity] | None:
        text, word, declared = _text(items), self._word(items), self._declared
        if (
            word == "="
            and "==" not in self._binary
            and self._binary & {"<", ">", "<>", "<=", ">=", "≠", "!=", ":="}
        ):
            word = "=="
        usual = RANKS.get((word, "binary"))
        # An operator that is left out goes with a declared one of its usual level, as `-` with `+`.
        peers = (other for other in declared if usual and self._usual(other) == usual)
        peer = text if text in declared else next(peers, None)
        return usual if peer is None else (self.of_level(declared[peer][0]), declared[peer][1])

    def of_level(self, level: int) -> float:
        """Declared levels keep their order, and stand near their usual place among the operators left out."""
        rank = 2.5
        for each in range(level + 1):
            usual = [
                (self._usual(text) or (0.0,))[0] for text, (at, _) in self._declared.items() if at == each
            ]
            rank = max(rank, min(usual, default=0.0)) + 1e-3
        return rank


def _levelled(ranked: list[_Ranked], shifts: bool) -> list[Operator]:
    """An unknown operator binds just tighter than the one before it in the rule.

    A parser that shifts has all such binary ones on one level, to the right. It lets a prefix operator take
    all that follows, and a postfix one only what is next to it.
    """
    keys: list[tuple[float, int, Fixity]] = []
    shifted: dict[Fixity, tuple[float, int, Fixity]] = {
        "prefix": (-inf, 0, "prefix"),
        "postfix": (inf, 0, "postfix"),
    }
    rank = 2.0
    for index, operator in enumerate(ranked):
        if operator.rank is not None:
            rank = operator.rank
            keys.append((rank, 0, operator.fixity))
        elif shifts:
            keys.append(shifted.setdefault(operator.fixity, (rank, index + 1, "right")))
        else:
            keys.append((rank, index + 1, operator.fixity))
    levels = {key: level for level, key in enumerate(sorted(set(keys)))}
    return [Operator(o.items, key[2], levels[key]) for o, key in zip(ranked, keys, strict=True)]
