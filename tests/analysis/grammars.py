"""Seeded random grammars, and judges that share no code with the analyses."""

import random

from cfgls.analysis.budget import OutOfBudget
from cfgls.analysis.tables.actions import automaton_of
from cfgls.analysis.trim import trim
from cfgls.grammar.bnf import Grammar, Production
from tests.judges import SCALE, phrase_counts


def bnf(text):
    """A grammar from `A -> x B | ε; B -> y`, for symbols that a file would have to quote."""
    productions = []
    for rule in text.split(";"):
        lhs, alternatives = rule.split("->")
        for alternative in alternatives.split("|"):
            productions.append(Production(lhs.strip(), tuple(s for s in alternative.split() if s != "ε")))
    return Grammar(productions[0].lhs, productions)


def describe(grammar):
    return "; ".join(f"{lhs} -> {' '.join(rhs) or 'ε'}" for lhs, rhs in grammar.productions)


def random_grammars(count, seed):
    """Small grammars with ε rules, cycles, duplicates, useless rules, brackets and a terminal `$`."""
    for number in range(round(count * SCALE)):
        yield _random_grammar(random.Random(f"{seed}/{number}"))


def _random_grammar(rng):
    names = "SABCD"[: rng.randint(1, 5)]
    terminals = rng.choice(["a", "ab", "ab", "ab", "abc", "abc", "ab$"])
    nesting, empty, bracketing = rng.choice([0.25, 0.4, 0.55]), rng.choice([0, 0.1, 0.2]), rng.random() < 0.3
    productions = []
    for name in names:
        for _ in range(rng.randint(1, 3)):
            size = 0 if rng.random() < empty else rng.choice([1, 1, 2, 2, 3, 3, 4])
            rhs = [rng.choice(names if rng.random() < nesting else terminals) for _ in range(size)]
            if bracketing and rng.random() < 0.5:
                start = rng.randint(0, size)
                end = rng.randint(start, size)
                rhs[start:end] = ["(", *rhs[start:end], ")"]
            productions.append(Production(name, tuple(rhs)))
    return Grammar("S", productions)


def phrases_of(grammar, length):
    """For each rule, its phrases up to the length, each with its number of trees: 1, or 2 for several."""
    return phrase_counts(grammar.productions, length)


def is_lalr1(grammar, budget):
    """None if the budget runs out."""
    try:
        return not trim(grammar).grammar.productions or not any(automaton_of(grammar, budget).conflicts())
    except OutOfBudget:
        return None


def ambiguous_up_to(grammar, length):
    return 2 in phrases_of(grammar, length)[grammar.start].values()


def leftmost_forms(grammar, prefix, size):
    """The (terminals read, symbols left) of leftmost derivations along the prefix, up to this size."""
    seen = {((), (grammar.start,))}
    work = list(seen)
    while work:
        read, rest = work.pop()
        if rest and rest[0] in grammar.rules:
            forms = [(read, grammar.productions[index].rhs + rest[1:]) for index in grammar.rules[rest[0]]]
        else:
            forms = [(read + rest[:1], rest[1:])]
        for form in forms:
            if len(form[0]) + len(form[1]) <= size and form[0] == prefix[: len(form[0])] and form not in seen:
                seen.add(form)
                work.append(form)
    return seen


def derivation(grammar, tree):
    """The tree's leftmost derivation and its sentence. Fails unless it is a tree of the start symbol."""
    steps, sentence = [], []
    work = [(grammar.start, tree)]
    while work:
        symbol, node = work.pop()
        if symbol in grammar.rules:
            lhs, rhs = grammar.productions[node.production]
            assert lhs == symbol
            steps.append(node.production)
            work += reversed(list(zip(rhs, node.children, strict=True)))
        else:
            assert node == symbol
            sentence.append(symbol)
    return steps, tuple(sentence)


def assert_valid(grammar, witness):
    (steps, sentence), (other_steps, other_sentence) = (derivation(grammar, tree) for tree in witness.trees)
    assert steps != other_steps
    assert sentence == other_sentence == witness.sentence
    assert any(sentence[i:][: len(witness.phrase)] == witness.phrase for i in range(len(sentence) + 1))
    assert witness.readings[0] != witness.readings[1]
    assert witness.productions
    assert witness.productions.union(witness.parting) <= {*steps, *other_steps}
