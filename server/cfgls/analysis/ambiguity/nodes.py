"""Parse trees checked against the grammar, with each node's span."""

from __future__ import annotations

from collections.abc import Sequence

from cfgls.grammar.bnf import Grammar, Tree

# Shared subtrees can stand for exponentially many nodes.
MAX_NODES = 100_000

Shapes = dict[tuple[int, ...], int]


class Node:
    """A subtree over the terminals from `start` to `end`. Equal subtrees have the same `shape`."""

    __slots__ = ("children", "end", "production", "shape", "size", "start", "tree")

    def __init__(self, tree: Tree, start: int, end: int, children: list[Node], shapes: Shapes) -> None:
        self.tree = tree
        self.production = tree.production
        self.start = start
        self.end = end
        # Terminals are left out.
        self.children = children
        self.size: int = 1 + sum([child.size for child in children])
        key = (tree.production, *[child.shape for child in children])
        self.shape: int = shapes.setdefault(key, len(shapes))

    @property
    def place(self) -> tuple[int, int, int]:
        return self.production, self.start, self.end


def unfold(grammar: Grammar, rule: str, tree: Tree, shapes: Shapes) -> tuple[list[Node], list[str]] | None:
    """The nodes, children first, and the terminals; None if it is no tree of the rule, or too large."""
    nodes: list[Node] = []
    terminals: list[str] = []
    # The open nodes, each with its start and its finished children.
    path: list[tuple[Tree, int, list[Node]]] = []
    work: list[tuple[str, Tree | str] | None] = [(rule, tree)]
    while work:
        entry = work.pop()
        if entry is None:
            finished, start, children = path.pop()
            nodes.append(Node(finished, start, len(terminals), children, shapes))
            if path:
                path[-1][2].append(nodes[-1])
            continue
        symbol, child = entry
        if isinstance(child, str):
            if child != symbol or symbol in grammar.rules:
                return None
            terminals.append(symbol)
            continue
        if not 0 <= child.production < len(grammar.productions):
            return None
        lhs, rhs = grammar.productions[child.production]
        if lhs != symbol or len(rhs) != len(child.children):
            return None
        if len(nodes) + len(path) + len(terminals) > MAX_NODES:
            return None
        path.append((child, len(terminals), []))
        work.append(None)
        work += zip(reversed(rhs), reversed(child.children), strict=True)
    return nodes, terminals


def below(root: Node) -> list[Node]:
    """The node and all under it, parents first."""
    nodes = [root]
    for node in nodes:
        nodes += node.children
    return nodes


def renumber(tree: Tree, indexes: Sequence[int]) -> Tree:
    """A tree of a part of the grammar as a tree of the whole."""
    done: dict[int, Tree] = {}
    work = [tree]
    while work:
        top = work[-1]
        waiting = [c for c in top.children if not isinstance(c, str) and id(c) not in done]
        if waiting:
            work += waiting
            continue
        children = [c if isinstance(c, str) else done[id(c)] for c in top.children]
        done[id(work.pop())] = Tree(indexes[top.production], tuple(children))
    return done[id(tree)]
