"""Finding one's way round a grammar: outline, folding and completion."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from cfgls.grammar.rules import Rule
from cfgls.grammar.symbols import show, spelling
from cfgls.grammar.wording import clipped
from cfgls.syntax.document import Document
from cfgls.syntax.locate import block_at, occurrence_at, occurrences, statements_in, statements_of
from cfgls.syntax.text.lines import Span
from cfgls.syntax.tokens import ACTION, COMMENT
from cfgls.workspace.snapshot import Snapshot

# The editor asks again as the word grows.
_MOST_COMPLETIONS = 500


class Entry(NamedTuple):
    name: str
    span: Span
    name_span: Span
    detail: str


class Fold(NamedTuple):
    first_line: int
    last_line: int
    is_comment: bool


class Completion(NamedTuple):
    text: str
    kind: Literal["rule", "terminal", "empty"]
    detail: str


class Completions(NamedTuple):
    # What has been typed so far, which a completion replaces.
    typed: Span
    items: list[Completion]
    complete: bool


def summary(rule: Rule) -> str:
    return clipped(" | ".join(show(items[:20]) for items in rule.alternatives[:20]), 80)


def outline(document: Document) -> list[Entry]:
    """An entry for each run of statements with one name."""
    entries: list[Entry] = []
    for block in document.blocks:
        for statement in statements_in(document, block):
            if entries and entries[-1].name == statement.name:
                entries[-1] = entries[-1]._replace(span=Span(entries[-1].span.start, statement.span.end))
            else:
                rule = document.rules.rules.get(statement.name)
                detail = rule.derived(summary) if rule else ""
                entries.append(Entry(statement.name, statement.span, statement.name_span, detail))
    return entries


def definitions(document: Document, name: str) -> list[Span]:
    """The name at the head of each run of a rule's statements."""
    statements = statements_of(document, name)
    if not statements:
        # A token or a template, or what brings a rule in.
        declared = [found.span for found in occurrences(document, name) if found.defines]
        return declared or [span for rule, (_, span) in document.links.foreign.items() if rule == name]
    indexes = {document.index(statement.block) for statement in statements}
    return [
        statement.name_span for statement in statements if document.index(statement.block) - 1 not in indexes
    ]


def matches(query: str, name: str) -> bool:
    """The query's characters occur in the name in order, whatever their case."""
    letters = iter(name.lower())
    return all(letter in letters for letter in query.lower())


def folds(document: Document) -> list[Fold]:
    line_of = document.lines.line_of
    found = [Fold(line_of(entry.span.start), line_of(entry.span.end), False) for entry in outline(document)]
    comments: list[Fold] = []
    for start, end in _comments(document):
        first, last = line_of(start), line_of(end)
        if not document.text[document.lines.starts[first] : start].strip():
            joins = comments and comments[-1].last_line == first - 1
            comments.append(Fold(comments.pop().first_line if joins else first, last, True))
    return sorted(fold for fold in found + comments if fold.last_line > fold.first_line)


def _comments(document: Document) -> Iterator[Span]:
    for block, offset in zip(document.blocks, document.offsets, strict=False):
        yield from (
            Span(a, b).shifted(offset) for kind, a, b in block.syntax.tokens.trivia if kind == COMMENT
        )


def completions(snapshot: Snapshot, offset: int) -> Completions:
    document, facts = snapshot.document, snapshot.facts
    block = block_at(document, offset)
    trivia = block.syntax.tokens.trivia if block else []
    within = offset - document.offset(block) if block else 0
    in_prose = any(kind == COMMENT and start < within <= end for kind, start, end in trivia)
    in_code = any(kind == ACTION and start < within < end for kind, start, end in trivia) or (
        snapshot.parser.tool and block and not (block.syntax.tokens.kinds or block.problems)
    )
    if document.refusal or in_prose or in_code:
        return Completions(Span(offset, offset), [], True)
    line = document.text[document.lines.starts[document.lines.line_of(offset)] : offset]
    at = occurrence_at(document, offset)
    # An angle name or a quoted terminal that is not yet closed is no symbol to the lexer.
    opened = re.search(r"""(?:<[\w-]*|(?<![^\s|(])['"][^\s'"]*)\Z""", line)
    wordy = at and not document.format.compact and (at.symbol[0].isalnum() or at.symbol[0] in '_<"')
    typed = Span(offset - len(opened[0]) if opened else at.span.start if at and wordy else offset, offset)
    prefix = document.text[typed.start : offset]
    if opened:
        # The editor may have put in the closing mark already, and the completion has its own.
        closer = ">" if prefix[0] == "<" else prefix[0]
        rest = re.compile(rf"""[^\s'"<>|]*{closer}""").match(document.text, offset)
        typed = Span(typed.start, rest.end() if rest else offset)
    items = [Completion(name, "rule", "") for name in facts.rules if matches(prefix, name)]
    # The symbol being typed is a terminal too, until it is complete.
    terminals = (
        s
        for s in facts.users
        if s not in facts.rules and not (at and s == at.symbol and len(facts.users[s]) == 1)
    )
    items += sorted(
        Completion(spelling(s), "terminal", "terminal") for s in terminals if matches(prefix, spelling(s))
    )
    if not opened and (epsilon := snapshot.style.epsilon):
        items.append(Completion(epsilon, "empty", "the empty string"))
    shown = [
        item._replace(detail=facts.rules[item.text].derived(summary)) if item.kind == "rule" else item
        for item in items[:_MOST_COMPLETIONS]
    ]
    return Completions(typed, shown, len(shown) == len(items))
