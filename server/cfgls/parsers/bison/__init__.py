"""Bison: an LR table, with its conflicts settled by precedence."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING

from cfgls.analysis.graphs import reachable
from cfgls.parsers.engine import Build
from cfgls.parsers.parser import Parser

if TYPE_CHECKING:
    from cfgls.parsers.bison.source import Source


class BisonParser(Parser):
    usual_kind = "bottom-up"
    has_trees = True
    declares_precedence = True

    @cached_property
    def _source(self) -> Source:
        from cfgls.parsers.bison.source import Source

        return Source(self.document)

    def _build(self) -> Build:
        from cfgls.parsers.bison.engine import BisonEngine
        from cfgls.parsers.bison.errors import errors_in

        if errors := list(errors_in(self.document, self._source)):
            return Build(errors=errors)
        return Build([BisonEngine(self._source, self.document.grammar, self.merges_states)])

    @property
    def merges_states(self) -> bool:
        """IELR and canonical LR do not, where that matters."""
        return not any(
            words[:1] == ("lr.type",) and "lalr" not in "".join(words)
            for _, words, _ in self.document.declarations("define")
        )

    def held_rules(self) -> Mapping[str, str]:
        """A rule with no action passes on the value of its first symbol."""
        rules = self.facts.rules
        below_actions = reachable(
            {name: rule.symbols for name, rule in rules.items()}, self.document.with_actions
        )
        return {name: f"actions may use the value of {name}" for name in below_actions & rules.keys()}
