"""What a fix leaves is what the author would have written."""

import re

import pytest

from cfgls.fixing.fix_all import FixAll
from cfgls.syntax.reader import read_file
from cfgls.workspace.snapshot import Snapshot
from tests.corpus import cases
from tests.support import LEFT_RECURSION, cfgls, fixed, marked, snapshot

WORDS = [f"word{n}" for n in range(30)]


@pytest.mark.parametrize(("path", "label"), cases("wild") + cases("wild-more"))
def test_plain_fix_on_public_files(path, label):
    document, encoding = read_file(path)
    before = Snapshot(document, encoding=encoding)
    done = FixAll(before).run()
    old, new = before.facts.rules, done.snapshot.facts.rules
    made = [name for name in new if name not in old]
    assert not done.withheld
    assert old.keys() - new.keys() <= before.facts.left.component.keys()
    assert len({frozenset(new[name].alternatives) for name in made}) == len(made)
    assert not [name for name in made if new[name].size == 2 and len(new[name].alternatives) == 1]
    assert not [name for name in made if re.search(r"tail(\d\d|.*tail)", name)]
    assert sum(rule.size for rule in new.values()) <= 2.5 * sum(rule.size for rule in old.values())
    longest = max(120, *map(len, document.text.splitlines()))
    assert max(map(len, done.snapshot.document.text.splitlines())) <= longest


def test_plain_fix_inlines_no_rule():
    text = "P -> x | Q\nQ -> x y\n"
    assert fixed(text).text == text
    assert fixed(text, "common-prefix").text == "P -> x P'\nP' -> y | ε\n"


@pytest.mark.parametrize(
    ("before", "select", "after"),
    [
        ("s -> t | a b | a c\nt -> d b | d c\n", None, "s -> t | a s'\ns' -> b | c\nt -> d s'\n"),
        ("items ::= items 'x' | ε\n", None, "items ::= 'x' items | ε\n"),
        ("xs -> ε | x ; | x ; xs\n", None, "xs -> ε | x ; xs\n"),
        ('d = "v" "=" e ";" | "v" ";" | e* ;\n', None, 'd = "v" ( "=" e )? ";" | e* ;\n'),
        (
            'w = w "a" | "a" | "(" w? ;\nv = v "b" | "b" ;\n',
            None,
            'w = ( "a" | "(" w? ) "a"* ;\nv = "b"+ ;\n',
        ),
        (
            "prop -> disj | conj | x\ndisj -> prop or prop\nconj -> prop and prop\n",
            "ambiguous-operators",
            "prop -> disj\ndisj -> disj or conj | conj\nconj -> conj and x | x\n",
        ),
        (
            "e -> add | sub | x\nadd -> e + e\nsub -> e - e\n",
            "ambiguous-operators",
            "e -> add | sub | x\nadd -> e + x\nsub -> e - x\n",
        ),
        (
            "s -> if_then | if_else | x\nif_then -> if s\nif_else -> if s else s\n",
            "dangling-else",
            "s -> if_then | if_else | x\nmatched_s -> if matched_s else matched_s | x\n"
            "if_then -> if s\nif_else -> if matched_s else s\n",
        ),
        (
            "op ::= '<' | '>'       # order\n     | '+' | '<' | '-' # sums\n     | '*' | '/'       # "
            "products\n",
            None,
            "op ::= '<' | '>'       # order\n     | '+' | '-'       # sums\n     | '*' | '/'       # "
            "products\n",
        ),
    ],
)
def test_the_result(before, select, after):
    assert fixed(before, select).text == after


@pytest.mark.parametrize("head", ["s -> s 'x' | ", "s ::= s 'x' | '+'* | "])
def test_long_rules_wrap(head):
    lines = [" ".join(f"'{word}'" for word in WORDS[n : n + 9]) for n in (0, 9, 18)]
    text = head + "'y'\n" + "".join(f"s {head.split()[1]} {line} s\n" for line in lines)
    assert max(map(len, fixed(text, LEFT_RECURSION).text.splitlines())) <= 100


def test_many_tails_are_named_by_their_prefixes():
    text = (
        "vp -> "
        + " | ".join(f"'{verb}' {verb}_{n}" for verb in ("go", "see", "eat", "run") for n in "ab")
        + "\n"
    )
    assert list(fixed(text).rules.rules) == [
        "vp",
        "vp_after_go",
        "vp_after_see",
        "vp_after_eat",
        "vp_after_run",
    ]


@pytest.mark.parametrize(
    "text",
    [
        "e -> b | x | ( e )\nb -> e op e\nop -> + | -\n",
        "e -> e + t | - e | t\nt -> x\n",
        "np -> np pp | n\npp -> p np\n",
    ],
)
def test_removing_left_recursion_leaves_no_dangling_else_in_arithmetic(text):
    assert marked(fixed(text, LEFT_RECURSION).text, "dangling-else,dangling-list") == []


def test_disambiguating_stops_short_of_a_huge_grammar():
    text = "E -> " + " | ".join(f"E i{n} E | p{n} E | E q{n}" for n in range(6)) + " | x\n"
    done = FixAll(snapshot(text), ["disambiguating"]).run()
    assert done.oversized
    assert "several times larger" in cfgls("fix", "-", "--disambiguate", stdin=text).stderr
