"""`fix` as others judge it: the author of a notation, and NLTK. Our reader has no say here."""

from collections import Counter
from itertools import product
from random import Random

import nltk

from cfgls.fixing.fix_all import FixAll
from tests.judges import language, seeds
from tests.support import snapshot
from tests.syntax.authors import author, productions


def after_fix(text, also=()):
    done = FixAll(snapshot(text), also).run()
    assert not done.withheld, text
    return done.snapshot.document.text


def test_the_authors_language_is_kept_or_no_byte_changes():
    changed = Counter()
    for seed in seeds(500):
        writer = author(Random(seed))
        grammar = writer.grammar()
        text = writer.write(grammar)
        assert writer.read(text) == grammar, text
        new = after_fix(text)
        changed[bool(writer.is_documented), new != text] += 1
        if new != text:
            assert language(productions(writer.read(new)), 4) == language(productions(grammar), 4), (
                text,
                new,
            )
    # To change nothing would pass too, so most files in the documented notations must have been fixed.
    assert changed[True, True] > 5 * changed[True, False]
    assert changed[False, False] > 0


def nltk_file(rng):
    names = ["S", "NP", "N", "P", "VP/NP"][: rng.randint(1, 5)]
    words = ["'a'", '"b"', "':\\'"]
    empty = rng.choice([[""], ["''"], ["epsilon"], ["", "''"], ["", '""', "epsilon"]])

    def alternative():
        items = [
            rng.choice(names if rng.random() < 0.5 else words) for _ in range(rng.choice([0, 1, 1, 2, 2, 3]))
        ]
        return " ".join(items + rng.choices(empty, k=not items or rng.random() < 0.05))

    lines = [f"{name} -> {' | '.join(alternative() for _ in range(rng.randint(1, 3)))}" for name in names * 2]
    lines = lines[: len(names) + rng.randint(0, len(names))]
    return "\n".join([*lines, f"{names[-1]} -> 'a' | \"b\" | ':\\'"]) + "\n"


def parsed_by_nltk(text):
    grammar = nltk.CFG.fromstring(text)
    parser = nltk.parse.EarleyChartParser(grammar)
    return {
        sentence
        for length in range(4)
        for sentence in product(["a", "b", ":\\"], repeat=length)
        if any(
            parser.chart_parse(sentence).select(start=0, end=length, lhs=grammar.start(), is_complete=True)
        )
    }


def test_nltk_parses_after_a_fix_what_it_parsed_before():
    changed = 0
    for seed in seeds(60):
        rng = Random(seed)
        text = nltk_file(rng)
        new = after_fix(text, ["disambiguating"] * rng.randint(0, 1))
        # To the author, `''` and `epsilon` are ε. A fix may make NLTK see that too, but no more.
        meant = text.replace("''", "").replace('""', "").replace("epsilon", "")
        assert parsed_by_nltk(text) <= parsed_by_nltk(new) <= parsed_by_nltk(meant), (text, new)
        changed += new != text
    assert changed > len(seeds(60)) / 2
