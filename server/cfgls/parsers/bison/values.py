"""From the stack of an accepted text to its tree, and to the actions that ran with the values that they read.

No C is run. A value is a number that stands for how it was made, so equal numbers are equal values.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from cfgls.grammar.bnf import Grammar
from cfgls.grammar.wording import as_code
from cfgls.parsers.bison.source import Action, Alternative, Source
from cfgls.parsers.bison.stacks import Entry
from cfgls.parsers.run import Node, Token

# An action that begins so does not read the value that Bison gives `$$` beforehand.
_ASSIGNS = re.compile(r"(?:(?!\$(?:<[^<>]*>)?\$|\b(?:if|for|while|switch)\b).)*\$(?:<[^<>]*>)?\$ ?=(?!=)")


class Ambiguous(Exception):
    """A GLR parser has two trees for a phrase, and nothing to choose by."""

    def __init__(self, rule: str, first: int, end: int) -> None:
        self.rule, self.first, self.end = rule, first, end


class Evaluation:
    def __init__(self, grammar: Grammar, source: Source, tokens: Sequence[Token]) -> None:
        self._grammar, self._source, self._tokens = grammar, source, tokens
        self._values: dict[Entry, int] = {}
        self.events: list[tuple[object, ...]] = []
        self.caveats: set[str] = set()

    def tree(self, top: Entry) -> Node:
        """Raises `Ambiguous`."""
        nodes: dict[Entry, Node | Token] = {}
        pending: list[tuple[Entry, tuple[int, list[Entry]] | None]] = [(top, None)]
        begun: set[Entry] = set()
        while pending:
            entry, way = pending.pop()
            if not entry.ways:
                self._values[entry] = entry.end
                if entry.end <= len(self._tokens):
                    nodes[entry] = self._tokens[entry.end - 1]
            elif way is None:
                way = self._chosen(entry, is_cyclic=entry in begun)
                begun.add(entry)
                pending += [(entry, way), *((child, None) for child in reversed(way[1]))]
            else:
                production, children = way
                self._reduce(entry, production, children)
                name = self._grammar.productions[production].lhs
                if name not in self._grammar.helpers:
                    nodes[entry] = Node(name, [nodes[child] for child in children if child in nodes])
        root = nodes[top]
        assert isinstance(root, Node)
        return root

    def _alternative(self, production: int) -> Alternative:
        rule, path = self._grammar.origins[production]
        return self._source.alternatives[rule][path[0]]

    def _chosen(self, entry: Entry, is_cyclic: bool) -> tuple[int, list[Entry]]:
        ways = sorted(entry.ways, key=lambda way: -self._alternative(way[0]).dprec)
        if len(ways) > 1:
            rule = self._grammar.origins[ways[0][0]].rule
            rivals = [self._alternative(production) for production, _ in ways]
            is_ranked = all(rival.dprec for rival in rivals) and rivals[0].dprec > rivals[1].dprec
            if is_cyclic or not (is_ranked or (rivals[0].has_merge and rivals[1].has_merge)):
                raise Ambiguous(rule, *self._span(entry))
            if not is_ranked:
                self.caveats.add(f"`%merge` joins several trees of {as_code(rule)}, of which this is one")
        return ways[0]

    def _reduce(self, entry: Entry, production: int, children: list[Entry]) -> None:
        alternative, path = self._alternative(production), self._grammar.origins[production].path
        action = alternative.actions.get(path[1] if len(path) > 1 else len(children))
        value = self._values[children[0]] if children else 0
        if action:
            read = self._read(action, children[-1] if children else entry.below)
            self.events.append((action.code, *self._span(entry), *read))
            if any(each.is_result and each.text[0] == "$" for each in action.references):
                value = hash((self.events[-1], 0 if _ASSIGNS.match(action.code) else value))
            if action.is_predicate:
                self.caveats.add(
                    f"the predicate in {as_code(self._grammar.origins[production].rule)} was taken as true"
                )
            elif re.search(r"\bYY(?:ERROR|ABORT|ACCEPT|BACKUP)\b|\byyclearin\b", action.code):
                self.caveats.add("an action that can steer the parser was not run")
        self._values[entry] = value

    def _read(self, action: Action, top: Entry | None) -> list[object]:
        """`$0` and below are on the stack under the rule's own symbols."""
        read: list[object] = []
        for reference in (each for each in action.references if not each.is_result):
            entry = top
            for _ in range(action.depth - (reference.position or 0)):
                entry = entry.below if entry else None
            if entry and reference.text[0] == "@":
                read.append(self._span(entry))
            else:
                read.append(self._values.get(entry) if entry else None)
        return read

    @staticmethod
    def _span(entry: Entry) -> tuple[int, int]:
        return entry.below.end if entry.below else 0, entry.end
