"""One self-contained page about a grammar. It has no script and loads nothing."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from importlib.resources import files
from itertools import islice

from cfgls.analysis.ambiguity import Verdict
from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.precedence.ladders import describe, operator_levels
from cfgls.analysis.sentences.generating import shortest_sentences
from cfgls.analysis.sets import masks_fit
from cfgls.analysis.tables.actions import NAMES, classes, lalr_table
from cfgls.analysis.tables.item_sets import ItemSets
from cfgls.analysis.tables.ll1 import is_ll1
from cfgls.analysis.tables.traces import ll1_trace, lr_trace
from cfgls.export.lr import lr_tables, trace_table
from cfgls.export.markup import code, left_out, note, prose, symbols
from cfgls.export.railroad import railroad_svg
from cfgls.export.rivals import rival_svgs
from cfgls.export.svg import escape
from cfgls.export.tables import ll1_table, sets_table
from cfgls.grammar.bnf import Grammar
from cfgls.grammar.rules import RuleSet
from cfgls.grammar.wording import plural

# A page must stay quick to open. It says what it leaves out.
_MAX_DIAGRAM_BYTES = 1_500_000
_MAX_LADDERS = 20
_EXAMPLES, _MOST_TRACED = 12, 20
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"


def to_html(
    title: str,
    rules: RuleSet,
    grammar: Grammar,
    verdict: Verdict,
    caveat: str,
    budget: Budget,
    parser: str = "top-down",
) -> str:
    """`caveat` is what the page rests on. The budget is for the automata; the rest is bounded by its size."""
    facts = [
        f"Start {code(grammar.start)}",
        plural(len(rules.rules), "rule"),
        plural(len(grammar.terminals), "terminal"),
        *_classes(grammar, verdict, budget),
    ]
    too_large = "" if masks_fit(grammar) else note("Left out: the grammar has too many terminals.")
    examples, _ = shortest_sentences(grammar, _EXAMPLES, budget.share(0.3))
    automaton = _item_sets(grammar, budget)
    sections = {
        "ambiguity": ("Ambiguity", _ambiguity(grammar, verdict)),
        "operators": ("Operators", _operators(grammar)),
        "rules": ("Rules", _diagrams(rules)),
        "sets": ("FIRST and FOLLOW", too_large or sets_table(grammar)),
        "table": ("LL(1) table", _folded(too_large or ll1_table(grammar), parser == "top-down")),
        "lr": ("LALR(1) table", _folded(_lalr(automaton), parser == "bottom-up")),
        "sentences": ("Sentences", _sentences(grammar, examples)),
        "trace": (
            "Trace",
            _trace(grammar, examples, automaton if parser == "bottom-up" else None)
            * (parser != "general" and not too_large),
        ),
    }
    present = [(key, heading, body) for key, (heading, body) in sections.items() if body]
    lines = [
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        f"<title>{escape(title)}</title>",
        f"<style>\n{files('cfgls.export').joinpath('page.css').read_text(encoding='utf-8')}</style>",
        f"</head>\n<body>\n<h1>{escape(title)}</h1>",
        '<ul class="facts">' + "".join(f"<li>{fact}</li>" for fact in facts) + "</ul>",
        *[f'<p><strong class="undecided">Take care:</strong> {escape(caveat)}.</p>'] * bool(caveat),
        "<nav>" + "".join(f'<a href="#{key}">{heading}</a>' for key, heading, _ in present) + "</nav>",
        *(f'<section id="{key}">\n<h2>{heading}</h2>\n{body}\n</section>' for key, heading, body in present),
        "</body>\n</html>\n",
    ]
    return "\n".join(lines)


def _classes(grammar: Grammar, verdict: Verdict, budget: Budget) -> list[str]:
    found = (
        dict.fromkeys(list(NAMES)[1:], False)
        if verdict.verdict == "ambiguous"
        else classes(grammar, budget.share(0.5))
    )
    answers = {"LL(1)": is_ll1(grammar) if masks_fit(grammar) else None} | {
        NAMES[kind]: fits for kind, fits in found.items()
    }
    return [f"{n} undecided" if yes is None else n if yes else f"Not {n}" for n, yes in answers.items()]


def _folded(body: str, is_open: bool) -> str:
    """The table for the other kind of parser is there, but closed."""
    return body if is_open else f"<details><summary>Show it</summary>{body}</details>"


def _item_sets(grammar: Grammar, budget: Budget) -> ItemSets | None:
    try:
        table = lalr_table(grammar, budget.share(0.5))
        return ItemSets(table, budget) if table else None
    except OutOfBudget:
        return None


def _lalr(sets: ItemSets | None) -> str:
    with suppress(OutOfBudget):
        if sets:
            return lr_tables(sets)
    return note("Left out: the automaton is empty, or too large to build within the budget.")


def _sentences(grammar: Grammar, examples: Sequence[Sequence[str]]) -> str:
    items = "".join(f"<li><code>{symbols(grammar, sentence, 60)}</code></li>" for sentence in examples)
    return f'{note("The shortest first.")}<ol class="columns">{items}</ol>' * bool(examples)


def _trace(grammar: Grammar, examples: Sequence[Sequence[str]], sets: ItemSets | None) -> str:
    """On the longest of the examples. Without an automaton it is the LL(1) parser's."""
    if not examples or len(tokens := examples[-1]) > _MOST_TRACED or not masks_fit(grammar):
        return ""
    moves = list(islice(lr_trace(sets, tokens) if sets else ll1_trace(grammar, tokens), 10 * _MOST_TRACED))
    name = "LALR(1)" if sets else "LL(1)"
    return (
        f"<p>The {name} parser on <code>{symbols(grammar, tokens, 60)}</code></p>{trace_table(moves, tokens)}"
    )


def _ambiguity(grammar: Grammar, verdict: Verdict) -> str:
    lead = f'<p><strong class="{verdict.verdict}">{verdict.verdict.capitalize()}:</strong>'
    if not verdict.witnesses:
        return f"{lead} {escape(verdict.reason)}.</p>"
    witness = verdict.witnesses[0]
    readings = "\n".join(map(escape, witness.readings))
    figures = "".join(
        f'<figure><figcaption>{code(reading)}</figcaption><div class="scroll">{tree}</div></figure>'
        for reading, tree in zip(witness.readings, rival_svgs(grammar, witness), strict=True)
    )
    return (
        f"{lead} {escape(verdict.reason)}.</p>\n<pre>{readings}</pre>\n"
        f'<div class="rivals"><p class="note">The trees part at the heavy boxes. Dashes skip shared steps.'
        f' <label><input type="checkbox"> Enlarge</label></p>{figures}</div>\n'
        f"<p>A whole sentence: <code>{symbols(grammar, witness.sentence, 200)}</code></p>"
    )


def _operators(grammar: Grammar) -> str:
    ladders = operator_levels(grammar) if masks_fit(grammar) else []
    paragraphs = [
        f"<p>{code(ladder[0].rule)}: {prose(' '.join(describe(ladder)))}</p>"
        for ladder in islice(ladders, _MAX_LADDERS)
    ]
    return left_out(len(paragraphs), len(ladders), "group") + "\n".join(paragraphs)


def _diagrams(rules: RuleSet) -> str:
    cards, size = [], 0
    # In a large grammar smaller diagrams leave room for more rules.
    max_symbols = 300 if len(rules.rules) <= 300 else 40
    for rule in rules.rules.values():
        if size > _MAX_DIAGRAM_BYTES:
            break
        diagram = railroad_svg(rule, rules.rules, max_symbols)
        cards.append(f'<article><h3>{escape(rule.name)}</h3><div class="scroll">{diagram}</div></article>\n')
        size += len(cards[-1])
    return left_out(len(cards), len(rules.rules), "rule") + f'<div class="cards">\n{"".join(cards)}</div>'
