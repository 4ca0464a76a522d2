"""The LR classes, tables and conflicts, judged by Grammophone's labels, by Bison and by the textbook."""

from heapq import heappop, heappush
from random import Random

import pytest

from cfgls.analysis.budget import Budget
from cfgls.analysis.conflicts.causes import Causes, actions_of
from cfgls.analysis.tables import lr1
from cfgls.analysis.tables.actions import Table, classes, lalr_table
from cfgls.analysis.tables.ll1 import is_ll1
from cfgls.syntax.reader import read, read_file
from tests.corpus import cases
from tests.judges import SCALE, bison_conflicts, needs_bison, productions, seeds, tree_counts
from tests.support import DATA, cfgls, cfgls_json

EXPRESSIONS = DATA / "textbook" / "expressions.cfg"
# Figure 4.37 of Aho, Lam, Sethi and Ullman, second edition, has these entries.
SLR_ROWS = """id:s5 (:s4 E:1 T:2 F:3
+:s6 $:acc
+:r2 *:s7 ):r2 $:r2
+:r4 *:r4 ):r4 $:r4
id:s5 (:s4 E:8 T:2 F:3
+:r6 *:r6 ):r6 $:r6
id:s5 (:s4 T:9 F:3
id:s5 (:s4 F:10
+:s6 ):s11
+:r1 *:s7 ):r1 $:r1
+:r3 *:r3 ):r3 $:r3
+:r5 *:r5 ):r5 $:r5"""


@pytest.mark.parametrize(("path", "label"), cases("grammophone"))
def test_the_five_classes_agree_with_grammophone(path, label):
    grammar = read_file(path).document.grammar
    found = classes(grammar, Budget(60)) | {"ll1": is_ll1(grammar)}
    assert found == {kind: label[kind] for kind in found}


def test_the_textbooks_table():
    states = cfgls_json("analyze", EXPRESSIONS, "--table", "slr1")["states"]
    entries = [
        {f"{token}:{action}" for token, (action,) in state["brief"].items()}
        | {f"{n}:{to}" for n, to in state["gotos"].items()}
        for state in states
    ]
    assert entries == [set(row.split()) for row in SLR_ROWS.splitlines()]
    assert states[8]["items"] == ["F -> ( E • )", "E -> E • + T"]


def test_the_textbooks_lr1_and_lalr1_item_sets():
    text = "S -> C C\nC -> c C | d\n"
    canonical, merged = (
        cfgls_json("analyze", "-", "--table", kind, stdin=text)["states"] for kind in ("lr1", "lalr1")
    )
    assert (len(canonical), len(merged)) == (10, 7)
    assert [canonical[n]["items"] for n in (4, 7)] == [["C -> d •, c/d"], ["C -> d •, $"]]
    assert merged[4]["items"] == ["C -> d •, c/d/$"]


def test_the_textbooks_traces():
    trace = cfgls_json("parse", EXPRESSIONS, "id * id", "--trace", "slr1")["trace"]
    assert [" ".join(map(str, move["stack"])) for move in trace] == [
        *("0", "0 5", "0 3", "0 2", "0 2 7", "0 2 7 5", "0 2 7 10", "0 2", "0 1")
    ]
    assert (trace[3]["input"], trace[3]["action"], trace[-1]["action"]) == (
        ["*", "id", "$"],
        "shift 7",
        "accept",
    )
    trace = cfgls_json("parse", "-", "( )", "--trace", "ll1", stdin="S -> ( S ) | ε\n")["trace"]
    assert [move["action"] for move in trace] == [
        "expand S -> ( S )",
        "match (",
        "expand S -> ε",
        "match )",
        "accept",
    ]


@pytest.mark.parametrize(
    ("kind", "sentence", "last"),
    [
        ("lr0", "id * id", "error: conflict between shift 7 and reduce E -> T"),
        ("ll1", "id", "error: conflict between E -> E + T and E -> T"),
        ("lr1", "id + +", "error: no action on +, only on ( id"),
    ],
)
def test_a_trace_ends_at_a_conflict_or_an_error(kind, sentence, last):
    assert cfgls_json("parse", EXPRESSIONS, sentence, "--trace", kind)["trace"][-1]["action"] == last


def test_past_its_limit_lr1_is_not_known(monkeypatch):
    grammar = read("S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c\n").grammar
    assert classes(grammar, Budget(60)) == {"lr0": False, "slr1": False, "lalr1": False, "lr1": True}
    monkeypatch.setattr(lr1, "MAX_STATES", 5)
    assert classes(grammar, Budget(60))["lr1"] is None


@pytest.mark.parametrize(
    "arguments",
    [["analyze", "--table", "lr1"], ["parse", "( id + id ) * ( id + id * id )", "--trace", "lr1"]],
)
def test_it_fits_a_narrow_terminal(arguments, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    assert max(map(len, cfgls(arguments[0], EXPRESSIONS, *arguments[1:]).stdout.splitlines())) <= 80


def with_precedence(rng):
    """A random grammar with random declarations, in yacc's notation."""
    names, tokens = ["s", "t", "u"][: rng.randint(1, 3)], ["'+'", "'*'", "'a'", "'b'"]
    declared = rng.sample([*tokens, "HIGH"], rng.randint(0, 5))
    lines, rest = [], list(declared)
    while rest:
        count = rng.randint(1, 2)
        lines.append(f"%{rng.choice(['left', 'right', 'nonassoc', 'precedence'])} {' '.join(rest[:count])}")
        rest = rest[count:]

    def alternative():
        symbols = [
            rng.choice(names if rng.random() < 0.5 else tokens)
            for _ in range(rng.choice([0, 1, 2, 2, 3, 3, 4]))
        ]
        return " ".join(symbols or ["%empty"]) + (
            f" %prec {rng.choice(declared)}" if declared and rng.random() < 0.2 else ""
        )

    rules = [
        f"{name} : {' | '.join([*dict.fromkeys(alternative() for _ in range(rng.randint(1, 4)))])} | 'z' ;"
        for name in names
    ]
    return "\n".join([*lines, "%%", *rules]) + "\n"


@needs_bison
def test_conflict_counts_equal_bisons():
    counts = set()
    for seed in seeds(100):
        text = with_precedence(Random(seed))
        document = read(text)
        assert not document.problems, text
        counts.add(found := lalr_table(document.grammar, Budget(60)).counts)
        assert found == bison_conflicts(text), text
    assert len(counts) > 5


def stacks_after(table, stack, words, token):
    """Every stack that the parser can have after some words, with a token next.

    Written apart from cfgls's own. Shallow stacks go first, since empty rules can pile up without end.
    """
    seen, work = set(), [(0, stack, 0)]
    while work and len(seen) < 200_000:
        stack, position = here = heappop(work)[1:]
        if here in seen or len(stack) > 60:
            continue
        seen.add(here)
        if position == len(words):
            yield stack
        for kind, target in table.actions(stack[-1], [*words, token][position]):
            if kind == "shift" and position < len(words):
                heappush(work, (len(stack) - position, (*stack, target), position + 1))
            elif kind == "reduce":
                lhs, rhs = table.grammar.productions[target]
                under = stack[: len(stack) - len(rhs)]
                heappush(work, (len(under) + 1 - position, (*under, table.moves[under[-1]][lhs]), position))


def test_examples_lead_to_their_conflicts_and_natures_are_true():
    shown = whole = 0
    natures = set()
    for seed in seeds(100):
        document = read(with_precedence(Random(seed)))
        table = lalr_table(document.grammar, Budget(60))
        causes = Causes(table, Budget(60))
        for cause in causes.all():
            conflict, token, _, examples, nature, *_ = causes.account(cause, Budget(0.1))
            natures.add(nature)
            assert (
                set(actions_of(table, conflict, token)) <= set(table.actions(conflict.state, token))
                or table.errors
            )
            for before, after in examples:
                shown += 1
                assert any(stack[-1] == conflict.state for stack in stacks_after(table, (0,), before, token))
                if after is not None:
                    whole += 1
                    assert (*after, None)[0] == token
                    assert (0, table.automaton.accept) in stacks_after(table, (0,), before + after, None)
        kinds = {causes.account(cause, Budget(0.1)).nature for cause in causes.all()}
        if not table.settled and kinds and kinds <= {"lookahead", "merging", "harmless"}:
            assert max(tree_counts(productions(document), 7).values()) == 1, document.text
    assert whole > shown / 2 > 20
    assert "ambiguous" in natures
    # This kind is too rare for the few seeds of a quick run.
    assert "lookahead" in natures or SCALE < 1


def test_merging_is_blamed_only_where_lr1_has_no_conflict():
    for text in (
        "S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c\n",
        "S -> A d e | B d f\nA -> c\nB -> c\n",
    ):
        grammar = read(text).grammar
        (cause,) = Causes(lalr_table(grammar, Budget(60)), Budget(60)).all()
        assert (cause.nature == "merging") == (not Table(grammar, "lr1", Budget(60)).conflicts)
