"""Renaming a rule or a terminal."""

from __future__ import annotations

from cfgls.checks.finding import TextChange
from cfgls.fixing.guard import guard_of
from cfgls.fixing.safety_net import apply_change
from cfgls.fixing.withheld import Withheld
from cfgls.grammar.wording import as_code
from cfgls.rewrites.draft import Declined
from cfgls.syntax.locate import occurrences
from cfgls.syntax.renaming import renamed, renamed_rules, renaming_edits
from cfgls.syntax.text.lines import Edit
from cfgls.workspace.caveats import settling
from cfgls.workspace.snapshot import Snapshot


def rename(snapshot: Snapshot, old: str, text: str) -> list[Edit]:
    """Raises `Declined` for a name that collides with a symbol, or that the notation does not allow."""
    document, facts = snapshot.document, snapshot.facts
    if document.ban:
        raise Declined(f"Nothing is renamed, since {document.ban}")
    if old in guard_of(snapshot):
        raise Declined(
            f"{as_code(old)} may stand in a rule whose reading is in doubt: {settling(document.doubts[0])}"
        )
    tool, vocabulary = snapshot.parser.tool, document.rules.vocabulary
    # In a tool's own format, the reader knows where an action names a symbol.
    if not tool and (
        acting := facts.in_order(
            document.with_actions.keys() & {old, *facts.users.get(old, ())} & facts.rules.keys()
        )
    ):
        raise Declined(f"The actions of {as_code(acting[0])} may mention {as_code(old)}")
    found = list(occurrences(document, old))
    # A level of precedence declares a token too.
    is_declared_here = (
        any(own.defines for own in found) or old in vocabulary.aliases or document.rules.precedence.level(old)
    )
    if old in document.links.foreign or (old in (vocabulary.declared or ()) and not is_declared_here):
        raise Declined(f"{as_code(old)} is defined in another file, or by {tool} itself")
    if tool and old == document.links.start and not any(own.key == "start" for own in document.directives):
        raise Declined(f"{tool} starts at the rule named {as_code(old)}")
    illegal = Declined(f"{as_code(text.strip())} is not a legal name in this file's notation")
    if not (legal := snapshot.style.symbol(text.strip(), old)):
        raise illegal
    new, text = legal
    rules = document.rules
    if new != old and (new in facts.users or new in document.homes or new in rules.mentioned):
        raise Declined(
            f"{as_code(text)} is already a {'rule' if new in document.homes else 'symbol'} of this grammar"
        )

    start = renamed(rules.start, old, new)
    change = TextChange(
        renaming_edits(document, old, text), renamed_rules(document, old, new), start, (old, new)
    )
    try:
        return apply_change(snapshot, change).edits
    except (Withheld, Declined) as error:
        raise Declined(f"{illegal}: {error}") from error
