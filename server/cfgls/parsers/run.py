"""What a tool's parser makes of one text."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

# The kind of the token after the last.
END_OF_INPUT = "(end of input)"

# Real text, or the kinds of its tokens.
Input: TypeAlias = str | tuple[str, ...]


class Token(NamedTuple):
    # The tool's name for it, or its literal in quotes if it has no name.
    kind: str
    text: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)


class Node:
    """A tree can be as deep as its text is long, so walk it without recursion."""

    __slots__ = ("children", "label", "name")

    def __init__(self, name: str, children: list[Node | Token | None], label: str = "") -> None:
        self.name = name
        # None is Lark's placeholder for an option that is absent.
        self.children = children
        # ANTLR's `# Label` of the alternative.
        self.label = label


class Phrase(NamedTuple):
    """The part of a text that a node covers. An empty one has no place."""

    name: str
    start: int
    end: int


class Rejection(NamedTuple):
    offset: int
    # The text that the parser or its lexer stopped at. Empty at the end of the input.
    found: str
    expected: tuple[str, ...]
    # What is wrong, if it is not that the token was unexpected.
    cause: str = ""


class Run(NamedTuple):
    text: str
    # Those that reach the parser, as far as they are known.
    tokens: Sequence[Token]
    rejection: Rejection | None = None
    # With a node for each use of a rule, and with every token.
    derivation: Node | None = None
    # The one that the user's code gets.
    tree: Node | None = None
    # All else that reaches the user's code, in order: labels, and actions with the values that they read.
    events: Sequence[object] = ()
    # On the way, the parser settled a conflict by its default and not by anything that the author declared.
    used_default: bool = False
    # Why the tool's answer could be another, or what else the user should know.
    caveats: tuple[str, ...] = ()
    # It accepted the first part of the text, and left the rest unread.
    stops_early: bool = False

    @property
    def accepted(self) -> bool:
        return self.rejection is None

    @property
    def result(self) -> Node | Token | None:
        """The tree, less the nameless node that holds what Lark's `?start` passes up."""
        return self.tree if not self.tree or self.tree.name else self.tree.children[0]

    @property
    def is_whole(self) -> bool:
        return self.accepted and not self.stops_early


def spaced(kinds: Sequence[str]) -> tuple[str, list[Token]]:
    """A text and its tokens, for an input that is given by the kinds of its tokens."""
    tokens, start = [], 0
    for kind in kinds:
        # A literal reads better without its quotes, unless it has a space or an escape.
        text = kind[1:-1] if re.fullmatch(r"'[^\s\\]+'", kind) else kind
        tokens.append(Token(kind, text, start))
        start += len(text) + 1
    return " ".join(token.text for token in tokens), tokens


def preorder(tree: Node) -> Iterator[Node | Token | None]:
    pending: list[Node | Token | None] = [tree]
    while pending:
        part = pending.pop()
        yield part
        if isinstance(part, Node):
            pending += reversed(part.children)


def leaves(tree: Node) -> list[Token]:
    tokens: list[Token] = []
    pending: list[Node | Token | None] = [tree]
    while pending:
        part = pending.pop()
        if isinstance(part, Node):
            pending += part.children
        elif part:
            tokens.append(part)
    return tokens[::-1]


def phrases(tree: Node) -> list[Phrase]:
    """Of the nodes that cover some text, each after those below it."""
    covered: dict[int, Phrase] = {}
    for node in reversed([part for part in preorder(tree) if isinstance(part, Node)]):
        parts = (child if isinstance(child, Token) else covered.get(id(child)) for child in node.children)
        if filled := [part for part in parts if part and part.end > part.start]:
            covered[id(node)] = Phrase(node.name, filled[0].start, filled[-1].end)
    return list(covered.values())


def crossing(one: Node, other: Node) -> tuple[Phrase, Phrase] | None:
    """A phrase of each tree such that they overlap and neither holds the other, the shortest such."""
    ours, theirs = ({phrase[1:]: phrase for phrase in phrases(tree)} for tree in (one, other))
    pairs = (
        (ours[a], theirs[b])
        for a in ours.keys() - theirs.keys()
        for b in theirs.keys() - ours.keys()
        if a[0] < b[0] < a[1] < b[1] or b[0] < a[0] < b[1] < a[1]
    )
    return min(pairs, key=lambda pair: (sum(each.end - each.start for each in pair), pair), default=None)


def shape(tree: Node, rename: Callable[[str], str] = str) -> list[object]:
    """Equal for equal trees of the same tokens."""
    return [
        (rename(part.name), part.label, len(part.children))
        if isinstance(part, Node)
        else part and rename(part.kind)
        for part in preorder(tree)
    ]
