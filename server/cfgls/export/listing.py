"""What the formats of parser generators have in common."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from cfgls.analysis.lexical.character_classes import regexes
from cfgls.analysis.sets import productive
from cfgls.export.errors import ExportError
from cfgls.export.names import Names, token_name
from cfgls.grammar.bnf import Grammar
from cfgls.grammar.symbols import spelling


def require_start(grammar: Grammar) -> None:
    if not grammar.productions:
        raise ExportError("the grammar has no rules")
    if grammar.start not in grammar.rules:
        raise ExportError(f"the start symbol {grammar.start} has no rule")


def require_sentence(grammar: Grammar, tool: str) -> None:
    require_start(grammar)
    if grammar.start not in productive(grammar):
        raise ExportError(f"the start symbol {grammar.start} derives no sentence, which {tool} refuses")


def rule_bodies(grammar: Grammar, written: Mapping[str, str]) -> Iterator[tuple[str, list[str]]]:
    """Each rule, with its alternatives in the tool's symbols."""
    for rule, indexes in grammar.rules.items():
        yield rule, [" ".join(written[symbol] for symbol in grammar.productions[i].rhs) for i in indexes]


def origin_note(grammar: Grammar, rule: str, name: str) -> list[str]:
    """A comment line that says what a helper or a renamed rule is in the source."""
    if rule not in grammar.helpers and rule.strip("<>").lower() == name.lower():
        return []
    return [comment(grammar.show([rule]))]


def comment(text: str) -> str:
    shown = "".join(c if c.isprintable() else " " for c in text[:100])
    # A final backslash could join the next line to the comment.
    return "// " + shown + ("..." if len(text) > 100 else "." if text.endswith("\\") else "")


def named_words(grammar: Grammar, names: Names) -> Mapping[str, str]:
    """Token names by text, for bare words such as `id`: the author will want to define those."""
    bare = (terminal for terminal in grammar.terminals if terminal not in grammar.texts)
    return names.assign((terminal for terminal in bare if terminal.isidentifier()), token_name)


def caseless(grammar: Grammar) -> set[str]:
    """The terminals that are a string in any case, as Lark's `"select"i` is."""
    named = {name for alias, name in grammar.vocabulary.aliases.items() if spelling(alias).endswith('"i')}
    return {terminal for terminal in grammar.texts if terminal.endswith('"i') or terminal in named}


def skipped_space(grammar: Grammar) -> str:
    """The white space that a lexer can drop, because no terminal starts with it."""
    if grammar.vocabulary.is_scannerless:
        return ""
    starts = {grammar.text(terminal)[:1] for terminal in grammar.terminals}
    return "".join(
        space for space in " \t\r\n" if space not in starts and not _fits_a_pattern(grammar, space)
    )


def _fits_a_pattern(grammar: Grammar, space: str) -> bool:
    return any(regex.fullmatch(space) for own, regex in regexes(grammar).items() if own in grammar.patterns)


def require_text(grammar: Grammar, tool: str) -> None:
    for terminal in grammar.terminals:
        if not grammar.text(terminal):
            raise ExportError(f"{tool} has no empty terminal such as {terminal}")
