"""Each rewrite keeps the language, and does its job, on seeded random grammars."""

from random import Random

import pytest

from cfgls.features.code_actions import actions_at
from cfgls.rewrites.draft import Declined
from cfgls.syntax.locate import occurrences_in
from cfgls.syntax.reader import read
from cfgls.syntax.text.lines import Span, apply_edits
from tests import generators, judges
from tests.judges import Earley, language, productions, seeds, tree_counts
from tests.support import LEFT_RECURSION, fix_all, fixed, snapshot

AMBIGUOUS = "ambiguous-operators,ambiguous-recursion,dangling-else,ambiguous-empty,duplicate-alternative"


def rewritten(text, select, length=5):
    """The productions afterwards, once brute force has found the language unchanged."""
    old, document = productions(read(text)), fixed(text, select)
    new = productions(document)
    assert language(old, length) == language(new, length), f"{text}\n{document.text}"
    return new


@pytest.mark.parametrize(("generate", "count"), [(generators.bnf, 300), (generators.ebnf, 100)])
def test_every_productive_left_recursion_is_removed(generate, count):
    for seed in seeds(count):
        text = generate(Random(seed))
        _, rules = rewritten(text, LEFT_RECURSION)
        # A repetition of something nullable loops in the lowered grammar, but is `ambiguous-empty`.
        left = {name for name in judges.left_recursive(rules) & judges.productive(rules) if "__" not in name}
        assert not left, text


def test_left_factoring_leaves_no_shared_prefix():
    for seed in seeds(200):
        text = generators.bnf(Random(seed))
        _, rules = rewritten(text, "common-prefix")
        starts = [(lhs, rhs[0]) for lhs, rhs in set(rules) if rhs]
        assert len(starts) == len(set(starts)), text


@pytest.mark.parametrize(
    ("generate", "select"),
    [(generators.operators, "ambiguous-operators"), (generators.statements, "dangling-else")],
)
def test_disambiguating_leaves_one_tree_a_sentence(generate, select):
    for seed in seeds(60):
        text = generate(Random(seed))
        before = tree_counts(productions(read(text)), 6)
        after = tree_counts(productions(fixed(text, select)), 6)
        assert after.keys() == before.keys(), text
        assert max(before.values()) > 1
        assert max(after.values()) == 1, text


@pytest.mark.parametrize("generate", [generators.bnf, generators.ebnf])
def test_disambiguating_keeps_the_language_of_any_grammar(generate):
    for seed in seeds(150):
        rewritten(generate(Random(seed)), AMBIGUOUS)


@pytest.mark.parametrize("generate", [generators.bnf, generators.ebnf])
def test_fix_all_keeps_the_language_and_leaves_nothing_to_fix(generate):
    for seed in seeds(100):
        text = generate(Random(seed))
        new = fix_all(snapshot(text)).document
        assert language(productions(new), 4) == language(productions(read(text)), 4), text
        assert fixed(new.text).text == new.text


@pytest.mark.parametrize(
    ("generate", "select"),
    [
        (generators.bnf, LEFT_RECURSION),
        (generators.bnf, "common-prefix"),
        (generators.bnf, AMBIGUOUS + ",unreachable-rule"),
        (generators.ebnf, None),
        (generators.operators, "ambiguous-operators"),
        (generators.statements, "dangling-else"),
    ],
)
def test_larks_earley_parser_agrees(generate, select):
    for seed in seeds(15):
        rng = Random(seed)
        text = generate(rng)
        old, new = productions(read(text)), productions(fixed(text, select))
        judged = Earley(old), Earley(new)
        sentences = {s for grammar in (old, new) for s in judges.sample(grammar, rng, 6, 10) if len(s) < 12}
        for sentence in sorted(sentences):
            assert all(judge.accepts(sentence) for judge in judged), (text, sentence)
            near = sentence[1:] + sentence[:1]
            assert judged[0].accepts(near) == judged[1].accepts(near), (text, near)


@pytest.mark.parametrize("generate", [generators.bnf, generators.ebnf])
def test_each_single_action_keeps_the_language(generate):
    for seed in seeds(25):
        text = generate(Random(seed))
        taken = snapshot(text)
        document, done = taken.document, set()
        expected = language(productions(document), 4)
        for found in (o for block in document.blocks for o in occurrences_in(document, block)):
            for action in actions_at(taken, Span(*found.span)):
                key = action.title, found.span if action.kind == "refactor.extract" else None
                # Another start symbol is meant to give another language.
                if key not in done and "start symbol" not in action.title:
                    done.add(key)
                    try:
                        result = apply_edits(text, action.run().edits)
                    except Declined as error:
                        assert "more than" in str(error)
                        continue
                    assert language(productions(read(result)), 4) == expected, (text, action.title)


def test_pattern_findings_are_true():
    checked = 0
    for seed in seeds(300):
        generate = generators.ebnf if seed % 3 == 0 else generators.bnf
        taken = snapshot(
            generate(Random(seed)), "ambiguous-operators,ambiguous-recursion,dangling-else,ambiguous-empty"
        )
        if taken.findings():
            checked += 1
            grammar = productions(taken.document)
            assert any(max(tree_counts(grammar, n).values(), default=0) > 1 for n in range(2, 40)), (
                taken.document.text
            )
    assert checked
