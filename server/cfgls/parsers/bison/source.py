"""What a `.y` file says besides its symbols: actions, the types of values, and how GLR chooses."""

from __future__ import annotations

import re
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from cfgls.grammar.wording import as_code
from cfgls.syntax.document import Document
from cfgls.syntax.exact.building import Node, leaves, span_of, subtrees
from cfgls.syntax.exact.code import COMMENTS, STRINGS
from cfgls.syntax.exact.format import ExactFormat
from cfgls.syntax.text.lines import Span

_REFERENCE = re.compile(
    rf"{COMMENTS}|{STRINGS}|(?P<sigil>[$@])(?P<type><[^<>]*>)?(?P<target>\$|-?\d+|\[[\w.-]+\]|[A-Za-z_]\w*)"
)
_TYPING = ("%token", "%term", "%type", "%nterm", "%left", "%right", "%nonassoc", "%binary", "%precedence")


class Reference(NamedTuple):
    """`$2`, `@name` or `$<type>$` in an action."""

    text: str
    # The symbol's number in the alternative. None for the action's own result, and for a name that is none.
    position: int | None
    is_known: bool
    span: Span

    @property
    def is_result(self) -> bool:
        return self.is_known and self.position is None


class Action(NamedTuple):
    # Its words, with each reference cut down to its `$` or `@`, so that equal code is equal wherever it is.
    code: str
    references: tuple[Reference, ...]
    # How many symbols stand before it.
    depth: int
    is_predicate: bool
    has_type: bool


class Alternative(NamedTuple):
    # As they are written. A mid-rule action is a symbol with no name.
    symbols: tuple[str, ...]
    # By their depth.
    actions: dict[int, Action]
    dprec: int
    has_merge: bool
    # What Bison does not allow in it, if anything.
    fault: str
    # Where the text of its rule starts. The spans of references count from there.
    offset: int = 0


class Source:
    def __init__(self, document: Document) -> None:
        self.alternatives: dict[str, list[Alternative]] = {}
        # The symbols whose values have a declared type.
        self.typed: set[str] = set()
        # The names for token 0, which is the end of the input.
        self.ends = {"YYEOF"}
        self.has_union = False
        for block in document.blocks:
            name, alternatives, words = _statement(document.format, block.text)
            if alternatives:
                placed = (each._replace(offset=document.offset(block)) for each in alternatives)
                self.alternatives.setdefault(name, []).extend(placed)
            elif words:
                self._declare(words)

    def _declare(self, words: tuple[str, ...]) -> None:
        directive = words[0].replace("_", "-")
        self.has_union |= directive == "%union"
        if directive in _TYPING:
            first_type = next((at for at, word in enumerate(words) if word[0] == "<"), len(words))
            self.typed.update(word for word in words[first_type:] if word[0] != "<")
            self.ends.update(name for name, number in pairwise(words) if re.fullmatch("0[xX]?0*", number))


@lru_cache(8192)
def _statement(format: ExactFormat, text: str) -> tuple[str, tuple[Alternative, ...], tuple[str, ...]]:
    """A rule's name and alternatives, or else the words of a declaration."""
    node = format.tree(text)
    if node is None:
        return "", (), ()
    if node.data != "rule":
        return "", (), tuple(map(str, leaves(node)))
    name, parts = str(node.children[0]), subtrees(node)
    result = str(parts[0].children[1]) if parts[0].data == "reference" else name
    return name, tuple(_alternative(part, result, text) for part in subtrees(parts[-1])), ()


def _alternative(node: Node, result: str, text: str) -> Alternative:
    symbols, names, codes, settings = list[str](), list[str](), dict[int, Node](), dict[str, str]()
    for part in subtrees(node):
        first = str(part.children[0])
        if part.data == "action" or (part.data == "symbol" and first != "%empty"):
            if part.data == "action":
                codes[len(symbols)] = part
            symbols.append(first if part.data == "symbol" else "")
            names.append(symbols[-1])
        elif part.data == "reference" and names:
            names[-1] = str(part.children[1])
        elif part.data == "setting":
            settings[first] = str(part.children[1])
    if symbols[-1:] == [""]:
        symbols.pop()
    actions = {
        depth: _action(code, [result if depth == len(symbols) else names[depth], *names[:depth]], text)
        for depth, code in codes.items()
    }
    dprec = settings.get("%dprec", "0")
    rank = int(dprec, 16 if "x" in dprec.lower() else 10)
    return Alternative(tuple(symbols), actions, rank, "%merge" in settings, _fault(node, symbols))


def _fault(node: Node, symbols: list[str]) -> str:
    words = [str(part.children[0]) for part in subtrees(node)]
    for directive in ("%prec", "%dprec", "%merge", "%empty"):
        if words.count(directive) > 1:
            return f"{as_code(directive)} twice"
    return "%empty beside symbols" if "%empty" in words and symbols else ""


def _action(node: Node, names: list[str], text: str) -> Action:
    """`names` has that of the result, and then those of the symbols before the action."""
    start, end = span_of(node.children[-1])
    references: list[Reference] = []

    def cut(found: re.Match[str]) -> str:
        if not found["sigil"]:
            return found[0] if found[0][0] in "'\"" else " "
        target, span = found["target"].strip("[]"), Span(*found.span()).shifted(start)
        if re.fullmatch(r"-?\d+", target):
            references.append(Reference(found[0], int(target), True, span))
        else:
            is_named = names.count(target) == 1
            position = names.index(target) if is_named else 0
            references.append(Reference(found[0], position or None, is_named or target == "$", span))
        return found["sigil"] + (found["type"] or "") + ("$" if references[-1].is_result else "")

    code = " ".join(_REFERENCE.sub(cut, text[start:end]).split())
    first = str(node.children[0])
    return Action(code, tuple(references), len(names) - 1, first == "%?", first[0] == "<")
