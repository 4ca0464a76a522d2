"""On random grammars, cfgls's parsers are the tools', and no edit harms one."""

from random import Random

import pytest

from cfgls.analysis.budget import Budget
from cfgls.parsers.engine import Unrunnable
from cfgls.parsers.run import phrases
from tests.formats.offers import opened
from tests.judges import seeds
from tests.outcomes import as_lists, outcome
from tests.parsers.owed import FAULTS, edited
from tests.parsers.real import compiled_by_bison, lark_trees, needs_compiled_bison
from tests.parsers.writers import case
from tests.tools import antlr_outcomes, needs_java

TOOLS = [pytest.param(".y", marks=needs_compiled_bison), pytest.param(".g4", marks=needs_java), ".lark"]


def cases(suffix, count):
    return [each for seed in seeds(count) if (each := case(suffix, Random(seed)))]


@pytest.mark.parametrize("suffix", TOOLS)
def test_no_edit_harms_the_parser_that_the_tool_builds(suffix):
    edits = [edited(*each, suffix) for each in cases(suffix, 40)]
    faults = list(FAULTS[suffix](edits))
    assert not faults, f"{len(faults)} faults\n" + "\n".join(sorted(faults, key=len)[:3])
    assert any(edit.results for edit in edits)


@needs_compiled_bison
def test_the_parser_is_bisons():
    for grammar, texts in cases(".y", 150):
        build, real = opened(grammar, "G.y").parser.build, compiled_by_bison(grammar, texts)
        assert bool(build.errors) == (real is None), grammar
        for text, trace in zip(texts, real.traces, strict=True) if real else ():
            try:
                run = build.engines[0].run(tuple(f"'{c}'" for c in text), "r0", Budget(60))
            except Unrunnable:
                assert trace is None, (grammar, text)
                continue
            assert run.accepted == bool(trace), (grammar, text)
            if trace:
                # Each token is a character and a space.
                assert {(start // 2, (end + 1) // 2) for _, start, end in phrases(run.tree)} == trace.phrases
                assert len(run.events) == len(trace.actions), (grammar, text)


@needs_java
def test_the_parser_is_antlrs():
    chosen = cases(".g4", 150)
    for (grammar, texts), row in zip(chosen, antlr_outcomes(chosen), strict=True):
        taken = opened(grammar, "G.g4")
        assert bool(taken.parser.build.errors) == (row is None), grammar
        for text, theirs in zip(texts, row, strict=True) if row else ():
            assert outcome(taken, text) == theirs, (grammar, text)


def test_the_tree_is_the_one_that_lark_gives():
    for grammar, texts in cases(".lark", 60):
        engines = {engine.name: engine for engine in opened(grammar, "G.lark").parser.build.engines}
        for algorithm, name in (("lalr", "Lark (LALR)"), ("earley", "Lark (Earley)")):
            trees = lark_trees(grammar, texts, algorithm)
            assert (name in engines) == (trees is not None), grammar
            for text, tree in zip(texts, trees, strict=True) if trees else ():
                assert as_lists(engines[name].run(text, "start", Budget(60)).tree) == tree, (grammar, text)
