"""Renaming a rule or a terminal."""

from __future__ import annotations

from cfgls.grammar.symbols import Alternative, spelling
from cfgls.ide.safety import Withheld, read_back
from cfgls.ide.snapshot import Snapshot
from cfgls.rewrites.draft import Declined
from cfgls.rewrites.repetition import substituted
from cfgls.syntax.cfg.lexer import SYMBOL, lexer_for
from cfgls.syntax.locate import occurrences
from cfgls.syntax.text.lines import Edit


def rename(snapshot: Snapshot, old: str, text: str) -> list[Edit]:
    """Raises `Declined` for a name that collides with a symbol, or that the notation does not allow."""
    document, facts = snapshot.document, snapshot.facts
    text = text.strip()
    if old[0] == "<" and old[-1] == ">" and not text.startswith("<"):
        text = f"<{text}>"
    illegal = Declined(f"`{text}` is not a legal name in this file's notation")
    # Hyphens only come apart in a file whose names have none, which this rename changes.
    notation = document.notation
    tokens = lexer_for(notation._replace(joiners=notation.joiners + "-")).tokenize(f"S -> {text} S")
    if tokens.kinds[2:] != [SYMBOL, SYMBOL] or spelling(tokens.values[2]) != text:
        raise illegal
    new = tokens.values[2]
    rules = document.rules
    if new != old and (new in facts.users or new in document.homes or new in rules.mentioned):
        raise Declined(
            f"`{text}` is already a {'rule' if new in document.homes else 'symbol'} of this grammar"
        )
    affected = {old, *facts.users.get(old, ())} & facts.rules.keys()
    changed: dict[str, list[Alternative]] = {old: []} if old in facts.rules else {}
    for name in affected:
        changed[new if name == old else name] = substituted(
            facts.rules[name].alternatives, lambda s: (new if s == old else s,)
        )
    edits = [Edit(*found.span, text) for found in occurrences(document, old)]
    try:
        edits, after = read_back(snapshot, edits, changed, new if rules.start == old else rules.start)
    except Withheld as error:
        raise Declined(f"{illegal}: {error}") from error
    if snapshot.style.nltk and not after.style.loads_in_nltk:
        raise Declined(f"`{text}` is not a legal name in NLTK's format")
    return edits
