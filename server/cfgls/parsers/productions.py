"""A tool's derivation as a tree of the grammar's own productions, with a node for each EBNF group."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from typing import TypeAlias

from cfgls.grammar.bnf import Grammar, Tree
from cfgls.parsers.run import Node, Token, preorder

# The symbols that are yet to be matched, as a linked list.
_Goals: TypeAlias = "tuple[str, _Goals] | None"
# The productions that were chosen, the latest first.
_Choices: TypeAlias = "tuple[int, _Choices] | None"
# More goals than children can only be those that match nothing, and no real rule nests this deep.
_SPARE_GOALS = 200


def as_productions(
    grammar: Grammar, derivation: Node, terminals_of: Callable[[Token], Collection[str]]
) -> Tree | None:
    """None if some node fits no alternative, as where the tool names a rule in its own way."""
    matcher, trees = _Matcher(grammar), dict[int, Tree]()
    for node in reversed([part for part in preorder(derivation) if isinstance(part, Node)]):
        symbols = tuple(
            (matcher.rule_of(child),) if isinstance(child, Node) else tuple(terminals_of(child))
            for child in node.children
            if child is not None
        )
        parts = [trees[id(child)] if isinstance(child, Node) else None for child in node.children]
        if not (tree := matcher.tree(matcher.rule_of(node), symbols, parts)):
            return None
        trees[id(node)] = tree
    return trees[id(derivation)]


class _Matcher:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._groups = grammar.helpers.keys() - grammar.vocabulary.instances
        self._instances = {name.replace(" ", ""): name for name in grammar.vocabulary.instances}
        # Lark's repetitions recur on the left, so its rules are matched from the right.
        self._step = -1 if grammar.vocabulary.spells_out else 1
        self._known: dict[object, list[int] | None] = {}

    def rule_of(self, node: Node) -> str:
        return self._instances.get(node.name.replace(" ", ""), node.name)

    def tree(
        self, rule: str, symbols: tuple[tuple[str, ...], ...], parts: Sequence[Tree | None]
    ) -> Tree | None:
        """Each child has the symbols that it can be, and a tree if it is a rule."""
        if (rule, symbols) not in self._known:
            self._known[rule, symbols] = self._match(rule, symbols[:: self._step])
        if not (choices := self._known[rule, symbols]):
            return None
        chosen, subtrees = iter(choices), iter(parts[:: self._step])
        unfinished: list[tuple[int, list[Tree | str]]] = [(next(chosen), [])]
        while True:
            production, children = unfinished[-1]
            rhs = self._grammar.productions[production].rhs[:: self._step]
            if len(children) == len(rhs):
                tree = Tree(production, tuple(children[:: self._step]))
                unfinished.pop()
                if not unfinished:
                    return tree
                unfinished[-1][1].append(tree)
            elif rhs[len(children)] in self._groups:
                unfinished.append((next(chosen), []))
            else:
                children.append(next(subtrees) or rhs[len(children)])

    def _match(self, rule: str, symbols: Sequence[Collection[str]]) -> list[int] | None:
        """Depth first, so that earlier alternatives and longer repetitions win."""
        pending: list[tuple[_Goals, int, int, _Choices]] = []
        seen: set[tuple[_Goals, int]] = set()

        def expand(name: str, rest: _Goals, size: int, position: int, choices: _Choices) -> None:
            for index in reversed(self._grammar.rules.get(name, ())):
                goals, rhs = rest, self._grammar.productions[index].rhs
                for symbol in rhs[:: -self._step]:
                    goals = symbol, goals
                pending.append((goals, size + len(rhs), position, (index, choices)))

        expand(rule, None, 0, 0, None)
        while pending:
            goals, size, position, choices = pending.pop()
            while goals and position < len(symbols) and goals[0] in symbols[position]:
                goals, size, position = goals[1], size - 1, position + 1
            if goals is None and position == len(symbols):
                indexes = []
                while choices:
                    index, choices = choices
                    indexes.append(index)
                return indexes[::-1]
            is_bounded = size <= len(symbols) + _SPARE_GOALS
            if goals and goals[0] in self._groups and is_bounded and (goals, position) not in seen:
                seen.add((goals, position))
                expand(goals[0], goals[1], size - 1, position, choices)
        return None
