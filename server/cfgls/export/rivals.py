"""The two trees of an ambiguous phrase, cut down to where they differ. The panel and the page share them."""

from __future__ import annotations

from cfgls.analysis.ambiguity import Witness
from cfgls.analysis.ambiguity.nodes import Node, Shapes, below, unfold
from cfgls.analysis.ambiguity.readings import word
from cfgls.analysis.sentences.derivations import label
from cfgls.export.trees import MAX_NODES, Drawn, nodes_svg
from cfgls.grammar.bnf import Grammar
from cfgls.grammar.symbols import EPSILON

# A longer phrase would make its box wider than the panel.
_MOST_WORDS = 6


def rival_svgs(grammar: Grammar, witness: Witness) -> list[str]:
    """A subtree that both have is one node over its words. The nodes that only one has are marked."""
    shapes: Shapes = {}
    unfolded = [unfold(grammar, witness.rule, tree, shapes) for tree in witness.phrase_trees]
    one, other = (found[0][-1] for found in unfolded if found)
    words = tuple(word(grammar, terminal) for terminal in witness.phrase)
    return [
        nodes_svg(_nodes(grammar, words, root, below(rival)), "Parse tree of the ambiguous phrase")
        for root, rival in ((one, other), (other, one))
    ]


def _nodes(grammar: Grammar, words: tuple[str, ...], root: Node, rivals: list[Node]) -> list[Drawn]:
    shared = {(node.shape, node.start) for node in rivals}
    drawn: list[Drawn] = []
    stack: list[tuple[Node | str, int]] = [(root, -1)]
    while stack:
        item, parent = stack.pop()
        index, depth = len(drawn), drawn[parent].depth + 1 if parent >= 0 else 0
        if isinstance(item, str):
            drawn.append(Drawn("terminal", word(grammar, item), depth, parent))
            continue
        is_shared = (item.shape, item.start) in shared
        kind = "rule" if is_shared else "rule parting"
        drawn.append(Drawn(kind, label(grammar, item.tree), depth, parent))
        children = [] if is_shared or index >= MAX_NODES else _children(grammar, item)
        stack += [(child, index) for child in reversed(children)]
        if not children:
            own = words[item.start : item.end]
            text = " ".join(own if len(own) <= _MOST_WORDS else (*own[:3], "…", *own[-2:]))
            kind, is_remote = "terminal" if own else "empty", bool(item.children)
            drawn.append(Drawn(kind, text or EPSILON, depth + 1, index, is_remote=is_remote))
    return drawn


def _children(grammar: Grammar, node: Node) -> list[Node | str]:
    """Each helper of an EBNF group is replaced by its own."""
    found: list[Node | str] = []
    stack: list[Node | str] = [node]
    while stack:
        item = stack.pop()
        if isinstance(item, Node) and (
            item is node or grammar.productions[item.production].lhs in grammar.helpers
        ):
            subtrees = iter(item.children)
            stack += [c if isinstance(c, str) else next(subtrees) for c in item.tree.children][::-1]
        else:
            found.append(item)
    return found
