from cfgls.analysis.budget import Budget
from cfgls.analysis.sentences.derivations import derivation
from cfgls.analysis.sentences.forest import parse
from cfgls.syntax.reader import read


def forms(text, sentence, order):
    grammar = read(text).grammar
    (tree,) = parse(grammar, sentence.split(), Budget(600)).trees
    return [" ".join(form) for form in derivation(grammar, tree, order)]


def test_both_orders():
    text = "S -> A x B\nA -> a A | ε\nB -> b\n"
    assert forms(text, "a x b", "leftmost") == ["S", "A x B", "a A x B", "a x B", "a x b"]
    assert forms(text, "a x b", "rightmost") == ["S", "A x B", "A x b", "a A x b", "a x b"]


def test_a_group_takes_no_step():
    text = 'sum -> term ( "+" term )*\nterm -> "n"\n'
    assert forms(text, "n + n", "leftmost") == ["sum", 'term "+" term', '"n" "+" term', '"n" "+" "n"']


def test_a_deep_tree():
    steps = forms("S -> a S | ε\n", "a " * 1500, "rightmost")
    assert len(steps) == 1502 and steps[-1].split() == ["a"] * 1500
