"""Each method on its own against brute force. CFGLS_TEST_SCALE multiplies the number of grammars."""

from functools import cache

import pytest

from cfgls.analysis.ambiguity import decide, pattern_witness, witness_from
from cfgls.analysis.ambiguity.forks import Tables, forks
from cfgls.analysis.ambiguity.overlap import free_of_overlap
from cfgls.analysis.ambiguity.phrases import collisions
from cfgls.analysis.ambiguity.replay import replay
from cfgls.analysis.ambiguity.stacks import Search
from cfgls.analysis.budget import Budget
from cfgls.analysis.tables.lalr import Automaton
from cfgls.analysis.tables.ll1 import is_ll1
from cfgls.analysis.trim import trim
from tests.analysis.grammars import ambiguous_up_to, assert_valid, describe, is_lalr1, random_grammars

AMPLE = 3600


@cache
def judged():
    """Grammars, each with whether it is known to be ambiguous: by brute force, or by a witness."""
    cases = []
    for grammar in random_grammars(1500, "ambiguity"):
        verdict = decide(grammar, Budget(0.25), limit=3)
        for witness in verdict.witnesses:
            assert_valid(grammar, witness)
        cases.append((grammar, verdict, bool(verdict.witnesses) or ambiguous_up_to(grammar, 7)))
    return cases


def trimmed():
    parts = [(trim(grammar).grammar, ambiguous) for grammar, _, ambiguous in judged()]
    return [(grammar, ambiguous) for grammar, ambiguous in parts if grammar.productions]


def searches(grammar, depth):
    automaton = Automaton(grammar, Budget(AMPLE))
    tables = Tables(automaton, Budget(AMPLE))
    return [Search(tables, fork, depth) for fork in forks(automaton, Budget(AMPLE))[0]]


def test_no_verdict_contradicts_brute_force():
    for grammar, verdict, ambiguous in judged():
        assert not (verdict.verdict == "unambiguous" and ambiguous), describe(grammar)
        assert (verdict.verdict == "ambiguous") == bool(verdict.witnesses)
    assert sum(verdict.verdict == "undecided" for _, verdict, _ in judged()) < len(judged()) / 10


def runs_out(depth):
    def prove(grammar):
        return all(not s.run(1500, Budget(AMPLE)) and s.exhausted for s in searches(grammar, depth))

    return prove


PROVERS = {
    "ll1": is_ll1,
    "lalr1": lambda grammar: is_lalr1(grammar, Budget(AMPLE)),
    "exhausted": runs_out(None),
    "depth-1": runs_out(1),
    "depth-2": runs_out(2),
    "depth-4": runs_out(4),
    "overlap": lambda grammar: free_of_overlap(grammar, grammar.rules, Budget(AMPLE), 10_000),
}


@pytest.mark.parametrize("name", PROVERS)
def test_no_prover_clears_an_ambiguous_grammar(name):
    proved = [(grammar, ambiguous) for grammar, ambiguous in trimmed() if PROVERS[name](grammar)]
    assert [describe(grammar) for grammar, ambiguous in proved if ambiguous] == []
    assert name in ("ll1", "lalr1") or not all(PROVERS["lalr1"](grammar) for grammar, _ in proved)


def met(grammar):
    for search in searches(grammar, None)[:6]:
        if meeting := search.run(300, Budget(AMPLE)):
            yield replay(search.tables.automaton, meeting)


@pytest.mark.parametrize("finder", [met, lambda grammar: collisions(grammar, Budget(AMPLE), 15)])
def test_every_pair_of_trees_found_is_a_witness(finder):
    found = [(grammar, trees) for grammar, _ in trimmed() for trees in finder(grammar)]
    assert found
    for grammar, trees in found:
        witness = witness_from(grammar, grammar.productions[trees[0].production].lhs, *trees)
        assert witness, describe(grammar)
        assert_valid(grammar, witness)


def test_the_productions_of_a_witness_lead_back_to_one():
    cases = [(g, verdict.witnesses[0].productions) for g, verdict, _ in judged() if verdict.witnesses]
    found = [(g, wanted, w) for g, wanted in cases if (w := pattern_witness(g, wanted, Budget(AMPLE)))]
    for grammar, wanted, witness in found:
        assert_valid(grammar, witness)
        assert wanted & {*witness.productions, *witness.parting}
    assert len(found) > 0.8 * len(cases)
