"""The steps of a fix, and example sentences."""

import re
from random import Random

from cfgls.analysis.budget import Budget
from cfgls.analysis.sentences.generating import shortest_sentences
from cfgls.fixing.fix_all import FixAll
from cfgls.fixing.steps import worked_solution
from cfgls.syntax.reader import read
from tests import generators
from tests.judges import language, productions, seeds
from tests.support import DATA, cfgls, snapshot


def grammars_in(solution):
    blocks = re.findall(r"(?m)(?:^ {6}[^ (].* -> .*\n(?: {7,}\| .*\n)*)+", solution)
    return [read("# cfgls: symbols=words\n" + re.sub(r"(?m)^ {6}", "", block)) for block in blocks]


def test_the_textbooks_steps(tmp_path):
    path = tmp_path / "g.cfg"
    path.write_text(text := (DATA / "textbook" / "indirect-with-empty.cfg").read_text("utf-8"), "utf-8")
    done = cfgls("fix", path, "--steps")
    wanted = [
        "in order: `S` and `A`",
        "A -> A c | A a d | b d | ε",
        "α = c | a d",
        "β = b d | ε",
        "A' -> c A' | a d A' | ε",
    ]
    assert sorted(wanted, key=done.stdout.index) == wanted
    assert (done.returncode, path.read_text("utf-8")) == (0, text)


def test_the_levels_and_the_prefix_are_named():
    solution = cfgls("fix", "-", "--steps", "--disambiguate", stdin="E -> E * E | E + E | x y | x z\n").stdout
    assert "1: `+` (left)\n       2: `*` (left)" in solution
    assert "α = x" in solution


def test_each_step_has_the_same_language_and_the_last_is_the_result():
    for seed in seeds(60):
        text = "# cfgls: symbols=words\n" + generators.bnf(Random(seed))
        done = FixAll(snapshot(text), ["disambiguating"], logged=True).run()
        shown = grammars_in(worked_solution(done.records, "->"))
        if (
            done.records
            and len(done.snapshot.facts.rules) <= 8
            and all(len(own.homes) <= 15 for own in shown)
        ):
            assert sorted(productions(shown[-1])[1]) == sorted(productions(done.snapshot.document)[1]), text
            whole = [own for own in shown if own.homes.keys() >= own.rules.rules.keys() and "S" in own.homes]
            assert {frozenset(language(productions(own), 3)) for own in whole[:3]} == {
                frozenset(language(productions(read(text)), 3))
            }


def test_generate_gives_the_shortest_sentences():
    for seed in seeds(100):
        document = read(generators.bnf(Random(seed)))
        found, is_all = shortest_sentences(document.grammar, 12, Budget(10))
        expected = language(productions(document), 4)
        short = [sentence for sentence in found if len(sentence) <= 4]
        assert len(set(found)) == len(found)
        assert set(short) <= expected
        assert list(map(len, short)) == sorted(map(len, expected))[: len(found)]
        assert is_all or len(found) == 12


def test_generate_prints_what_parse_takes():
    done = cfgls("generate", "-", "--count", "3", stdin="S -> 'a' S 'b' | ε\n")
    assert done.stdout == "ε\na b\na a b b\n"
    assert cfgls("generate", "-", "--count", "-1", stdin="S -> a\n").returncode == 2
