import pytest

from cfgls.analysis.ambiguity import decide, pattern_witness, verdict, witness_from
from cfgls.analysis.ambiguity.overlap import free_of_overlap
from cfgls.analysis.budget import Budget
from cfgls.grammar.bnf import Grammar, Production, Tree
from cfgls.syntax.reader import read
from tests.analysis.grammars import assert_valid, bnf

# Palindromes against all other strings: unambiguous, but beyond every method here.
HARD = "S -> A | B; A -> a A a | b A b | ε; B -> a B a | a B b | b B a | b B b | a A b | b A a"


def witnesses(grammar, **options):
    found = decide(grammar, Budget(60), **options).witnesses
    for witness in found:
        assert_valid(grammar, witness)
    return found


@pytest.mark.parametrize(
    ("text", "rule", "parting", "readings"),
    [
        ("E -> E + E | id", "E", (0, 0), {"[id + id] + id", "id + [id + id]"}),
        ("S -> ( T ); T -> A | B; A -> x; B -> x", "T", (1, 2), {"[A x]", "[B x]"}),
        ("S -> a b | a b", "S", (0, 1), {"[S#1 a b]", "[S#2 a b]"}),
        ("S -> x A; A -> B | C; B -> ε; C -> ε", "A", (1, 2), {"[B ε]", "[C ε]"}),
        ("A -> B | x; B -> A", "A", (0, 1), {"[B [A x]]", "x"}),
        ("S -> A B; A -> a | a b; B -> c | b c", "S", (1, 2), {"[a b] c", "a [b c]"}),
        ("S -> if S T | x; T -> else S | ε", "S", (2, 3), {"if [if x] else x", "if [if x else x]"}),
        ("S -> U | $ S | S $ | x; U -> U u", "S", (1, 2), {"$ [x $]", "[$ x] $"}),
    ],
)
def test_witness(text, rule, parting, readings):
    (witness,) = witnesses(bnf(text), limit=10)
    assert (witness.rule, witness.parting, set(witness.readings)) == (rule, parting, readings)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("S -> S S", "no sentence"),
        ("S -> a S b | ε; U -> U U | u", "LL(1)"),
        ("S -> S $ | ε", "is LALR(1)"),
        ("S -> A x y | B x z; A -> a; B -> a", "exhaustive"),
        ("S -> Call Args ! | Head Args = e; Call -> f; Head -> f; Args -> ( Args ) | x", "cut to a depth"),
        ("S -> a S a | b S b | ε", "regular approximation"),
    ],
)
def test_proof(text, reason):
    result = decide(bnf(text), Budget(60))
    assert result.verdict == "unambiguous"
    assert reason in result.reason


@pytest.mark.parametrize(("core", "clear"), [("x x x", True), ("x x", False)])
def test_the_overlap_test_sees_into_brackets_of_any_depth(core, clear):
    grammar = bnf(f"S -> X | Y; X -> ( X ) | ( {core} ); Y -> ( Y ) | ( Y x ) | x")
    assert free_of_overlap(grammar, grammar.rules, Budget(60), 10_000) is clear


def test_a_start_symbol_without_productions():
    assert decide(Grammar("S", bnf("A -> a | a").productions), Budget(60)).verdict == "unambiguous"
    assert decide(Grammar("S", []), Budget(60)).verdict == "unambiguous"


def test_undecided_says_how_far_it_went(monkeypatch):
    monkeypatch.setattr(verdict, "MAX_CONFIGURATIONS", 3000)
    stages = []
    result = decide(bnf(HARD), Budget(60, progress=stages.append))
    assert result.verdict == "undecided"
    assert "steps of search, up to the memory limit" in result.reason
    assert "testing alternatives for overlap" in stages


@pytest.mark.parametrize("polls", range(0, 60, 3))
def test_cancelling_at_any_point_leaves_it_undecided(polls):
    answers = iter([False] * polls)
    assert decide(bnf(HARD), Budget(60, cancelled=lambda: next(answers, True))).verdict == "undecided"


def test_a_witness_too_large_to_check_proves_nothing():
    doubling = "; ".join(f"A{i} -> A{i + 1} A{i + 1}" for i in range(40))
    assert decide(bnf(f"S -> A0 | A0; {doubling}; A40 -> a"), Budget(60)).verdict == "undecided"


def test_each_cause_gets_one_witness():
    grammar = bnf("S -> e E | l L | A | B; E -> E + E | id; L -> x L | L x | y; A -> z; B -> z")
    assert {witness.rule for witness in witnesses(grammar, limit=10)} == {"S", "E", "L"}
    assert len(witnesses(grammar, limit=2)) == 2


def test_one_stray_production_is_one_cause():
    grammar = bnf("S -> f F | g G; F -> ( ) | ( P ); G -> [ ] | [ P ]; P -> p | ε")
    assert len(witnesses(grammar, limit=10)) == 1


def test_explained_productions_do_not_use_up_the_limit():
    grammar = bnf("E -> E + E | E * E | a A; A -> x y z | B z; B -> x y")
    assert [witness.rule for witness in witnesses(grammar, explained={0, 1})] == ["A"]
    assert len(witnesses(grammar, limit=10, explained={0, 1, 3})) == 1


@pytest.mark.parametrize("text", ["S -> ('a' | 'a') 'b'", "S -> 'a'* 'a'*", "S -> ('a'+)+", "S -> ('a'?)*"])
def test_made_up_names_stay_hidden(text):
    grammar = read(text).grammar
    result = decide(grammar, Budget(60), limit=10)
    shown = " ".join([result.reason, *(reading for w in result.witnesses for reading in w.readings)])
    assert result.verdict == "ambiguous"
    assert not any(name in shown for name in grammar.helpers)


def test_a_long_cycle_needs_no_recursion():
    chain = [Production(f"A{i}", (f"A{(i + 1) % 20_000}",)) for i in range(20_000)]
    (witness,) = witnesses(Grammar("A0", [*chain, Production("A0", ("x",))]))
    assert witness.sentence == ("x",)


def test_a_long_cycle_with_an_exit_from_each_rule():
    grammar = bnf("; ".join(f"A{i} -> A{(i + 1) % 5000} | y{i}" for i in range(5000)))
    assert_valid(grammar, pattern_witness(grammar, range(0, 10_000, 2), Budget(60)))


def test_only_two_valid_trees_of_one_phrase_are_a_witness():
    grammar = bnf("S -> a | a | b; U -> u | u")
    a, again, b = Tree(0, ("a",)), Tree(1, ("a",)), Tree(2, ("b",))
    assert witness_from(grammar, "S", a, again).parting == (0, 1)
    for other in a, b, Tree(2, ("a",)), Tree(1, ()), Tree(9, ("a",)), Tree(3, ("u",)):
        assert witness_from(grammar, "S", a, other) is None
    assert witness_from(grammar, "U", Tree(3, ("u",)), Tree(4, ("u",))) is None


@pytest.mark.parametrize(
    ("text", "productions", "length"),
    [
        ("E -> E + E | E * E | ( E ) | id", {0, 1}, 5),
        ("E -> Sum | id; Sum -> E + E", {2}, 5),
        ("S -> S S | a", {0}, 3),
        ("S -> a S | S a | b", {0, 1}, 3),
        ("S -> if S | if S else S | S + S | x", {0, 1}, 5),
        ("S -> if S T | x; T -> else S | ε", {2, 3}, 5),
        ("S -> I | { I }; I -> if B | if B else B; B -> { S } | while c S | y", {2, 3}, 7),
        ("S -> x A; A -> B | C; B -> b | ε; C -> c | ε", {1, 2}, 0),
        ("S -> A A; A -> a | ε", {0}, 1),
        ("S -> x | a b | a b", {1, 2}, 2),
        ("A -> B | x; B -> A", {0, 2}, 1),
    ],
)
def test_pattern_witness(text, productions, length):
    witness = pattern_witness(grammar := bnf(text), productions, Budget(60))
    assert_valid(grammar, witness)
    assert productions <= witness.productions
    assert len(witness.phrase) == length


@pytest.mark.parametrize("productions", [set(), {0}, {4, 5}])
def test_no_pattern_witness_for_innocent_or_useless_productions(productions):
    assert pattern_witness(bnf("S -> ( S ) | E; E -> E + E | e; U -> u | u"), productions, Budget(60)) is None
