"""Lines that belong to no rule: headings and lists of symbols, or else errors."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property

from cfgls.grammar.symbols import text_of
from cfgls.syntax.blocks import Block
from cfgls.syntax.cfg.patterns import ARROW_LIKE
from cfgls.syntax.cfg.splitting import is_ruler
from cfgls.syntax.format import Strays
from cfgls.syntax.outline import Outline
from cfgls.syntax.text.lines import Span
from cfgls.syntax.tokens import ERROR

_RULE_LIKE = re.compile(r"\||->|→|::=|^\s*%|/\*|\(\*")
_MISTYPED_ARROW = re.compile(rf"\S+\s*(?:<?{ARROW_LIKE}|\|)\s")
_COUNTS = re.compile(r"\d+(?:\s+\d+)*")
_LABELLED = re.compile(r"([^\W\d][\w -]*?|Σ)\s*[:=]\s*(.*)", re.DOTALL)
_LIST_LABEL = re.compile(
    r"(?i)termina|varia[bv]|token|symbol|alphabet|start|axiom|sigma|Σ|ini[tc]ial|produc|rules"
)
_DECORATED = re.compile(r"([-=*~_+])\1+ ?\w[\w ]* ?\1\1+")
_SHORT_HEADING = re.compile(r"(?:[A-Z][^\W\d]+|\d+\.)(?: [^\W\d]+){0,3}:?")
_COUNTED = "it counts its own rules or symbols"


def sort_out(outline: Outline, blocks: Sequence[Block]) -> Strays:
    judge = _Judge(outline)
    asides, continued, ban = set(), set(), ""
    listed = {}
    for block in blocks:
        index, code = outline.index(block), _code(block)
        if index < judge.first_rule and _COUNTS.fullmatch(code.splitlines()[0].strip()):
            asides.add(block)
            ban = _COUNTED
        elif judge.is_aside(index, code, block is blocks[0]):
            asides.add(block)
            if index < judge.first_rule and judge.is_list(code):
                listed[block] = judge.names_in(block, code)
        elif judge.may_continue(index, code):
            continued.add(outline.blocks[index - 1].statements[-1].name)
    return Strays(frozenset(asides), listed, frozenset(continued), ban)


def _code(block: Block) -> str:
    tokens = block.syntax.tokens
    # An unclosed comment has only its opener for a token.
    return block.text[tokens.spans[0][0] : tokens.spans[-1][1] if ERROR not in tokens.kinds else None].strip()


class _Judge:
    def __init__(self, outline: Outline) -> None:
        self.blocks, self.names, self.start = outline.blocks, outline.homes, outline.rules.start
        self._rules = outline.rules.rules
        first = next(iter(self.names.values()), None)
        self.first_rule = outline.index(first[0]) if first else len(self.blocks)
        self._asked = 0

    @cached_property
    def _symbols(self) -> set[str]:
        return set().union(*(rule.symbols for rule in self._rules.values()))

    def _is_used(self, word: str) -> bool:
        # While a rule's name is being typed there is one word to look up, which is not worth a set.
        self._asked += 1
        forms = (word, f'"{text_of(word)}"')
        if self._asked <= 2:
            return any(not rule.symbols.isdisjoint(forms) for rule in self._rules.values())
        return not self._symbols.isdisjoint(forms)

    def _is_known(self, word: str) -> bool:
        return word in self.names or self._is_used(word)

    def is_aside(self, index: int, code: str, is_first: bool) -> bool:
        if _RULE_LIKE.search(code):
            return False
        if index >= self.first_rule:
            return self._is_heading(index, code)
        return self.is_list(code) or self._is_heading(index, code) or (is_first and self._is_title(code))

    def _is_title(self, code: str) -> bool:
        """Prose, as opposed to a first rule that lacks its arrow."""
        words = code.split()[:12]
        has_names = len(words[0]) == 1 or any(word.rstrip(":=") in self.names for word in words)
        mistyped = has_names and _MISTYPED_ARROW.match(code)
        return not mistyped and sum(map(self._is_known, words)) * 2 <= len(words)

    def _is_heading(self, index: int, code: str) -> bool:
        if "\n" in code or index + 1 == len(self.blocks):
            return False
        below = self.blocks[index + 1]
        if _DECORATED.fullmatch(code):
            return True
        if is_ruler(below.text.splitlines()[0]):
            return self._is_title(code) or len(code.split()) == 1
        stands_apart = index <= self.first_rule or _ends_with_blank_line(self.blocks[index - 1])
        return (
            stands_apart
            and bool(below.statements and _SHORT_HEADING.fullmatch(code))
            and not any(map(self._is_known, code.rstrip(":").split()))
        )

    def is_list(self, code: str) -> bool:
        """The rules' names, the terminals or the start symbol, with a label such as `V = {…}` or without."""
        labelled = _LABELLED.fullmatch(code)
        if labelled and re.fullmatch(r"\{.*\}|\(.*,.*,.*\)", labelled[2].rstrip(" ,.;")):
            return labelled[1] not in self.names
        words = [word for word in re.split(r"\s*,\s*|\s+", labelled[2] if labelled else code) if word]
        names = [name for word in words for name in (word, f"<{word}>") if name in self.names]
        if len(words) == len(names) == 1:
            # Another start symbol than the one that is read must not pass in silence.
            return names == [self.start]
        if labelled and _LIST_LABEL.search(labelled[1]):
            return True
        if not words or len(set(words)) < len(words):
            return False
        if names:
            # `A B` could be a rule that lacks its arrow.
            return len(names) >= min(3, len(self.names)) and len(words) - len(names) <= (
                len(names) == len(self.names)
            )
        return sum(map(self._is_used, words)) * 2 > len(words) and not self._looks_like_a_name(words[0])

    def names_in(self, block: Block, code: str) -> list[tuple[str, Span]]:
        """In a list. `G = (V, T, P, S)` and `P = {…}` name sets, not rules."""
        labelled, offset = _LABELLED.fullmatch(code), block.text.index(code)
        if labelled and labelled[2].startswith("("):
            return []
        words = re.compile(r"<[^<>]+>|[^\s,{}]+").finditer(code, labelled.start(2) if labelled else 0)
        return [(word[0], Span(*word.span()).shifted(offset)) for word in words if word[0] in self.names]

    def _looks_like_a_name(self, word: str) -> bool:
        return look(word) == look(self.start)

    def may_continue(self, index: int, code: str) -> bool:
        """Whether a stray line can be the rest of the rule above it, wrapped without an indent."""
        if not index or not self.blocks[index - 1].statements:
            return False
        above, words = self.blocks[index - 1], code.split()
        if _ends_with_blank_line(above) and not self.blocks[index].text[0].isspace():
            return False
        if re.match(r"[^|'\"]*(?:->|→|::=)|%|/\*|\(\*", code):
            return False
        first = words[0]
        lacks_a_rule = first not in self.names and self._looks_like_a_name(first) and self._is_used(first)
        is_prose = len(words) > 2 and all(w.isalpha() and len(w) > 1 for w in words[:2]) and "|" not in code
        is_prose = is_prose and sum(map(self._is_known, words[:12])) * 4 <= len(words[:12])
        return not ((lacks_a_rule and len(words) > 1) or is_prose)


def _ends_with_blank_line(block: Block) -> bool:
    return bool(re.search(r"(?:\r\n|\r(?!\n)|\n)[ \t]*[\r\n]", block.text[len(block.text.rstrip()) :]))


def look(symbol: str) -> tuple[bool, bool, bool]:
    """Its case and its brackets, by which most files tell names from terminals."""
    return symbol[:1].isupper(), symbol[:1].islower(), symbol[:1] == "<"
