"""One small file for each way to misread, and what a fix writes in each notation."""

import re

import pytest

from cfgls.syntax.reader import read, read_file
from cfgls.workspace.snapshot import Snapshot
from tests.corpus import cases
from tests.judges import language
from tests.support import DATA, after_quick_fixes, fix_all, fixed

PINNING = {"notation", "unreachable-rule"}


def sentences(document):
    grammar = document.grammar
    rules = [(lhs, tuple(map(grammar.text, rhs))) for lhs, rhs in grammar.productions]
    return language((grammar.start, rules), 7)


def meant(text):
    rules = [
        (name, tuple(word.replace("¦", "|") for word in alternative.split() if word != "ε"))
        for name, _, body in (line.partition(" -> ") for line in text.splitlines())
        for alternative in body.split(" | ")
    ]
    return language((rules[0][0], rules), 7)


def is_as_labelled(document, label):
    if "terminals" in label:
        return len(document.grammar.terminals) == label["terminals"]
    if "productions" in label:
        return (
            document.grammar.productions
            == read(f"# cfgls: ebnf=off\n{label['productions']}").grammar.productions
        )
    return sentences(document) == meant(label["means"])


@pytest.mark.parametrize(("path", "label"), cases("readings", root=DATA) + cases("readings-more", root=DATA))
def test_each_gets_what_is_due(path, label):
    taken = Snapshot(read_file(path).document)
    codes = {finding.code.name for finding in taken.findings()}
    new = fix_all(taken).document
    if label["due"] == "pin":
        offered = [after for code in codes & PINNING for after in after_quick_fixes(taken, code).values()]
        assert any(
            is_as_labelled(after.document, label) and not after.document.doubts for after in [taken, *offered]
        )
    elif codes & {"notation", "unsupported-notation", "syntax-error"}:
        assert label["due"] != "read"
        assert new.text == taken.document.text
    else:
        assert label["due"] != "doubt"
        assert is_as_labelled(taken.document, label)
        assert sentences(new) == sentences(taken.document)
        assert (new.problems, new.doubts) == ([], ())


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("S → S+a/b/c\n", "S → b S'/c S'\nS' → + a S'/ε\n"),
        ("S → Sab / ba / ∈\n", "S → baS' / S'\nS' → abS' / ∈\n"),
        ("S -> S x || y || z\n", "S -> y S' || z S'\nS' -> x S' || ε\n"),
        ("A -> A \\| x | x\n", "A -> x A'\nA' -> \\| x A' | ε\n"),
        ("c -> c op x | x\nop -> ||\n", "c -> x c'\nc' -> op x c' | ε\nop -> ||\n"),
        ("V = {E, T}\nE -> E + T | T\nT -> x\n", "V = {E, T, E'}\nE -> T E'\nE' -> + T E' | ε\nT -> x\n"),
        (
            "$$E \\to E + \\text{id} \\mid \\text{id}$$\n",
            "$$E \\to \\text{id} E'$$\n$$E' \\to + \\text{id} E' \\mid \\epsilon$$\n",
        ),
        (
            "\\begin{align*}\n\\mathit{sum} &\\to \\mathit{sum} + x \\mid x\n\\end{align*}\n",
            "\\begin{align*}\n\\mathit{sum} &\\to x \\mathit{sum}' \\\\\n"
            "\\mathit{sum}' &\\to + x \\mathit{sum}' \\mid \\epsilon\n\\end{align*}\n",
        ),
        ("E $\\to$ E + x $\\mid$ x\n", "E $\\to$ x E'\nE' $\\to$ + x E' $\\mid$ $\\epsilon$\n"),
        ("sum\tsum PLUS N\nsum\tN\n", "sum\tN sum'\nsum'\tPLUS N sum'\nsum'\tε\n"),
        ("list:\n    x\n    list , x\n", "list:\n    x list'\nlist':\n    , x list'\n    ε\n"),
        ("E -> E + x   (1)\nE -> x       (2)\n", "E -> x E'       (2)\nE' -> + x E'   (1)\nE' -> ε\n"),
        ("s ::= s `+` | `x`\n", "s ::= `x` s_tail\ns_tail ::= `+` s_tail | ε\n"),
        ('s ::= s "a"{2} | "b"{1,3}\n', 's ::= "b"{1,3} ( "a"{2} )*\n'),
        ('n ::= n "0" | "1" | ... | "9"\n', 'n ::= "1".."9" n_tail\nn_tail ::= "0" n_tail | ε\n'),
        ("p = p, '+', 'x' | 'x'\n", "p = 'x', p_tail\np_tail = '+', 'x', p_tail | ε\n"),
        (
            "word list = word list, ',', one word | one word;\none word = 'x';\n",
            "word list = one word, word list tail;\nword list tail = ',', one word, word list tail | ε;\n"
            "one word = 'x';\n",
        ),
        ("S → Sa | B, B → Bx, B → λ\n", "S → BS', S' → aS' | λ, B → B', B' → xB', B' → λ\n"),
        ("S → B | x, B → x | y, B → x\n", "S → B | x, B → x | y\n"),
        (
            "# cfgls: separator=& terminator=$\nS -> S & a & b | c $\n",
            "# cfgls: separator=& terminator=$\nS -> c & S' $\nS' -> a & b & S' | ε $\n",
        ),
        ("S:S = x\nS:x\n", "S:x S'\nS': = x S'\nS':ε\n"),
        ("l -> l , id | e\n", "l -> l'\nl' -> , id l' | e\n"),
        ("f -> f + | math.sin x\n", "f -> math.sin x f'\nf' -> + f' | ε\n"),
        ("NP -> NP 'x' | 'it' | ''\n", "NP -> 'it' NP_tail | NP_tail\nNP_tail -> 'x' NP_tail |\n"),
    ],
)
def test_a_fix_is_written_in_the_notation(before, after):
    assert fixed(before).text == after


def test_one_remark_after_a_spelling_of_epsilon_does_not_make_it_a_terminal():
    taken = Snapshot(read("s -> a s t | null\nt -> b t u | null\nu -> c u | null\nu -> null (rarely)\n"))
    assert taken.facts.nullable == {"s", "t", "u"}
    assert list(taken.document.in_doubt) == ["u"]


def test_no_pattern_has_a_possessive_group():
    """Before Python 3.11.5 one keeps the text of a failed iteration."""
    sources = (DATA.parent.parent / "server").rglob("*.py")
    assert [path.name for path in sources if re.search(r"(?<!\\)\)[*+?]\+", path.read_text("utf-8"))] == []
