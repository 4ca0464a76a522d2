"""Two trees of one phrase as two lines of text that differ.

[id + id] + id
id + [id + id]
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from cfgls.analysis.ambiguity.nodes import Node, below
from cfgls.grammar.bnf import Grammar
from cfgls.grammar.symbols import EPSILON

# Longer readings with rule names show only the outermost differences.
MAX_LABELS = 3


def readings(grammar: Grammar, terminals: Sequence[str], one: Node, other: Node) -> tuple[str, str]:
    """The plainest bracketing that tells the trees apart. The nodes' spans index `terminals`."""

    def rule(node: Node) -> str:
        return grammar.show([grammar.productions[node.production].lhs])

    def alternative(node: Node) -> str:
        siblings = grammar.rules[grammar.productions[node.production].lhs]
        return f"{rule(node)}#{siblings.index(node.production) + 1}"

    def write(root: Node, marked: set[Node], label: Callable[[Node], str]) -> str:
        return _write(grammar, terminals, root, marked, label)

    first, second = below(one), below(other)
    groups = _own_groups(first, second), _own_groups(second, first)
    if all(groups):
        pair = write(one, groups[0], lambda node: ""), write(other, groups[1], lambda node: "")
        if pair[0] != pair[1]:
            return pair
    own = _own_nodes(first, second), _own_nodes(second, first)
    for marks in (own[0][:MAX_LABELS], own[1][:MAX_LABELS]), (first[1:], second[1:]):
        pair = write(one, set(marks[0]), rule), write(other, set(marks[1]), rule)
        if pair[0] != pair[1]:
            return pair
    # Only duplicate alternatives get this far.
    if one.production != other.production:
        return write(one, {one}, alternative), write(other, {other}, alternative)
    return write(one, set(first), alternative), write(other, set(second), alternative)


def _own_groups(nodes: list[Node], others: list[Node]) -> set[Node]:
    """A node for each run of several terminals that only this tree keeps together."""
    shared = {(node.start, node.end) for node in others}
    spans = {(node.start, node.end): node for node in nodes if node.end - node.start > 1}
    return {node for span, node in spans.items() if span not in shared}


def _own_nodes(nodes: list[Node], others: list[Node]) -> list[Node]:
    """The nodes under the root that the other tree lacks there, outermost first."""
    shared = {node.place for node in others[1:]}
    return [node for node in nodes[1:] if node.place not in shared]


def _write(
    grammar: Grammar, terminals: Sequence[str], root: Node, marked: set[Node], label: Callable[[Node], str]
) -> str:
    parts: list[str] = []
    position = root.start
    work = [(root, True)]
    while work:
        node, entering = work.pop()
        upto = node.start if entering else node.end
        parts += [word(grammar, terminal) + " " for terminal in terminals[position:upto]]
        position = upto
        if entering:
            if node in marked:
                parts.append(f"[{label(node)} " if label(node) else "[")
            work.append((node, False))
            work += [(child, True) for child in reversed(node.children)]
        elif node in marked:
            if parts[-1] == f"[{label(node)} " and node.start == node.end:
                parts.append(EPSILON + " ")
            parts[-1] = parts[-1][:-1] + "] "
    return "".join(parts)[:-1] or EPSILON


def word(grammar: Grammar, terminal: str) -> str:
    """The terminal without its quotes, unless that could be misread."""
    text = grammar.text(terminal)
    return text if text.split() == [text] and "[" not in text and "]" not in text else terminal


def words(grammar: Grammar, terminals: Sequence[str]) -> str:
    return " ".join(word(grammar, terminal) for terminal in terminals)
