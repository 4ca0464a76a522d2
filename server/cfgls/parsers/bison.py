"""Bison: an LR table, with its conflicts settled by precedence."""

from __future__ import annotations

from collections.abc import Mapping

from cfgls.analysis.graphs import reachable
from cfgls.parsers.parser import Parser


class BisonParser(Parser):
    usual_kind = "bottom-up"
    has_trees = True
    declares_precedence = True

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
