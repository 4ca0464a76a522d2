"""One cause gets one finding."""

import pytest

from cfgls.features.code_actions import actions_at
from cfgls.syntax.reader import read
from cfgls.syntax.text.lines import Span, apply_edits
from tests.support import after_quick_fixes, cfgls, cfgls_json, findings, fixed, snapshot

TOKENS_FIRST = """# Tokens
digit -> 0 | 1
num -> digit num | digit ;
term -> num | ( sum )
sum -> term + sum | x
all -> sum !
spare -> y
"""


def applied(text, at, title):
    (action,) = (a for a in actions_at(snapshot(text), Span(*at)) if a.title == title)
    return apply_edits(text, action.run().edits)


def test_a_file_that_defines_its_tokens_first_is_offered_a_start_symbol():
    found = findings(TOKENS_FIRST, "unreachable-rule")
    assert [(f.rule, f.fixes) for f in found] == [
        ("all", ("Make `all` the start symbol",)),
        ("spare", ("Remove the unreachable rule `spare`",)),
    ]
    new = applied(TOKENS_FIRST, found[0].span, "Make `all` the start symbol")
    assert new == "%start all\n" + TOKENS_FIRST
    assert fixed(TOKENS_FIRST, "unreachable-rule").text == TOKENS_FIRST.replace("spare -> y\n", "")
    assert "`all` may be meant" in snapshot(TOKENS_FIRST).caveats.text


def test_a_declared_start_symbol_is_changed_in_place():
    text = "%start digit\n" + TOKENS_FIRST
    new = applied(text, findings(text, "unreachable-rule")[0].span, "Make `all` the start symbol")
    assert (new, read(new).rules.start) == ("%start all\n" + TOKENS_FIRST, "all")


def test_a_word_list_with_many_duplicates_gets_one_finding():
    text = "N -> " + " | ".join(f"'w{n % 4}'" for n in range(100)) + "\n"
    (found,) = findings(text)
    assert "95 more" in found.message
    assert fixed(text).text == "N -> 'w0' | 'w1' | 'w2' | 'w3'\n"


@pytest.mark.parametrize(
    ("text", "fixes"),
    [
        ("<s> ::= <definition>\n<defintion> ::= x\n", ["Rename the rule `<defintion>` to `<definition>`"]),
        ("<s> ::= <defintion>\n<definition> ::= x\n", ["Change `<defintion>` to `<definition>`"]),
        ("<s> ::= <widget> , <widget>\n<wigdet> ::= x\n", ["Rename the rule `<wigdet>` to `<widget>`"]),
        ("<s> ::= <wigdet> , <widget>\n<widget> ::= x\n", ["Change `<wigdet>` to `<widget>`"]),
        (
            "<s> ::= <levl2> <level1> <level2>\n<level1> ::= x\n<level2> ::= y\n",
            ["Change `<levl2>` to `<level2>`"],
        ),
        (
            "<s> ::= <widget>\n<wigdet> ::= x\n",
            ["Change `<widget>` to `<wigdet>`", "Rename the rule `<wigdet>` to `<widget>`"],
        ),
    ],
)
def test_a_suggestion_does_not_turn_the_right_name_into_the_typo(text, fixes):
    (found,) = findings(text, "undefined-symbol")
    assert list(found.fixes[:-1]) == fixes
    assert findings(applied(text, found.span, fixes[0])) == []


def test_tags_with_no_rules_are_one_finding():
    text = "S -> NP VP '.' | WHADJP\nNP -> DT NN | NNS | NNPS | PRP\nVP -> VBZ NP | WHADVP\nWHADVP -> WRB\n"
    (found,) = findings(text, "undefined-symbol")
    assert (
        found.message
        == "`WHADJP`, `DT`, `NN`, `NNS`, `NNPS` and 3 more have no rules, so they are taken for terminals"
    )
    at = text.index("VBZ")
    assert "Create a rule for `VBZ`" in [action.title for action in actions_at(snapshot(text), Span(at, at))]


def test_names_that_differ_in_a_number_are_no_slips_for_each_other():
    (found,) = findings("<s> ::= <radix r> <radix r>\n<radix 10> ::= x\n", "undefined-symbol")
    assert list(found.fixes) == ["Create a rule for `<radix r>`"]


def test_many_entry_points_are_one_finding_and_all_can_be_removed():
    text = "s -> a | b\n" + "".join(f"entry{n} -> x part{n}\npart{n} -> y{n}\n" for n in range(6))
    (found,) = findings(text)
    assert (found.code, found.rule, len(found.related)) == ("unreachable-rule", "entry0", 5)
    assert "6 more unreachable rules" in found.note
    assert fixed(text, "unreachable-rule").text == "s -> a | b\n"
    (found,) = findings(text.replace("part0\n", "part0  # cfgls: ignore=unreachable-rule\n", 1))
    assert found.rule == "entry1"


@pytest.mark.parametrize(
    ("text", "rules"),
    [
        ("E -> x T | T\nT -> y F\nF -> z F\n", ["F"]),
        ("E -> x T | T\nT -> y F\nF -> ( E )\n", ["F"]),
        ("S -> A B\nA -> a A\nB -> b B\n", ["A", "B"]),
        ("S -> a S A\nA -> a A\n", ["S", "A"]),
    ],
)
def test_only_the_rules_that_lack_a_base_case_are_called_unproductive(text, rules):
    assert [found.rule for found in findings(text, "unproductive-rule")] == rules


@pytest.mark.parametrize(("word", "meant"), [("xpr", "expr"), ("stm", "stmt"), ("for", None), ("STM", None)])
def test_three_letters_are_a_slip_only_if_they_are_no_word(word, meant):
    text = f"stmt -> form | print {word} | expr\nexpr -> id\nform -> id ;\n"
    fixes = [found.fixes[0] for found in findings(text, "undefined-symbol")]
    assert fixes == ([f"Change `{word}` to `{meant}`"] if meant else [])


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("S -> i c S | i c S o S | x\n", "dangling-else"),
        ("S -> si c S T | x\nT -> sino S | ε\n", "dangling-else"),
        ("S -> If S | If S Else S | x\nIf -> 'if'\nElse -> 'else'\n", "dangling-else"),
        ("VP -> V VP | V VP PP | 'ran'\nV -> 'tried'\nPP -> 'home'\n", "dangling-tail"),
    ],
)
def test_a_dangling_else_has_keywords(text, code):
    assert [found.code for found in findings(text, "dangling-else,dangling-tail")] == [code]
    assert (
        findings(f"# cfgls: ignore=dangling-else,common-prefix,ll1-conflict,undefined-symbol\n\n{text}") == []
    )
    assert findings(fixed(text, code).text, "dangling-else,dangling-tail,ambiguity") == []


def test_word_lists_get_one_note_that_offers_a_general_parser():
    text = "S -> NP V\nNP -> NP 'and' N | N\nN -> 'dogs' | 'cats'\nV -> 'bark' | 'sleep'\n"
    assert sorted(found.code for found in findings(text)) == ["left-recursion", "word-lists"]
    (after,) = after_quick_fixes(snapshot(text), "word-lists").values()
    assert (after.document.text, after.findings()) == (f"# cfgls: parser=general\n{text}", [])
    assert [found.code for found in findings(f"# cfgls: parser=top-down\n{text}")] == ["left-recursion"]
    assert findings(text.replace("NP 'and' N | N", "N")) == []
    only_a_conflict = text.replace("NP 'and' N | N", "N | 'dogs' V")
    assert [found.code for found in findings(only_a_conflict, "word-lists,ll1-conflict")] == [
        "word-lists",
        "ll1-conflict",
    ]
    assert [found.code for found in findings(text.replace("'and'", "'+' '(' ')'"))] == ["left-recursion"]


def test_text_shows_the_first_findings_of_a_code_and_json_all():
    text = "# cfgls: ignore=ll1-conflict,ambiguity\n\n"
    text += "".join(f"r{n} -> r{n} a | b r{n + 1}\n" for n in range(14))
    shown = cfgls("check", "-", stdin=text).stdout
    assert shown.count("warning[left-recursion]") == 10
    assert shown.endswith(
        "-: not shown: 4 more left-recursion. `--all` shows them.\n\n14 warnings in 1 file.\n"
    )
    assert cfgls("check", "-", "--all", stdin=text).stdout.count("warning[left-recursion]") == 14
    assert len(cfgls_json("check", "-", stdin=text)) == 14
