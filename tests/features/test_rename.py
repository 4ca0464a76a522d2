import pytest

from cfgls.features.rename import rename
from cfgls.rewrites.draft import Declined
from cfgls.syntax.text.lines import apply_edits
from tests.support import snapshot


@pytest.mark.parametrize(
    ("text", "old", "new", "after"),
    [
        (
            "%start E\nE -> E + x # adds to E here\n   | ( E )\n",
            "E",
            "sum",
            "%start sum\nsum -> sum + x # adds to E here\n   | ( sum )\n",
        ),
        ("<s> ::= <s> x | y", "<s>", "a list", "<a list> ::= <a list> x | y"),
        ("S -> aSb | ε", "S", "T'", "T' -> aT'b | ε"),
        ("S -> 'a' S | \"a\"", '"a"', "'b'", "S -> 'b' S | 'b'"),
        ("S -> a T +\nT  oops S\nT -> b", "S", "U", "U -> a T +\nT  oops U\nT -> b"),
    ],
)
def test_rename(text, old, new, after):
    assert apply_edits(text, rename(snapshot(text), old, new)) == after


@pytest.mark.parametrize(
    ("text", "new", "why"),
    [
        ("S -> T x\nT -> y", "T", "already a rule"),
        ("S -> T x\nT -> y", "x", "already a symbol"),
        *(
            ("S -> S x | +", name, "not a legal name")
            for name in ["", "a b", "a|b", "ε", "->", "# c", "'q'", "*"]
        ),
        ("S -> aSb | ε", "Foo", "not a legal name"),
        ("S -> S 'x' | 'y'", "S'", "not a legal name"),
    ],
)
def test_a_name_that_collides_or_is_illegal_is_refused(text, new, why):
    with pytest.raises(Declined, match=why):
        rename(snapshot(text), "S", new)
