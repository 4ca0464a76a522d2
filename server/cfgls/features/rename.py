"""Renaming a rule or a terminal."""

from __future__ import annotations

import re

from cfgls.fixing.guard import settling
from cfgls.fixing.safety_net import Withheld, read_back
from cfgls.grammar.symbols import Alternative, Instance, Matching, mapped
from cfgls.rewrites.draft import Declined
from cfgls.syntax.locate import occurrences
from cfgls.syntax.text.lines import Edit
from cfgls.workspace.snapshot import Snapshot

_WORD = re.compile(r"'(?:\\.|[^'\\])*'|\w+")


def rename(snapshot: Snapshot, old: str, text: str) -> list[Edit]:
    """Raises `Declined` for a name that collides with a symbol, or that the notation does not allow."""
    document, facts = snapshot.document, snapshot.facts
    if document.ban:
        raise Declined(f"Nothing is renamed, since {document.ban}")
    if old in snapshot.guard:
        raise Declined(f"{old} may stand in a rule whose reading is in doubt: {settling(document.doubts[0])}")
    tool, vocabulary = snapshot.tool.name, document.rules.vocabulary
    # In a tool's own format, the reader knows where an action names a symbol.
    if not tool and (
        acting := facts.in_order(
            document.with_actions.keys() & {old, *facts.users.get(old, ())} & facts.rules.keys()
        )
    ):
        raise Declined(f"The actions of {acting[0]} may mention {old}")
    found = list(occurrences(document, old))
    # A level of precedence declares a token too.
    is_declared_here = (
        any(own.defines for own in found) or old in vocabulary.aliases or document.rules.precedence.level(old)
    )
    if old in document.links.foreign or (old in (vocabulary.declared or ()) and not is_declared_here):
        raise Declined(f"{old} is defined in another file, or by {tool} itself")
    if tool and old == document.links.start and not any(own.key == "start" for own in document.directives):
        raise Declined(f"{tool} starts at the rule named {old}")
    illegal = Declined(f"`{text.strip()}` is not a legal name in this file's notation")
    if not (legal := snapshot.style.symbol(text.strip(), old)):
        raise illegal
    new, text = legal
    rules = document.rules
    if new != old and (new in facts.users or new in document.homes or new in rules.mentioned):
        raise Declined(
            f"`{text}` is already a {'rule' if new in document.homes else 'symbol'} of this grammar"
        )

    def renamed(symbol: str) -> str:
        if isinstance(symbol, Instance):
            return Instance(renamed(symbol.template), tuple(map(renamed, symbol.arguments)))
        if isinstance(symbol, Matching) and symbol.regex is None:
            # A set of tokens, as in `~(A | 'A')`.
            return Matching(_WORD.sub(lambda word: renamed(word[0]), symbol), None)
        return new if symbol == old else symbol

    own = document.own_rules
    affected = {
        old,
        *(user for symbol in facts.users if renamed(symbol) != symbol for user in facts.users[symbol]),
    }
    changed: dict[str, list[Alternative]] = {old: []} if old in own else {}
    for name in affected & own.keys():
        changed[renamed(name)] = list(mapped(own[name].alternatives, renamed))
    edits = sorted(Edit(*each.span, text) for each in found)
    edits += [
        Edit(span.end - len(old), span.end, text)
        for key, value, span in document.directives
        if (key, value) == ("start", old)
    ]
    try:
        edits, _ = read_back(snapshot, sorted(edits), changed, renamed(rules.start), keeps_actions=not tool)
    except (Withheld, Declined) as error:
        raise Declined(f"{illegal}: {error}") from error
    return edits
