"""The corpus's files for each tool's parser: what it accepts, and what no fix may take from it."""

import json
import shutil

import lark
import pytest

from cfgls.cli.main import run
from tests.corpus import cases
from tests.formats.offers import offered, opened
from tests.outcomes import outcome
from tests.parsers.owed import nodes

KEYS = {"texts", "rejects", "keeps", "distinct", "nodes", "untouched"}


def parsed(capsys, path, text):
    run(["parse", str(path), "--format", "json", "--", text])
    return json.loads(capsys.readouterr().out)


def results(path, capsys):
    """Each text that some fix leaves."""
    text = path.read_text("utf-8")
    found = {
        result: title
        for title, result in offered(opened(text, path)).items()
        if not title.startswith("Ignore")
    }
    for options in ([], ["--disambiguate"], ["--for", "lalr1"], ["--for", "ll1"]):
        run(["fix", str(path), "--stdout", *options])
        found[capsys.readouterr().out] = f"fix {options}"
    return found


def subtrees(path, text):
    """For Lark by Lark itself, with every token kept."""
    if path.suffix == ".lark":
        tree = lark.Lark.open(path, parser="lalr", propagate_positions=True, keep_all_tokens=True).parse(text)
        return {text[node.meta.start_pos : node.meta.end_pos] for node in tree.iter_subtrees()}
    return {text[start:end] for *_, start, end in nodes(outcome(opened(path.read_text("utf-8"), path), text))}


@pytest.mark.parametrize(("path", "label"), cases("parsers", lambda label: "texts" in label))
def test_parse_gives_the_tools_answer(path, label, capsys):
    for text, is_accepted in label["texts"].items():
        record = parsed(capsys, path, text)
        assert record["accepted"] == bool(record["trees"]) == is_accepted, text


@pytest.mark.parametrize(("path", "label"), cases("parsers", lambda label: KEYS & label.keys()))
def test_every_fix_leaves_what_is_due(path, label, capsys, tmp_path):
    for name in label.get("beside", ()):
        shutil.copy(path.with_name(name), tmp_path)
    original, copy = path.read_text("utf-8"), tmp_path / path.name
    for result, title in results(path, capsys).items():
        copy.write_text(result, "utf-8")
        assert result == original or not label.get("untouched"), title
        assert all(
            parsed(capsys, copy, text)["accepted"] for text, ok in label.get("texts", {}).items() if ok
        ), title
        assert not any(parsed(capsys, copy, text)["accepted"] for text in label.get("rejects", ())), title
        assert all(phrase in subtrees(copy, text) for text, phrase in label.get("keeps", {}).items()), title
        for algorithm in ("lalr", "earley") if {"distinct", "nodes"} & label.keys() else ():
            try:
                parser = lark.Lark(result, parser=algorithm)
            except lark.GrammarError:
                with pytest.raises(lark.GrammarError):
                    lark.Lark(original, parser=algorithm)
                continue
            assert all(
                parser.parse(one) != parser.parse(other) for one, other in label.get("distinct", ())
            ), title
            for text, counts in label.get("nodes", {}).items():
                assert {name: len(list(parser.parse(text).find_data(name))) for name in counts} == counts, (
                    title
                )


@pytest.mark.parametrize(("path", "label"), cases("parsers", lambda label: "refused" in label))
def test_what_the_tool_refuses_is_known(path, label):
    assert label["refused"] in opened(path.read_text("utf-8"), path).parser.build.errors[0].message
