"""What a verdict on a document rests on: doubts, unreadable text and a start symbol that may be wrong."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property

from cfgls.analysis.structure.facts import Facts
from cfgls.checks.symbols.useless_rules import likelier_start
from cfgls.grammar.wording import as_code, listed_code
from cfgls.syntax.document import Document
from cfgls.syntax.reading import Doubt


def settling(doubt: Doubt) -> str:
    """How to settle a doubt."""
    options = (doubt.kept, *doubt.others[:1])
    return "pin " + " or ".join(as_code(f"# cfgls: {option.pins}") for option in options)


class Caveats:
    def __init__(self, document: Document, facts: Facts) -> None:
        self.document, self.facts = document, facts

    @cached_property
    def doubtful(self) -> Mapping[str, tuple[str, Doubt]]:
        """Each rule that is in doubt or leads to one that is, with that rule and its doubt."""
        found = {name: (name, doubt) for name, doubt in self.document.in_doubt.items()}
        work = list(found)
        for name in work:
            for user in self.facts.in_order(self.facts.users.get(name, ())):
                if user not in found:
                    found[user] = found[name]
                    work.append(user)
        return found

    @cached_property
    def unsure(self) -> str:
        """Why the rules that were read may not be the author's, if so."""
        reasons = ["part of the file cannot be read"] * bool(self.document.problems)
        if unread := sorted(self.document.rules.vocabulary.unread):
            reasons.append(f"the imported {listed_code(unread, 3)} could not be read")
        if names := self.document.in_order(self.document.in_doubt):
            reasons.append(f"the reading of {listed_code(names, 3)} is in doubt")
        return " and ".join(reasons)

    @property
    def derives_nothing(self) -> bool:
        start = self.document.rules.start
        return start in self.facts.unproductive or not self.document.homes

    @cached_property
    def text(self) -> str:
        """What every verdict on the whole grammar must be shown with, if anything."""
        reasons = [self.unsure, "the grammar derives no sentence" * self.derives_nothing]
        if other := likelier_start(self.facts):
            reasons.append(
                f"the start symbol is {as_code(self.document.rules.start)}, "
                f"though {as_code(other.name)} may be meant"
            )
        return ", and ".join(filter(None, reasons))
