"""`fix --for`, and the causes that have a name."""

from random import Random

import pytest

from cfgls.analysis.budget import Budget
from cfgls.analysis.structure.clashes import Lookahead
from cfgls.export.bison import to_bison
from cfgls.features.code_actions import actions_at
from cfgls.fixing.apply import apply_fix, tasks
from cfgls.fixing.fix_all import FixAll
from cfgls.fixing.grammar_class import approach, membership
from cfgls.syntax.reader import read, read_file
from cfgls.syntax.text.lines import apply_edits
from tests import generators
from tests.corpus import CORPUS, cases, needs_corpus
from tests.generators import KINDS
from tests.judges import bison_conflicts, is_ll1, language, needs_bison, productions, seeds, size, tree_counts
from tests.rewrites.repairs import REPAIRS
from tests.support import DATA, cfgls, findings, marked, snapshot


def towards(text, goal, seconds=20):
    return approach(snapshot(text), goal, Budget(seconds)).applied.snapshot


def check_repair(text, goal, expert, length):
    after = towards(text, goal)
    new = productions(after.document)
    assert membership(after, goal, Budget(20)).fits
    assert goal != "ll1" or is_ll1(new)
    assert language(new, length) == language(productions(read(text)), length)
    assert size(new[1]) <= 2 * size(productions(read(expert))[1])


@pytest.mark.parametrize(("path", "label"), cases("repairs", root=DATA))
def test_grammars_that_people_were_stuck_on(path, label):
    check_repair(path.read_text("utf-8"), label["goal"], label["expert"], label["length"])


@pytest.mark.parametrize(("goal", "code", "text", "expert"), REPAIRS)
def test_others_of_those_kinds(goal, code, text, expert):
    check_repair(text + "\n", goal, expert + "\n", 6)
    assert code in {finding.code for finding in findings(text + "\n")}


@pytest.mark.parametrize(
    ("name", "code", "place", "example"),
    [
        ("list-then-its-separator", "list-separator", ";", "const id = n • ;"),
        ("trailing-separator", "list-separator", "maybe", "open n • sep"),
        ("list-of-lists", "ambiguous-list", "part", "go go"),
        (
            "dangling-list",
            "dangling-list",
            "arms",
            "[when id then [case id when id then id]] when id then id",
        ),
        ("call-on-loosest-level", "operator-level", "any", "name or [name ( name )]"),
        ("repeated-empty", "ambiguous-empty", '( pad | "eol" )*', "ε"),
    ],
)
def test_a_cause_has_a_name_a_place_an_example_and_a_fix(name, code, place, example):
    text = (DATA / "repairs" / f"{name}.cfg").read_text("utf-8")
    found = findings(text)
    (own,) = [finding for finding in found if finding.code == code]
    assert (text[slice(*own.span)], example in own.note, len(own.fixes)) == (place, True, 1)
    assert not {"ambiguity", "ll1-conflict"} & {finding.code for finding in found}


@pytest.mark.parametrize(
    ("code", "text"),
    [
        ("operator-level", "s -> s + t | t\nt -> b | ( s ) | - s | - s\n"),
        ("operator-level", "s -> s + t | t\nt -> b | b | - s | ! s\n"),
        ("ambiguous-empty", 's -> x* "a"\nx -> ( | x* "b" )\n'),
    ],
)
def test_a_fix_copes_with_other_faults_in_its_way(code, text):
    taken = snapshot(text)
    task = tasks(taken, [finding for finding in taken.findings() if finding.code.name == code])[0]
    after = apply_fix(taken, task).snapshot
    assert language(productions(after.document), 6) == language(productions(taken.document), 6)
    assert task.findings[0].rule not in {finding.rule for finding in after.found({code})}


@pytest.mark.parametrize(
    "text",
    [
        's -> s* "(" | ( ε ) "a"*',
        's -> ε | "("? s ( s "a" )+',
        "s -> ( ( ε ) ) ( ( s ) s ) | ε | s s",
        's -> s y | ε\nx -> y* "a" | "b" s\ny -> "("? | y | x ( s? )',
        "s -> " + " | ".join(f'"k{n}" ( "a" "a"* | "b" )*' for n in range(32)),
    ],
)
def test_a_fix_for_a_list_cures_it_or_declines(text):
    text = f"# cfgls: ebnf=on\n{text}\n"
    done = FixAll(snapshot(text), ("disambiguating", "selected")).run()
    assert not done.withheld
    assert language(productions(done.snapshot.document), 4) == language(productions(read(text)), 4)


def test_the_tokens_of_symbols_that_start_alike_count_once():
    facts = snapshot("s -> x | y\nx -> a | b\ny -> b | c\n").facts
    assert Lookahead(facts).mask(["x", "y", "b"]) == facts.first["s"]


def test_rules_that_are_the_same_are_reported_only_where_they_collide():
    assert marked("e -> var | name\nvar -> id\nname -> id\n", "duplicate-rule,ambiguity") == [
        ("duplicate-rule", "name")
    ]
    assert marked("e -> let var | call name\nvar -> id\nname -> id\n") == []


def test_ignoring_the_general_code_still_silences_its_cases():
    text = "parts -> steps parts | ε\nsteps -> go steps | go\n"
    assert marked(text, "ambiguous-list")
    assert marked("# cfgls: ignore=ambiguity,common-prefix,ll1-conflict\n\n" + text) == []


def test_named_ambiguities_are_true_and_their_fixes_keep_the_language():
    checked = 0
    for seed in seeds(120):
        text = (generators.lists if seed % 3 else generators.ladder)(Random(seed))
        taken = snapshot(text)
        named = [finding for finding in taken.findings() if finding.code.refines]
        old = productions(taken.document)
        assert not taken.failures
        if any(finding.code.refines == "ambiguity" for finding in named):
            assert any(max(tree_counts(old, n).values(), default=0) > 1 for n in range(2, 20)), text
        for task in tasks(taken, named):
            checked += 1
            assert language(productions(apply_fix(taken, task).snapshot.document), 5) == language(old, 5), (
                text
            )
    assert checked


@pytest.mark.parametrize("goal", ["ll1", "lalr1"])
def test_the_language_is_kept_and_the_verdict_is_true(goal):
    for seed in seeds(50):
        text = KINDS[seed % len(KINDS)](Random(seed))
        after = towards(text, goal, 0.5)
        new = productions(after.document)
        assert language(new, 4) == language(productions(read(text)), 4), text
        if goal == "ll1" and membership(after, goal, Budget(20)).fits:
            assert is_ll1(new), text


@needs_bison
def test_bison_agrees_that_the_results_are_lalr1():
    results = (towards(KINDS[2 + seed % 3](Random(seed)), "lalr1", 0.5) for seed in seeds(30))
    reached = [after.document for after in results if membership(after, "lalr1", Budget(20)).fits]
    assert reached
    for document in reached:
        assert bison_conflicts(to_bison(document.grammar)) == (0, 0), document.text


@needs_corpus
def test_pascal_becomes_ll1():
    text = read_file(CORPUS / "ambiguity" / "pascal-110.cfg").document.text
    assert is_ll1(productions(towards(text, "ll1").document))


def test_a_dangling_else_is_left_factored_with_the_usual_advice():
    done = cfgls("fix", "-", "--for", "ll1", stdin="s -> if s | if s else s | x\n")
    assert (done.returncode, done.stdout) == (1, "s -> if s s' | x\ns' -> else s | ε\n")
    assert "[dangling-else]" in done.stderr
    assert "takes the tail whenever it can" in done.stderr


def test_steps_that_do_not_help_are_not_kept():
    text = "S -> a S a | b S b | ε\n"
    for goal in ("ll1", "lalr1"):
        done = cfgls("fix", "-", "--for", goal, stdin=text)
        assert (done.returncode, done.stdout, "nothing changed" in done.stderr) == (1, text, True)


@pytest.mark.parametrize(
    ("arguments", "last"),
    [
        ([], "the grammar is LL(1)"),
        (["--parser", "bottom-up"], "the grammar is LALR(1)"),
        (
            ["--select", "common-prefix"],
            "the grammar is not LL(1): left recursion remains in `E` (try --for ll1)",
        ),
    ],
)
def test_every_fix_ends_by_saying_where_the_grammar_stands(arguments, last):
    assert cfgls("fix", "-", *arguments, stdin="E -> E + x | x\n").stderr.splitlines()[-1].strip() == last


def test_an_editor_offers_it_beside_a_conflict():
    text = (DATA / "repairs" / "follow-after-indirect.cfg").read_text("utf-8")
    shown = findings(text)
    (action,) = [a for a in actions_at(snapshot(text), shown[0].span, shown) if "LL(1)" in a.title]
    assert is_ll1(productions(read(apply_edits(text, action.run().edits))))
