"""A witness in different words, so that its brackets can be told apart.

    [we [in we]] in we      becomes      [we [in the harbour]] with a boat

Where both trees have the same subtree, any other tree of its rule would do as well.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from cfgls.analysis.ambiguity.nodes import Node, below
from cfgls.analysis.shortest import lengths, production_lengths, shortest_trees
from cfgls.grammar.bnf import Grammar, Tree

# A longer phrase is hard to read whatever its words. The limits also keep the recursion shallow.
_MOST_NODES, _MOST_WORDS, _MOST_DEPTH, _MOST_CHOICES = 150, 2, 12, 12


def reworded(grammar: Grammar, terminals: Sequence[str], one: Node, other: Node) -> tuple[Tree, Tree]:
    if max(one.size, other.size) > _MOST_NODES:
        return one.tree, other.tree
    shared = {(node.shape, node.start) for node in below(other)}
    parts = list(_outermost(one, shared))
    # The rules in which the trees differ would bring a second ambiguity.
    barred = {_rule(grammar, node) for node in below(one) if (node.shape, node.start) not in shared}
    wording = _Wording(grammar, barred, set(terminals[one.start : one.end]))
    seen: set[str] = set()
    changes: dict[tuple[int, int], Tree] = {}

    def vary(node: Node) -> bool:
        """Makes the smallest change that rids a subtree of words seen before, and says whether one did."""
        words = terminals[node.start : node.end]
        if seen.isdisjoint(words):
            seen.update(words)
            return True
        own = [child for child in node.tree.children if isinstance(child, str)]
        is_varied = all([seen.isdisjoint(own), *map(vary, node.children)])
        seen.update(own)
        if not is_varied and len(words) <= _MOST_WORDS and (tree := wording.fresh(_rule(grammar, node))):
            changes[node.shape, node.start] = tree
            return True
        return is_varied

    for part in parts:
        vary(part)
    return (_replaced(one, changes), _replaced(other, changes)) if changes else (one.tree, other.tree)


def _rule(grammar: Grammar, node: Node) -> str:
    return grammar.productions[node.production].lhs


def _outermost(node: Node, shared: set[tuple[int, int]]) -> Iterator[Node]:
    for child in node.children:
        yield from [child] if (child.shape, child.start) in shared else _outermost(child, shared)


def _replaced(node: Node, changes: dict[tuple[int, int], Tree]) -> Tree:
    subtrees = (_replaced(child, changes) for child in node.children)
    return changes.get((node.shape, node.start)) or Tree(
        node.production, tuple(c if isinstance(c, str) else next(subtrees) for c in node.tree.children)
    )


class _Wording:
    def __init__(self, grammar: Grammar, barred: set[str], used: set[str]) -> None:
        self.grammar, self.barred, self.used = grammar, barred, used
        self._steps = 0

    def fresh(self, rule: str) -> Tree | None:
        """A short tree whose words are all new."""
        self._steps = 20 * _MOST_CHOICES
        found = self._tree(rule, _MOST_WORDS, ())
        if found:
            self.used.update(found[1])
        return found[0] if found else None

    def _tree(self, rule: str, room: int, above: tuple[str, ...]) -> tuple[Tree, list[str]] | None:
        grammar, length = self.grammar, production_lengths(self.grammar)
        choices = [i for i in islice(grammar.rules[rule], _MOST_CHOICES) if 0 < length.get(i, 0) <= room]
        for index in sorted(choices, key=length.__getitem__) if len(above) < _MOST_DEPTH else ():
            self._steps -= 1
            children: list[Tree | str] = []
            words: list[str] = []
            for symbol in grammar.productions[index].rhs:
                spare = room - length[index] if len(grammar.productions[index].rhs) == 1 else 0
                child = self._child(symbol, lengths(grammar)[symbol] + spare, (*above, rule))
                if not child:
                    break
                children.append(child[0])
                words += child[1]
            else:
                return Tree(index, tuple(children)), words
        return None

    def _child(self, symbol: str, room: int, above: tuple[str, ...]) -> tuple[Tree | str, list[str]] | None:
        if symbol not in self.grammar.rules:
            return None if symbol in self.used else (symbol, [symbol])
        if not room:
            return shortest_trees(self.grammar)[symbol], []
        is_open = self._steps > 0 and symbol not in self.barred and symbol not in above
        return self._tree(symbol, room, above) if is_open else None
