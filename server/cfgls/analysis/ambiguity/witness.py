"""Evidence of ambiguity: cut down to the smallest phrase, and checked against the grammar.

x = a + b + c ;        is cut down to        a + b + c
"""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from cfgls.analysis.ambiguity.nodes import Node, Shapes, below, renumber, unfold
from cfgls.analysis.ambiguity.readings import readings
from cfgls.analysis.ambiguity.wording import reworded
from cfgls.analysis.shortest import contexts, tree_around
from cfgls.analysis.trim import Part
from cfgls.grammar.bnf import Grammar, Tree


class Witness(NamedTuple):
    sentence: tuple[str, ...]
    # Two different trees of the sentence, from the start symbol.
    trees: tuple[Tree, Tree]
    # The nonterminal of the smallest ambiguous phrase.
    rule: str
    # The productions where the trees part. They are the same one in `id + id + id`.
    parting: tuple[int, int]
    phrase: tuple[str, ...]
    phrase_trees: tuple[Tree, Tree]
    readings: tuple[str, str]
    # The productions of the nodes that only one tree has, or that the trees split differently.
    productions: frozenset[int]


def witness_from(grammar: Grammar, rule: str, tree_a: Tree, tree_b: Tree) -> Witness | None:
    """The witness in two trees of a rule.

    None unless they are different, valid trees of one phrase, in a sentence small enough to show.
    """
    checked = _check(grammar, rule, tree_a, tree_b)
    if checked is None:
        return None
    nodes, terminals = checked
    one, other = _smallest_pair(grammar, nodes)
    rule = grammar.productions[one.production].lhs
    if rule not in contexts(grammar):
        return None
    if other.production < one.production:
        one, other = other, one
    worded = reworded(grammar, terminals, one, other)
    if worded[0] is not one.tree and (plainer := _check(grammar, rule, *worded)):
        nodes, terminals = plainer
        one, other = nodes[-1 - nodes[-1].size], nodes[-1]
    trees = _in_context(grammar, rule, one.tree), _in_context(grammar, rule, other.tree)
    whole = _check(grammar, grammar.start, *trees)
    if whole is None:
        return None
    places = Counter(node.place for node in below(one))
    places.subtract(node.place for node in below(other))
    productions = {place[0] for place, count in places.items() if count}
    parting = one.production, other.production
    if one.production == other.production:
        parting = _telling_pair(one, other)
        productions.update((one.production, *parting))
    return Witness(
        sentence=tuple(whole[1]),
        trees=trees,
        rule=rule,
        parting=parting,
        phrase=tuple(terminals[one.start : one.end]),
        phrase_trees=(one.tree, other.tree),
        readings=readings(grammar, terminals, one, other),
        productions=frozenset(productions),
    )


def witness_in(grammar: Grammar, part: Part, trees: tuple[Tree, Tree]) -> Witness | None:
    """The witness in two trees of a part of the grammar."""
    one, other = trees if part.grammar is grammar else [renumber(tree, part.indexes) for tree in trees]
    return witness_from(grammar, grammar.productions[one.production].lhs, one, other)


def _check(grammar: Grammar, rule: str, tree_a: Tree, tree_b: Tree) -> tuple[list[Node], list[str]] | None:
    """The nodes of both trees and their terminals, if they show the rule to be ambiguous."""
    shapes: Shapes = {}
    one = unfold(grammar, rule, tree_a, shapes)
    other = one and unfold(grammar, rule, tree_b, shapes)
    if not one or not other or one[1] != other[1] or one[0][-1].shape == other[0][-1].shape:
        return None
    return one[0] + other[0], one[1]


def _smallest_pair(grammar: Grammar, nodes: list[Node]) -> tuple[Node, Node]:
    """The smallest two different subtrees of one rule over one span."""
    smallest: dict[tuple[str, int, int], Node] = {}
    pairs = []
    for node in sorted(nodes, key=lambda node: node.size):
        rival = smallest.setdefault((grammar.productions[node.production].lhs, node.start, node.end), node)
        if rival.shape != node.shape:
            pairs.append((rival, node))
    return min(pairs, key=lambda pair: (pair[0].end - pair[0].start, pair[0].size + pair[1].size))


def _in_context(grammar: Grammar, rule: str, tree: Tree) -> Tree:
    while rule != grammar.start:
        _, production, position = contexts(grammar)[rule]
        tree = tree_around(grammar, production, position, tree)
        rule = grammar.productions[production].lhs
    return tree


def _telling_pair(one: Node, other: Node) -> tuple[int, int]:
    """For trees that split one production differently, the choice under it that moves the split.

    A child that holds the root's production again is no such choice: there the production nests two ways.
    """
    root = one.production
    pairs = [
        pair
        for pair in zip(one.children, other.children, strict=True)
        if all(node.production != root for child in pair for node in below(child))
    ]
    for a, b in pairs:
        if a.production == b.production:
            pairs += zip(a.children, b.children, strict=True)
        elif (a.start, a.end) != (b.start, b.end) and (a.start == b.start or a.end == b.end):
            return min(a.production, b.production), max(a.production, b.production)
    return root, root
