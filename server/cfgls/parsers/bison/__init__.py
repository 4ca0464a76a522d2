"""Bison: an LR table, with its conflicts settled by precedence."""

from __future__ import annotations

import re
from collections.abc import Mapping

from cfgls.analysis.graphs import reachable
from cfgls.grammar.wording import as_code
from cfgls.parsers.engine import Build
from cfgls.parsers.parser import Parser

# `$0` and `$-1`, which read the stack below an alternative's own symbols.
_READS_BELOW = re.compile(r"[$@](?:<[^<>]*>)?(?:0|-\d)")


class BisonParser(Parser):
    usual_kind = "bottom-up"
    has_trees = True
    declares_precedence = True

    def _build(self) -> Build:
        from cfgls.parsers.bison.engine import BisonEngine
        from cfgls.parsers.bison.errors import errors_in
        from cfgls.parsers.bison.source import Source

        source = Source(self.document)
        if errors := list(errors_in(self.document, source)):
            return Build(errors=errors)
        return Build([BisonEngine(source, self.document.grammar, self.merges_states, self.is_generalized)])

    @property
    def shifts_by_default(self) -> bool:
        return True

    @property
    def is_generalized(self) -> bool:
        settings = self.document.declarations("glr-parser", "skeleton")
        return any(key == "glr-parser" or "glr" in "".join(words) for key, words, _ in settings)

    @property
    def merges_states(self) -> bool:
        """IELR and canonical LR do not, where that matters."""
        return not any(
            words[:1] == ("lr.type",) and "lalr" not in "".join(words)
            for _, words, _ in self.document.declarations("define")
        )

    def held_rules(self) -> Mapping[str, str]:
        """A rule with no action passes on the value of its first symbol."""
        rules, acting = self.facts.rules, self.document.with_actions
        if self.is_generalized:
            return dict.fromkeys(rules, "a conflict is no fault under GLR, whose choices could not be kept")
        uses = {name: rule.symbols for name, rule in rules.items()}
        held = {
            name: f"actions may use the value of {as_code(name)}"
            for name in reachable(uses, acting) & rules.keys()
        }
        for reader in (
            name for name in acting if any(_READS_BELOW.search(b.text) for b in self.document.homes[name])
        ):
            above = reachable({name: self.facts.users.get(name, ()) for name in rules}, [reader])
            reason = f"an action of {as_code(reader)} reads the symbols that stand before it"
            held = dict.fromkeys(reachable(uses, above) & rules.keys(), reason) | held
        return held
