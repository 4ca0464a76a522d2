"""Trees and verdicts as plain data, for the side panel and the terminal."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import Any, Literal, NamedTuple

from cfgls.analysis.ambiguity import Verdict
from cfgls.analysis.ambiguity.readings import words
from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.lexical.tokens import terminals_for, tokenize
from cfgls.analysis.sentences.derivations import derivation
from cfgls.export.json import digits
from cfgls.export.railroad import railroad_svg
from cfgls.export.rivals import rival_svgs
from cfgls.export.trees import Drawn, drawn, drawn_as_built, nodes_svg, tree_svg
from cfgls.features.lr_tables import Unavailable
from cfgls.grammar.bnf import Grammar, Tree
from cfgls.grammar.symbols import EPSILON
from cfgls.grammar.wording import as_code, printable
from cfgls.parsers.engine import Unrunnable
from cfgls.parsers.parser import Parser
from cfgls.parsers.parsing import Parsed, Request, as_read, parse_text
from cfgls.parsers.run import END_OF_INPUT, leaves
from cfgls.parsers.stopping import stoppable
from cfgls.syntax.document import Document
from cfgls.syntax.locate import occurrence_at, statement_at
from cfgls.syntax.text.lines import Lines
from cfgls.workspace.snapshot import Snapshot

Order = Literal["leftmost", "rightmost"]
# The panel draws these anew after each key.
_MOST_STEPS, _MOST_EXPECTED, _LONGEST_FOUND = 300, 30, 40


def notation_name(document: Document) -> str:
    return document.format.summary(any(rule.has_groups for rule in document.rules.rules.values()))


def sentence_text(snapshot: Snapshot, sentence: Sequence[str]) -> str:
    """On one line, as it would be typed."""
    texts = map(snapshot.document.grammar.text, sentence)
    text = ("" if snapshot.document.rules.vocabulary.is_scannerless else " ").join(texts)
    return printable(text) or EPSILON


def rule_diagram(document: Document, offset: int) -> dict[str, str] | None:
    rules = document.rules.rules
    at, statement = occurrence_at(document, offset), statement_at(document, offset)
    name = at.symbol if at and at.symbol in rules else statement.name if statement else document.rules.start
    return {"rule": name, "svg": railroad_svg(rules[name], rules)} if name in rules else None


class Place(NamedTuple):
    line: int
    column: int


def place_at(lines: Lines, offset: int) -> Place:
    """Lines and columns count from 1, and columns count characters."""
    line, column = lines.position(offset)
    return Place(line + 1, column + 1)


def token_kinds(parsed: Parsed) -> list[str]:
    """With no lexer, a token's kind is a terminal that it can be."""
    if parsed.engine:
        return [token.kind for token in parsed.run.tokens]
    kinds = {text: terminals_for(parsed.grammar, text) for text in set(parsed.words)}
    return [next(iter(kinds[text]), "") for text in parsed.words]


def terminals_in(parsed: Parsed) -> list[str]:
    """The tokens as a table-driven parser of the rules takes them."""
    if not parsed.engine:
        return parsed.words
    tokens = leaves(parsed.run.derivation) if parsed.run.derivation else parsed.run.tokens
    return [next(iter(parsed.engine.terminals_of(token)), token.text) for token in tokens]


def typed_terminals(parser: Parser, sentence: str, budget: Budget) -> list[str]:
    """Raises `Unavailable`."""
    try:
        return stoppable(_typed_terminals, [parser], sentence, budget=budget)
    except (OutOfBudget, Unrunnable) as error:
        raise Unavailable(str(error) or "the sentence is too long to parse here") from error


def _typed_terminals(parser: Parser, sentence: str, budget: Budget) -> list[str]:
    if not parser.build.engines:
        return tokenize(as_read(parser.document.grammar), sentence)
    return terminals_in(parse_text(parser, Request(sentence, most_trees=0), budget))


def drawings(parsed: Parsed, most: int) -> list[list[Drawn]]:
    """The tool's own tree, and then the others that the rules allow."""
    if not parsed.run.tree:
        return [drawn(parsed.grammar, tree, parsed.words) for tree in parsed.forest[:most]]
    others = parsed.trees()[1:most] if most > 1 else []
    return [
        drawn_as_built(parsed.run.result),
        *(drawn(parsed.grammar, tree, parsed.words) for tree in others),
    ][:most]


def parse_summary(parsed: Parsed, with_place: bool = False) -> str:
    rejection, by = parsed.run.rejection, f" by {parsed.engine.name}" if parsed.engine else ""
    if not rejection:
        if parsed.count is None or (by and parsed.count == 1):
            return f"Accepted{by}"
        count = "infinitely many" if parsed.count == "infinite" else digits(parsed.count)
        trees = f"{count} parse tree{'' if parsed.count == 1 else 's'}"
        return (
            f"Accepted{by}, which builds one of the {trees} of the rules" if by else f"Accepted, with {trees}"
        )
    found = printable(rejection.found[:_LONGEST_FOUND]) + (
        "…" if len(rejection.found) > _LONGEST_FOUND else ""
    )
    if by or with_place:
        line, column = place_at(Lines(parsed.run.text), rejection.offset)
        where = f"line {line}, column {column}, {_found(parsed, found)}"
    else:
        where = (
            f"token {parsed.position + 1}, {as_code(rejection.found)}" if found else "the end of the input"
        )
    names = ["the end of the input" if each == END_OF_INPUT else as_code(each) for each in rejection.expected]
    more = f" and {len(names) - _MOST_EXPECTED:,} more" if len(names) > _MOST_EXPECTED else ""
    choices = " or ".join(names) if len(names) < 3 else "one of " + ", ".join(names[:_MOST_EXPECTED])
    reasons = [rejection.cause, f"expected {choices}{more}" if names else ""]
    otherwise = "nothing can come here" if by else "the grammar derives no sentence"
    return f"Rejected{by} at {where}: {'; '.join(filter(None, reasons)) or otherwise}"


def _found(parsed: Parsed, text: str) -> str:
    """With the lexer's name for it, since that is what the parser saw."""
    kind = next((token.kind for token in parsed.run.tokens[parsed.position :]), "") if parsed.engine else ""
    is_named = kind.isidentifier() and kind != text
    return (
        (f"{as_code(text)} ({as_code(kind)})" if is_named else as_code(text))
        if text
        else "the end of the input"
    )


def sentence_view(parser: Parser, request: Request, order: Order, budget: Budget) -> dict[str, Any]:
    try:
        return stoppable(_sentence_view, [parser], request, order, budget=budget)
    except OutOfBudget:
        reason = "the sentence is too long to parse here"
    except Unrunnable as error:
        reason = str(error).removeprefix("too-large: ")
    return {
        "accepted": False,
        "summary": f"Undecided: {reason}",
        "trees": [],
        "derivation": [],
        "derivations": [],
    }


def _sentence_view(parser: Parser, request: Request, order: Order, budget: Budget) -> dict[str, Any]:
    parsed = parse_text(parser, request, budget)
    most = 1 if parsed.engine else request.most_trees
    derivations = [_steps(parsed.grammar, tree, order) for tree in parsed.trees()[:most]]
    view = {
        "accepted": parsed.run.accepted,
        "summary": parse_summary(parsed),
        "trees": [nodes_svg(nodes, "Parse tree") for nodes in drawings(parsed, most)],
        "derivation": derivations[0] if derivations else [],
        "derivations": derivations,
    }
    if parsed.run.rejection:
        view |= place_at(Lines(parsed.run.text), parsed.run.rejection.offset)._asdict()
    return view | {"caveat": ", and ".join(parsed.run.caveats)} if parsed.run.caveats else view


def _steps(grammar: Grammar, tree: Tree, order: Order) -> list[str]:
    steps = [" ".join(form) or EPSILON for form in islice(derivation(grammar, tree, order), _MOST_STEPS + 1)]
    return [*steps[:_MOST_STEPS], "…"] if len(steps) > _MOST_STEPS else steps


def verdict_view(grammar: Grammar, verdict: Verdict) -> dict[str, Any]:
    view: dict[str, Any] = {"verdict": verdict.verdict, "reason": verdict.reason}
    view |= {"about": "tokens"} if verdict.is_about_tokens else {}
    for witness in verdict.witnesses[:1]:
        view["sentence"] = " ".join(witness.sentence) or EPSILON
        view["readings"] = list(witness.readings)
        view["trees"] = [tree_svg(grammar, tree) for tree in witness.trees]
        view["phraseTrees"] = rival_svgs(grammar, witness)
        if witness.sentence != witness.phrase:
            view["context"] = words(grammar, witness.sentence)
    return view
