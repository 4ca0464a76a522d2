"""Every edit on random grammars, judged by the format's own tool."""

from itertools import product
from random import Random

import pytest

from tests.formats.offers import offered, opened
from tests.formats.writers import written
from tests.judges import language, productive, seeds
from tests.tools import JUDGES, NEEDS, REFUSED, by_lark

FORMATS = [pytest.param(suffix, marks=marks) for suffix, marks in NEEDS.items()]


def trials(grammar, rng):
    """Short sentences in and outside the language, with the row that is right for them."""
    inside = {"".join(sentence) for sentence in language(grammar, 4)}
    letters = sorted({s for _, rhs in grammar[1] for s in rhs if len(s) == 1})
    others = ["".join(word) for length in range(4) for word in product(letters, repeat=length)]
    chosen = [word for own in (sorted(inside), others) for word in rng.sample(own, min(len(own), 8))]
    return chosen, "".join(str(int(word in inside)) for word in chosen)


def may_be_missed(suffix, text):
    """llama.cpp's check knows that a rule is empty only if it says so itself. Then it loads a loop."""
    return suffix == ".gbnf" and any(mark in text for mark in ('""', "?", "*"))


def longest_to_try(suffix, text):
    """llama.cpp and ANTLR take exponential time to match by a large and very ambiguous grammar."""
    if suffix == ".gbnf" and len(text) > 300:
        return -1
    return 1 if suffix == ".g4" and len(text) > 3000 else 4


def require_kept(before, after, title, grammar):
    was, now, result = before.document.own_rules, after.document.own_rules, after.document.text
    # These put a comment or a %prec into a rule, or may do and undo.
    if not title.startswith(("Ignore", "Declare", "Rewrite the grammar", "fix --")):
        same = (
            name for name in now.keys() & grammar.rules if now[name].alternatives == was[name].alternatives
        )
        assert all(grammar.rules[name] in result for name in same), (title, grammar.text, result)
    if not title.startswith("Remove the unreachable"):
        assert all(note in result for note in grammar.notes), (title, grammar.text, result)


@pytest.mark.parametrize("suffix", FORMATS)
def test_the_tool_agrees_before_and_after_every_edit(suffix):
    """It refuses just what cfgls says it does, never what it took before, and has the same sentences."""
    cases, expected = [], []
    for seed in seeds(21):
        rng = Random(seed)
        grammar = written(suffix, rng)
        text, (_, rules) = grammar.text, grammar.grammar
        taken = opened(text, f"G{suffix}")
        assert not taken.document.problems, text
        if {lhs for lhs, _ in rules} - productive(rules):
            continue
        sentences, row = trials(grammar.grammar, rng)
        results = {result: title for title, result in offered(taken).items()} | {text: "as written"}
        is_lalr = suffix == ".lark" and by_lark([(text, [])], parser="lalr") != [REFUSED]
        for result, title in results.items():
            after = taken.edited(result)
            require_kept(taken, after, title, grammar)
            assert not is_lalr or by_lark([(result, [])], parser="lalr") != [REFUSED], (title, text, result)
            is_refused = taken.found(taken.parser.fatal_codes) and after.found(after.parser.fatal_codes)
            if not title.endswith("the start symbol"):
                longest = -1 if is_refused else longest_to_try(suffix, result)
                tried = [(own, bit) for own, bit in zip(sentences, row, strict=True) if len(own) <= longest]
                cases.append((result, [own for own, _ in tried]))
                expected.append((title, text, REFUSED if is_refused else "".join(bit for _, bit in tried)))
    wrong = [
        f"{title}: {row} for {wanted}\n{text}\n{result * (result != text)}"
        for (title, text, wanted), (result, _), row in zip(
            expected, cases, JUDGES[suffix](cases), strict=True
        )
        if row != wanted and not (wanted == REFUSED and may_be_missed(suffix, result))
    ]
    assert not wrong, f"{len(wrong)} of {len(cases)}\n" + "\n".join(sorted(wrong, key=len)[:5])
    assert len(cases) > 2 * len({text for _, text, _ in expected}) > 0
