from itertools import combinations
from xml.etree import ElementTree

from cfgls.analysis.budget import Budget
from cfgls.analysis.sentences.forest import parse
from cfgls.export.railroad import railroad_svg
from cfgls.export.trees import drawings_svg, drawn, tree_svg, tree_text
from cfgls.grammar.bnf import Grammar, Production, Tree
from cfgls.grammar.rules import Rule
from cfgls.syntax.reader import read
from tests.analysis.grammars import bnf

LIST = read('list -> "[" ( item "," )* "]"\nitem -> list | [a-z] | ε\n')
HOSTILE = ("<script>", "]]>&amp;", "\"'\\", "</svg>")


def trees_of(grammar, tokens):
    return parse(grammar, tokens, Budget(600)).trees


def labels(svg):
    """The (class, text) of each node. Fails on what a strict content security policy would block."""
    root = ElementTree.fromstring(svg)
    for element in root.iter():
        assert element.tag.split("}")[1] in ("svg", "g", "path", "rect", "text")
        assert "style" not in element.attrib
        assert {element.get("fill"), element.get("stroke")} <= {None, "none", "currentColor"}
    return [(group.get("class"), "".join(group.itertext())) for group in root.findall("{*}g")]


def assert_boxes_apart(svg):
    root = ElementTree.fromstring(svg)
    boxes = [[float(r.get(key)) for key in ("x", "y", "width", "height")] for r in root.findall(".//{*}rect")]
    for x, y, width, height in boxes:
        assert 0 <= x <= float(root.get("width")) - width and 0 <= y <= float(root.get("height")) - height
    for a, b in combinations(boxes, 2):
        assert any(a[i] + a[i + 2] <= b[i] or b[i] + b[i + 2] <= a[i] for i in (0, 1))


def test_text_shows_no_helper():
    (tree,) = trees_of(LIST.grammar, "[x,,]")
    assert tree_text(LIST.grammar, tree, "[x,,]").splitlines() == [
        "list",
        '├─ "["',
        "├─ item",
        "│  └─ x",
        '├─ ","',
        "├─ item",
        "│  └─ ε",
        '├─ ","',
        '└─ "]"',
    ]


def test_svg_tree():
    (tree,) = trees_of(LIST.grammar, "[,]")
    assert labels(tree_svg(LIST.grammar, tree)) == [
        *[("rule", "list"), ("terminal", '"["'), ("rule", "item"), ("empty", "ε")],
        *[("terminal", '","'), ("terminal", '"]"')],
    ]


def test_nodes_do_not_overlap():
    grammar = bnf("S -> S S | a_rule_with_a_long_name | a; a_rule_with_a_long_name -> a | S 漢字漢字")
    trees = trees_of(grammar, ["a", "a", "漢字漢字", "a"])
    assert len(trees) == 10
    for tree in trees:
        assert_boxes_apart(tree_svg(grammar, tree))


def test_symbols_stay_text():
    grammar = Grammar("<b>", [Production("<b>", (*HOSTILE, "\x1b"))])
    tree = Tree(0, grammar.productions[0].rhs)
    assert [text for _, text in labels(tree_svg(grammar, tree))] == ["<b>", *HOSTILE, "\ufffd"]
    assert [text for _, text in labels(railroad_svg(Rule('"><b>', (HOSTILE,)), ()))] == list(HOSTILE)
    assert "\x1b" not in tree_text(grammar, tree)


def test_a_file_of_several_trees():
    grammar = bnf("E -> E + E | n")
    root = ElementTree.fromstring(
        drawings_svg(drawn(grammar, tree, ()) for tree in trees_of(grammar, "n+n+n"))
    )
    assert len(root.findall("{*}g")) == 2
    assert ElementTree.fromstring(drawings_svg([])).findall("{*}g") == []


def test_a_deep_tree():
    grammar = bnf("S -> a S | ε")
    (tree,) = trees_of(grammar, "a" * 2000)
    lines = tree_text(grammar, tree).splitlines()
    assert len(lines) == len(labels(tree_svg(grammar, tree))) == 4002
    assert max(map(len, lines)) < 200


def test_an_exponential_tree_is_cut():
    tree = Tree(1, ())
    for _ in range(60):
        tree = Tree(0, (tree, tree))
    assert tree_text(bnf("S -> S S | ε"), tree).endswith("…")


def test_railroad():
    svg = railroad_svg(LIST.rules.rules["list"], LIST.rules.rules)
    assert labels(svg) == [("terminal", '"["'), ("rule", "item"), ("terminal", '","'), ("terminal", '"]"')]
    assert_boxes_apart(svg)


def test_a_huge_rule_says_what_is_left_out():
    wide = railroad_svg(Rule("S", tuple((f"w{i}",) for i in range(50_000))), ())
    assert labels(wide)[-1] == ("empty", "49,970 more alternatives")
    long = railroad_svg(Rule("S", (("a",) * 5000,)), ())
    assert labels(long)[-1] == ("empty", "4,700 more")
    assert float(ElementTree.fromstring(long).get("width")) < 1000
    assert_boxes_apart(long)
