import json

from cfgls.export.json import json_text, to_json
from cfgls.grammar.bnf import Tree
from cfgls.syntax.reader import read


def test_export():
    assert to_json(read("S -> 'a' | \"a\" | 'b'?\n").grammar) == {
        "start": "S",
        "productions": [["S", ["'a'"]], ["S", ["'a'"]], ["S", ["S__1"]], ["S__1", ["'b'"]], ["S__1", []]],
        "helpers": ["S__1"],
    }


def test_text_is_what_dumps_gives():
    data = {"a": [1, -2.5, None, True, [], {}], 'é"': ("\\", "\n")}
    assert json_text(data) == json.dumps(data, ensure_ascii=False)


def test_trees():
    assert json.loads(json_text([Tree(0, ("a", Tree(1, ())))])) == [
        {"production": 0, "children": ["a", {"production": 1, "children": []}]}
    ]


def test_any_depth_and_any_count():
    tree = "a"
    for _ in range(5000):
        tree = Tree(0, (tree,))
    assert json_text(tree) == '{"production": 0, "children": [' * 5000 + '"a"' + "]}" * 5000
    assert json_text(10**5000) == "1" + "0" * 5000
