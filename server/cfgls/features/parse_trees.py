"""Trees and verdicts as plain data, for the side panel and the terminal."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import Any, Literal

from cfgls.analysis import sets
from cfgls.analysis.ambiguity import Verdict
from cfgls.analysis.ambiguity.readings import words
from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.lexical.tokens import by_characters, tokenize
from cfgls.analysis.sentences.derivations import derivation
from cfgls.analysis.sentences.forest import Parse, parse
from cfgls.export.json import digits
from cfgls.export.railroad import railroad_svg
from cfgls.export.rivals import rival_svgs
from cfgls.export.trees import tree_svg
from cfgls.grammar.bnf import Grammar, Tree
from cfgls.grammar.symbols import EPSILON
from cfgls.syntax.document import Document
from cfgls.syntax.locate import occurrence_at, statement_at
from cfgls.workspace.snapshot import Snapshot

Order = Literal["leftmost", "rightmost"]
# The panel draws these anew after each key.
_MOST_STEPS, _MOST_EXPECTED = 300, 30


def notation_name(document: Document) -> str:
    return document.format.summary(any(rule.has_groups for rule in document.rules.rules.values()))


def as_read(snapshot: Snapshot) -> Grammar:
    """The grammar that a typed sentence is parsed with."""
    grammar = snapshot.document.grammar
    return by_characters(grammar) if grammar.vocabulary.is_scannerless else grammar


def sentence_text(snapshot: Snapshot, sentence: Sequence[str]) -> str:
    """On one line, as it would be typed."""
    texts = map(snapshot.document.grammar.text, sentence)
    text = ("" if snapshot.document.rules.vocabulary.is_scannerless else " ").join(texts)
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text) or EPSILON


def rule_diagram(document: Document, offset: int) -> dict[str, str] | None:
    rules = document.rules.rules
    at, statement = occurrence_at(document, offset), statement_at(document, offset)
    name = at.symbol if at and at.symbol in rules else statement.name if statement else document.rules.start
    return {"rule": name, "svg": railroad_svg(rules[name], rules)} if name in rules else None


def parse_summary(grammar: Grammar, tokens: list[str], parsed: Parse) -> str:
    if parsed.accepted:
        count = "infinitely many" if parsed.count == "infinite" else digits(parsed.count)
        return f"Accepted, with {count} parse tree{'' if parsed.count == 1 else 's'}"
    position = parsed.position or 0
    where = f"token {position + 1}, {tokens[position]}" if position < len(tokens) else "the end of the input"
    names = ["(end of input)" if t == sets.END and t not in grammar.terminals else t for t in parsed.expected]
    more = f" and {len(names) - _MOST_EXPECTED:,} more" if len(names) > _MOST_EXPECTED else ""
    choices = " or ".join(names) if len(names) < 3 else "one of " + " ".join(names[:_MOST_EXPECTED])
    expected = f"expected {choices}{more}"
    return f"Rejected at {where}: {expected if names else 'the grammar derives no sentence'}"


def sentence_view(grammar: Grammar, sentence: str, order: Order, budget: Budget) -> dict[str, Any]:
    tokens = tokenize(grammar, sentence)
    try:
        parsed = parse(grammar, tokens, budget, max_trees=4)
    except OutOfBudget:
        return {
            "accepted": False,
            "summary": "Undecided: the sentence is too long to parse here",
            "trees": [],
            "derivation": [],
            "derivations": [],
        }
    derivations = [_steps(grammar, tree, order) for tree in parsed.trees]
    return {
        "accepted": parsed.accepted,
        "summary": parse_summary(grammar, tokens, parsed),
        "trees": [tree_svg(grammar, tree, tokens) for tree in parsed.trees],
        "derivation": derivations[0] if derivations else [],
        "derivations": derivations,
    }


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
