"""A parse tree as people see it: without the helpers of EBNF groups, and as a derivation.

S ⇒ A B ⇒ a B ⇒ a b
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal

from cfgls.grammar.bnf import Grammar, Tree


def visible_children(grammar: Grammar, tree: Tree) -> list[Tree | str]:
    """The tree's children, each helper replaced by its own."""
    children: list[Tree | str] = []
    stack = list(reversed(tree.children))
    while stack:
        child = stack.pop()
        if isinstance(child, Tree) and grammar.productions[child.production].lhs in grammar.helpers:
            stack += reversed(child.children)
        else:
            children.append(child)
    return children


def label(grammar: Grammar, node: Tree | str) -> str:
    return grammar.show([grammar.productions[node.production].lhs]) if isinstance(node, Tree) else node


def derivation(
    grammar: Grammar, tree: Tree, order: Literal["leftmost", "rightmost"] = "leftmost"
) -> Iterator[tuple[str, ...]]:
    """The sentential forms, from the tree's rule to its sentence. Together they are quadratic in size."""
    leftmost = order == "leftmost"
    form = [label(grammar, tree)]
    yield tuple(form)
    stack: list[Tree | str] = [tree]
    # How many terminals are final, at the side where the derivation works.
    settled = 0
    while stack:
        node = stack.pop()
        if isinstance(node, Tree):
            children = visible_children(grammar, node)
            position = settled if leftmost else len(form) - 1 - settled
            form[position : position + 1] = [label(grammar, child) for child in children]
            stack += reversed(children) if leftmost else children
            yield tuple(form)
        else:
            settled += 1
