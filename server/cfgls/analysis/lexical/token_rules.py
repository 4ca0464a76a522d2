"""Lexical rules: those built of single characters with no nesting, which a token could replace.

number -> digit | number digit,  digit -> 0 | 1        is        [01]+
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress

from cfgls.analysis.graphs import components
from cfgls.analysis.lexical.character_classes import class_ranges, is_class, is_listed, regexes
from cfgls.analysis.lexical.regex import EMPTY, Regex, TooLong, characters, choice, sequence, star
from cfgls.grammar.bnf import Grammar, memoized

# Solving rules that call each other takes quartic time, and the result is rarely readable.
_MAX_COMPONENT = 16
# In an equation, the term that goes on with no rule.
_DONE = ""


def token_regex(grammar: Grammar, rule: str) -> str | None:
    """A regex for exactly the rule's sentences, with their tokens glued. None if no short one is found."""
    return _solve(grammar, [rule]).get(rule)


@memoized
def lexical_rules(grammar: Grammar) -> Mapping[str, str]:
    """Each rule that has a `token_regex`, in file order."""
    solved = _solve(grammar, grammar.rules)
    return {name: solved[name] for name in grammar.rules if name in solved and name not in grammar.helpers}


class _Calls(Mapping[str, Iterable[str]]):
    """The rules that each rule uses. A walk over it stops at the first rule with a longer terminal."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar

    def __getitem__(self, name: str) -> Iterable[str]:
        grammar = self._grammar
        symbols = dict.fromkeys(s for index in grammar.rules[name] for s in grammar.productions[index].rhs)
        spelled_out = all(
            s in grammar.rules or s in grammar.patterns or len(grammar.text(s)) == 1 for s in symbols
        )
        return symbols if spelled_out else ()

    def __contains__(self, name: object) -> bool:
        return name in self._grammar.rules

    def __iter__(self) -> Iterator[str]:
        return iter(self._grammar.rules)

    def __len__(self) -> int:
        return len(self._grammar.rules)


def _solve(grammar: Grammar, roots: Iterable[str]) -> dict[str, str]:
    known: dict[str, Regex] = {}
    roots = list(roots)
    for component in components(_Calls(grammar), roots):
        component.sort(key=grammar.rules.__getitem__)
        bodies = {name: [grammar.productions[i].rhs for i in grammar.rules[name]] for name in component}
        symbols = (symbol for own in bodies.values() for rhs in own for symbol in rhs)
        with suppress(TooLong):
            if len(component) <= _MAX_COMPONENT and all(
                symbol in bodies or symbol in known or _add_terminal(grammar, symbol, known)
                for symbol in symbols
            ):
                known.update(_alone(bodies, known) or _linear(bodies, known, 1) or _linear(bodies, known, -1))
        # All that is walked is part of a single root, which so has failed too.
        if len(roots) == 1 and component[0] not in known:
            break
    return {name: known[name].text for name in roots if name in known and known[name] != EMPTY}


def _add_terminal(grammar: Grammar, symbol: str, known: dict[str, Regex]) -> bool:
    text = grammar.text(symbol)
    if symbol in grammar.patterns:
        regex = regexes(grammar).get(symbol)
        if regex and is_class(regex):
            known[symbol] = (
                characters(class_ranges(regex)) if is_listed(regex) else Regex(regex.pattern, "atom")
            )
    elif symbol not in grammar.rules and len(text) == 1:
        known[symbol] = characters([(ord(text), ord(text))])
    return symbol in known


def _alone(bodies: Mapping[str, list[tuple[str, ...]]], known: Mapping[str, Regex]) -> dict[str, Regex]:
    """One rule may recurse at both ends: `A -> α A | A γ | β` is α* β γ*, and `A -> A A` repeats that."""
    if len(bodies) > 1:
        return {}
    ((name, own),) = bodies.items()
    before, base, after = [EMPTY], [], [EMPTY]
    for rhs in own:
        rest = [known[symbol] for symbol in rhs if symbol != name]
        if name not in rhs:
            base.append(sequence(*rest))
        elif rhs.count(name) == 1 and name in (rhs[0], rhs[-1]):
            (after if rhs[0] == name else before).append(sequence(*rest))
        elif rhs != (name, name):
            return {}
    if not base:
        return {}
    once = sequence(star(choice(before)), choice(base), star(choice(after)))
    if (name, name) in own:
        return {name: star(once) if () in own else sequence(once, star(once))}
    return {name: once}


def _linear(
    bodies: Mapping[str, list[tuple[str, ...]]], known: Mapping[str, Regex], step: int
) -> dict[str, Regex]:
    """Solve rules that call each other only last (1) or only first (-1), by Arden's lemma."""

    def joined(*parts: Regex) -> Regex:
        return sequence(*parts[::step])

    terms: dict[str, dict[str, list[Regex]]] = {name: {} for name in bodies}
    for name, own in bodies.items():
        for rhs in own:
            symbols = list(rhs[::step])
            target = symbols.pop() if symbols and symbols[-1] in bodies else _DONE
            if any(symbol in bodies for symbol in symbols):
                return {}
            terms[name].setdefault(target, []).append(joined(*(known[symbol] for symbol in symbols)))
    solved = {}
    for wanted in bodies:
        rows = {name: {target: list(ways) for target, ways in row.items()} for name, row in terms.items()}
        # Eliminating the wanted rule last gives the form that a person would write.
        for name in [*(name for name in reversed(terms) if name != wanted), wanted]:
            row = rows.pop(name)
            loop = star(choice(row.pop(name, [EMPTY])))
            exits = {target: joined(loop, choice(ways)) for target, ways in row.items()}
            for other in rows.values():
                if name in other:
                    way = choice(other.pop(name))
                    for target, rest in exits.items():
                        other.setdefault(target, []).append(joined(way, rest))
        if not exits:
            return {}
        solved[wanted] = exits[_DONE]
    return solved
