"""Seeded properties of reading, editing, printing and formatting."""

from random import Random

from cfgls.features.formatting import format_edits
from cfgls.features.reports import reports
from cfgls.syntax.blocks import Block
from cfgls.syntax.cfg.format import CfgFormat, notation_of
from cfgls.syntax.locate import Located
from cfgls.syntax.reader import read
from cfgls.syntax.text.lines import Edit, Lines, apply_edits
from tests import generators, support
from tests.judges import language, productions, seeds
from tests.support import fixed, snapshot
from tests.syntax.notations import noise, written


def rules_of(document):
    return {name: rule.alternatives for name, rule in document.rules.rules.items()}


def formatted(text):
    return apply_edits(text, format_edits(snapshot(text)))


def test_a_grammar_is_read_back_from_any_notation():
    wrong = 0
    for seed in seeds(500):
        text, rules, _ = written(Random(seed))
        document = read(text)
        if (rules_of(document), document.problems, document.refusal) != (rules, [], None):
            # A random grammar can make as much sense in another reading.
            assert document.doubts, text
            wrong += 1
    assert wrong <= len(seeds(500)) / 200


def test_a_fix_keeps_the_language_the_comments_and_the_line_ends_in_any_notation():
    for seed in seeds(200):
        text, _, comments = written(Random(seed))
        old, new = read(text), fixed(text)
        assert language(productions(new), 3) == language(productions(old), 3), text
        assert [new.text.count(comment) for comment in comments] == [1] * len(comments), text
        assert set(new.text.replace(old.lines.newline, "")).isdisjoint("\r\n")


def test_formatting_is_idempotent_and_changes_only_white_space():
    for seed in seeds(300):
        text, _, _ = written(Random(seed))
        once = formatted(text)
        assert rules_of(read(once)) == rules_of(read(text)), text
        assert "".join(once.split()) == "".join(text.split())
        assert formatted(once) == once, text


def state(taken):
    document = taken.document
    found = reports(taken, taken.findings())
    assert not taken.failures, (document.text, taken.failures)
    blocks = [(block.text, block.statements) for block in document.blocks]
    rules = list(rules_of(document).items())
    return (
        document.format.notation,
        document.offsets,
        blocks,
        rules,
        document.rules[1:],
        document.lines.starts,
        found,
    )


def test_arbitrary_text_never_raises():
    for seed in seeds(1000):
        text = noise(Random(seed), 40)
        taken = snapshot(text)
        assert all(0 <= found.span.start <= found.span.end <= len(text) for found in state(taken)[-1])
        assert "".join(block.text for block in taken.document.blocks) == (
            "" if taken.document.refusal else text
        )
        assert "".join(support.formatted(taken).split()) == "".join(text.split())


def test_the_pins_on_offer_settle_every_doubt_and_keep_the_reading():
    doubted = 0
    for seed in seeds(300):
        rng = Random(seed)
        text = written(rng)[0]
        at = rng.randint(0, len(text))
        old = read(text[:at] + noise(rng, 4) + text[at:])
        new = fixed(old.text, "notation")
        assert (new.doubts, rules_of(new)) == ((), rules_of(old)), old.text
        doubted += bool(old.doubts)
    assert doubted > len(seeds(300)) / 10


def test_after_any_edits_the_document_and_its_findings_are_those_of_a_fresh_parse():
    for seed in seeds(120):
        rng = Random(seed)
        text = rng.choice(
            [written(rng)[0], generators.bnf(rng) + generators.bnf(rng), generators.statements(rng)]
        )
        taken = snapshot(text)
        for _ in range(20):
            start = rng.randint(0, len(text))
            end = min(len(text), start + rng.choice([0, 0, 1, 1, 3, 15]))
            copied = text[rng.randint(0, len(text)) :][: rng.randint(1, 12)]
            edit = Edit(start, end, rng.choice([noise(rng, 2), copied, ""]))
            text = apply_edits(text, [edit])
            taken = taken.edited(taken.document.lines.edited(edit))
            # Facts must also survive versions that nothing asked about.
            if rng.random() < 0.8:
                assert state(taken) == state(snapshot(text)), (seed, text)


def test_facts_follow_edits_of_whole_rules():
    for seed in seeds(100):
        rng = Random(seed)
        lines = generators.bnf(rng, "SABCDEFG").splitlines(keepends=True)
        taken = snapshot("".join(lines))
        for _ in range(15):
            at = rng.randint(0, len(lines))
            new = rng.choice([*generators.bnf(rng, "SABCDEFG").splitlines(keepends=True), "A  b\n"])
            lines[at : at + rng.randint(0, 2)] = [new] * rng.randint(0, 1)
            taken = taken.edited("".join(lines))
            assert state(taken) == state(snapshot("".join(lines))), (seed, lines)


def test_an_edit_reparses_only_the_block_that_it_touches():
    text = "".join(f"r{n} -> a r{n + 1} | b\n" for n in range(100))
    old = read(text)
    new = read(Lines(text.replace("a r51 ", "a c r51 ")), old)
    assert [block.text for block in new.blocks if block not in old.blocks] == ["r50 -> a c r51 | b\n"]
    assert [name for name, rule in new.rules.rules.items() if rule is not old.rules.rules[name]] == ["r50"]


def test_formatting_does_not_join_a_cr_and_an_lf():
    assert formatted("A->a\r \nLong->b") == "A -> a\r \nLong -> b"


def test_a_rule_named_like_empty_reparses_only_the_blocks_that_mention_it():
    old = read("S -> a T | empty\nT -> b\nempt -> c\n")
    new = read(old.text.replace("empt -", "empty -"), old)
    assert new.rules.rules["S"].alternatives == (("a", "T"), ("empty",))
    assert new.rules.rules["T"] is old.rules.rules["T"]


def test_the_quick_way_through_plain_rules_agrees_with_the_lexer():
    words = [
        "S",
        "NP_2",
        "e",
        "r",
        "or",
        "I",
        "eps",
        "Empty",
        "epsilon",
        "null",
        '"a"',
        '"it\'s"',
        '"1"',
        "|",
        "|",
    ]
    taken = 0
    for seed in seeds(300):
        rng = Random(seed)
        notation = notation_of(read(written(rng)[0]))
        format = CfgFormat(notation._replace(bars=rng.choice([notation.bars, ("or",), ("I",)])))
        for _ in range(10):
            ending = rng.choice(["", "\n", " \r\n\n", "\n# a | b\n", "\n  | x\n"])
            text = f"{rng.choice(words[:7])} -> {'  '.join(rng.choices(words, k=rng.randint(1, 4)))}{ending}"
            quick, full = Block(text, format, keep_syntax=False), Block(text, format, keep_syntax=True)
            assert (quick.statements, quick.is_notable) == (full.statements, full.is_notable), (
                text,
                notation,
            )
            taken += quick.is_plain
            statement = Located(full, 0, 0)
            for index, shape in enumerate(statement.shape.alternatives if quick.is_plain else ()):
                assert format.plain_span(text, (index,), 1) == statement.span_of(shape)
                last = len(shape.items) - 1
                assert format.plain_span(text, (index, last), 1) == statement.span_of(shape.items[last])
    assert taken > len(seeds(300))
