"""Each of the rules for an edit, on a grammar that would break it."""

import lark
import pytest

from cfgls.analysis.budget import Budget
from cfgls.checks.finding import TextChange
from cfgls.features.rename import rename
from cfgls.fixing.fix_all import FixAll
from cfgls.fixing.safety_net import apply_change
from cfgls.fixing.samples import samples
from cfgls.rewrites.draft import Declined
from cfgls.syntax.text.lines import difference
from tests.formats.offers import offered, opened, shown
from tests.parsers.real import compiled_by_bison, needs_compiled_bison
from tests.support import cfgls


def by_hand(name, before, after):
    """The net's verdict on an edit that no fix of ours would make."""
    taken, wanted = opened(before, name), opened(after, name)
    rules = dict.fromkeys(taken.facts.rules, ()) | {
        n: rule.alternatives for n, rule in wanted.facts.rules.items()
    }
    return apply_change(taken, TextChange([difference(before, after)], rules)).notice


SUM = "%%\ne: e '+' e | 'n';\n"
G = "grammar G;\ns: e EOF;\n"


@pytest.mark.parametrize(
    ("name", "before", "after", "reason"),
    [
        ("g.y", SUM, "%left '+'\n%precedence '+'\n" + SUM, "given a precedence twice"),
        ("g.y", SUM, "%nonassoc '+'\n" + SUM, "no longer accept `n + n + n`"),
        ("g.y", "%nonassoc '+'\n" + SUM, "%left '+'\n" + SUM, "come to accept"),
        ("g.y", "%right '+'\n" + SUM, "%left '+'\n" + SUM, "would group"),
        (
            "g.y",
            "%%\ns: 'a' 'b' t;\nt: 'c' { f($0); };\n",
            "%%\ns: u t;\nu: 'a' 'b';\nt: 'c' { f($0); };\n",
            "same values",
        ),
        ("G.g4", G + "e: e '*' e | e '+' e | 'n';\n", G + "e: e '+' e | e '*' e | 'n';\n", "would group"),
        ("G.g4", G + "e: t;\nt: 'n';\n", G + "e: 'n';\n", "lose a node of `t`"),
        (
            "G.g4",
            G + "e: W;\nu: 'go';\nW: [a-z]+;\n",
            G + "e: W;\nW: [a-z]+;\n",
            "no longer take `'go'` as a token",
        ),
        ("G.g4", G + "e: 'a'* 'b';\n", G + "e: ('a'?)* 'b';\n", "ANTLR would refuse"),
        ("g.lark", 'start: e\ne: "-" e | N\nN: "1"\n', 'start: e\n?e: "-" e | N\nN: "1"\n', "another tree"),
        ("g.lark", 'start: A A?\nA: "a"\n', 'start: [A] [A]\nA: "a"\n', "Rules defined twice"),
        ("g.gbnf", 'root ::= "a"{0,900}\n', 'root ::= ("a"{0,60}){0,60}\n', "more than 2000 rules"),
    ],
)
def test_a_harmful_edit_is_declined(name, before, after, reason):
    with pytest.raises(Declined) as error:
        by_hand(name, before, after)
    assert reason in str(error.value)


def test_a_change_of_grouping_is_said_with_a_shortest_example():
    assert by_hand("g.y", SUM, "%left '+'\n" + SUM) == "`n + [n + n]` becomes `[n + n] + n`"
    assert by_hand("g.y", SUM, "%right '+'\n" + SUM) == ""


def test_a_text_that_a_conflict_hid_is_named():
    before, after = "%%\ns: a 'x';\na: 'y' | 'y' 'x';\n", "%%\ns: 'y' 'x' | a 'x';\na: 'y' 'x';\n"
    assert by_hand("g.y", before, after) == "also accepts `y x`, which a conflict hid"


def test_check_lists_a_fix_with_what_it_changes_or_says_why_there_is_none():
    (report,) = shown(opened(SUM, "g.y"))
    assert report.fixes[0] == "Declare precedence for `e`: `%left '+'` — `n + [n + n]` becomes `[n + n] + n`"
    (report,) = shown(opened('start: e\ne: e op e | N\n!op: "+" | "*"\nN: "1"\n', "g.lark"))
    assert not report.fixes
    assert "No fix is offered, since for `1+1`, Lark (LALR) would build another tree." in report.note


@pytest.mark.parametrize(
    ("operator", "token", "order"),
    [
        ('"if" e "else"', "", '`"if"…"else"` (right)'),
        ('"->"', "", '`"->"` (right)'),
        ("UP", 'UP: "^" | "**"', "`UP` (right)"),
        ("DASH", 'DASH: "-"', "`DASH` (left)"),
        ("T_MINUS", "T_MINUS: /-/", "`T_MINUS` (left)"),
        ('"@"', "", '`"@"` (right)'),
    ],
)
def test_grouping_is_by_convention_and_else_as_today(operator, token, order):
    (report,) = shown(opened(f'start: e\ne: e {operator} e | N\nN: "1"\n{token}\n', "g.lark"))
    assert report.fixes[0].partition(" — ")[0].endswith(order)


def test_levels_follow_the_files_own_declarations():
    (report,) = shown(opened("%left '*'\n%right '+'\n%%\ne: e op e | 'n';\nop: '+' | '*';\n", "g.y"))
    assert "`'*'` (left), then `'+'` (right)" in report.fixes[0]


def test_levels_do_not_take_in_a_rule_whose_notes_would_be_lost():
    (report,) = shown(opened("%left '+'\n%%\ne: e op e | 'n';\nop: '+' | '*' %prec '+';\n", "g.y"))
    assert "No fix is offered, since the `%prec` in `op` could not be kept right." in report.note


def test_there_are_samples_where_precedence_leaves_a_state_unreachable():
    text = "%left 'a'\n%%\ns: p 'a' | 'n' 'a' e;\np: 'n' %prec 'a';\ne: e 'a' e | 'n';\n"
    assert ("'n'", "'a'", "'n'") in samples(opened(text, "g.y").document.grammar, {"e"}, Budget(60), True)


def test_a_rule_with_an_open_conflict_is_not_refactored():
    rules = 'start: s\ns: "a" | "d" s ("e" s){}\n'
    assert "Convert `s` from EBNF to BNF" in offered(opened(rules.format('? "."'), "g.lark"))
    assert "Convert `s` from EBNF to BNF" not in offered(opened(rules.format("?"), "g.lark"))


def test_levels_do_not_merge_alternatives_that_differ_in_their_alias():
    notes = [
        report.note for report in shown(opened('start: e\ne: e "+" e | "x" -> a | "x" -> b\n', "g.lark"))
    ]
    assert any('`"x"` is written twice, so `-> b` could not be kept right' in note for note in notes)


def test_levels_keep_the_nodes_of_a_lark_rule():
    before = 'start: e\ne: e "^" e | "-" e | "(" e ")" | N\nN: /[0-9]/\n'
    after = FixAll(opened(before, "g.lark"), ["disambiguating"]).run().snapshot.document.text
    old, new = (lark.Lark(text, parser="lalr") for text in (before, after))
    assert after != before
    assert all(
        old.parse(text) == new.parse(text) for text in ("1", "-1", "(1)", "1^2^3", "-1^2", "--(1^2)^3")
    )


def test_earley_is_tried_on_each_changed_alternative_however_many_short_texts_there_are():
    before = 'start: (a | b)*\na: X | Y | Z | "(" "(" "(" c ")"\nb: X\n?c: X | X Y\nX: "x"\nY: "y"\nZ: "z"\n'
    with pytest.raises(Declined, match="another tree"):
        by_hand("g.lark", before, before.replace('" c "', '" (X | X Y) "'))


def test_a_lark_rule_is_not_renamed_out_of_the_tree():
    taken = opened('start: a\na: B\nB: "b"\n', "g.lark")
    assert rename(taken, "a", "c")
    for old, new in (("a", "_a"), ("B", "_B")):
        with pytest.raises(Declined, match="another tree"):
            rename(taken, old, new)


def test_no_rule_is_created_for_a_token():
    titles = offered(opened("grammar G;\ns: NUMBER other EOF;\n", "G.g4"))
    assert [title for title in titles if title.startswith("Create")] == ["Create a rule for `other`"]


def test_nothing_is_vouched_for_while_the_tool_refuses_the_file():
    text = "%%\ne: e '+' e | N;\n"
    assert FixAll(opened(text, "g.y"), ["disambiguating"]).run().snapshot.document.text == text


@needs_compiled_bison
def test_an_export_to_bison_groups_as_its_source(tmp_path):
    source = "%left '+'\n%right '^'\n%nonassoc '<'\n%precedence NEG\n%%\n"
    source += "e: e '+' e | e '^' e | e '<' e | '+' e %prec NEG | 'n';\n"
    (tmp_path / "g.y").write_text(source)
    done = cfgls("export", tmp_path / "g.y", "--to", "bison")
    texts, typed = ["n+n+n", "n^n^n", "n<n<n", "+n^n", "n+n^n<n"], "%define api.value.type {unsigned}\n"
    assert compiled_by_bison(typed + done.stdout, texts) == compiled_by_bison(typed + source, texts)
    assert not done.stderr


def test_an_export_to_lark_keeps_case(tmp_path):
    (tmp_path / "g.lark").write_text('start: "select"i FROM "x"\nFROM: "from"i\n')
    parser = lark.Lark(cfgls("export", tmp_path / "g.lark", "--to", "lark").stdout)
    assert parser.parse("SELECT From x")
    with pytest.raises(lark.UnexpectedInput):
        parser.parse("select from X")


@pytest.mark.parametrize(
    ("name", "text", "target", "said"),
    [
        ("g.y", "%left '+'\n" + SUM, "lark", "the precedence declarations are not exported"),
        ("g.lark", 'start: "select"i\n', "antlr", '`"select"i` will match in one case only'),
        ("g.lark", 'start: a\na.2: "x"\n', "lark", "the priorities of `a` are not exported"),
        (
            "G.g4",
            G + "e: e '+' e | 'n';\n",
            "bison",
            "from the order of alternatives is not exported, in `e`",
        ),
        ("G.g4", G + "e: <assoc=right> e '^' e | 'n';\n", "antlr", "<assoc=right> is not exported, in `e`"),
        ("G.g4", "grammar G;\noptions { caseInsensitive=true; }\ns: 'a';\n", "lark", "caseInsensitive"),
    ],
)
def test_an_export_says_what_it_leaves_out(tmp_path, name, text, target, said):
    (tmp_path / name).write_text(text)
    assert said in cfgls("export", tmp_path / name, "--to", target).stderr
