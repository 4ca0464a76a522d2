"""A `.g4` file's tokens and imported rules, from the files that it names."""

from __future__ import annotations

import os
from collections.abc import Sequence

from cfgls.grammar.rules import Rule
from cfgls.grammar.symbols import Alternative, Quoted
from cfgls.grammar.vocabulary import Vocabulary
from cfgls.syntax.blocks import Block
from cfgls.syntax.exact.format import pinned_start
from cfgls.syntax.exact.imports import Declared, imported
from cfgls.syntax.format import Format
from cfgls.syntax.links import Links
from cfgls.syntax.outline import Outline
from cfgls.syntax.text.lines import Span

# No file declares this, so a vocabulary that has it lacks a file.
_ANY = "Any?"


def links(outline: Outline, blocks: Sequence[Block], format: Format) -> Links:
    """What the file itself defines wins over an import, and an earlier import over a later one."""
    folder = os.path.dirname(outline.source.path)
    declared = {"EOF", *(name for _, names, _ in outline.declarations("token") for name in names)}
    definitions: dict[str, tuple[Alternative, ...]] = {}
    foreign: dict[str, tuple[Rule, Span]] = {}
    missing = set()
    for key, names, span in outline.declarations("import", "lexer"):
        for name in names:
            if not (other := imported(os.path.join(folder, f"{name}.g4"), format)):
                missing.add(key)
                continue
            known = other.rules.vocabulary
            missing |= {key} if other.problems or _ANY in (known.declared or ()) else set()
            declared |= {token for token in known.definitions if token in (known.declared or ())}
            declared |= {token for _, tokens, _ in other.declarations("token") for token in tokens}
            definitions = {**known.definitions, **definitions}
            rules = other.rules.rules.items() if key == "import" else ()
            foreign = {own: (rule, span) for own, rule in rules if own not in outline.homes} | foreign
    definitions |= {own.name: own.alternatives for block in blocks for own in block.definitions}
    sole = {
        name: own[0][0]
        for name, own in definitions.items()
        if len(own) == len(own[0]) == 1 and name in declared
    }
    # A parser grammar with no lexer named gets its tokens from one that imports it.
    is_part = any(words == ("parser",) for _, words, _ in outline.declarations("grammar")) and not any(
        outline.declarations("lexer")
    )

    def is_open(name: str) -> bool:
        return "import" in missing or (is_part and name != _ANY) or (name[0].isupper() and bool(missing))

    used = (
        {symbol for rule in outline.own_rules.values() for symbol in rule.symbols} if is_open("x") else set()
    )
    vocabulary = Vocabulary(
        Declared(declared, is_open),
        aliases={text: name for name, text in reversed(sole.items()) if isinstance(text, Quoted)},
        definitions=definitions,
        reserves_keywords=True,
        end="EOF",
        unread=frozenset(name for name in used - outline.homes.keys() - foreign.keys() if name[0].islower()),
    )
    return Links(vocabulary, foreign, pinned_start(outline), has_any_entry=True)
