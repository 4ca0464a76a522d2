import pytest

from cfgls.workspace.settings import SettingError, Settings, settings_for
from tests.support import findings, marked

TWO = "A -> A x | B\nB -> B y | z\n"


def rules(text):
    return [found.rule for found in findings(text)]


@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("# cfgls: ignore=left-recursion\n" + TWO, ["B"]),
        ("A -> A x | B  # cfgls: ignore=left-recursion\nB -> B y | z\n", ["B"]),
        ("A -> A x | B\n// cfgls: ignore=cycle, left-recursion\n// more words\nB -> B y | z\n", ["A"]),
        ("A -> A x\n  /* cfgls: ignore=left-recursion */\n  | B\nB -> B y | z\n", ["B"]),
        ("# cfgls: ignore=left-recursion\n\n" + TWO, []),
        ("# cfgls: ignore=common-prefix\n" + TWO, ["A", "B"]),
        (TWO + "# cfgls: parser=bottom-up\n", []),
    ],
)
def test_comments_silence_findings(text, left):
    assert rules(text) == left


def test_a_cycle_troubles_any_parser():
    assert marked("# cfgls: parser=general\nA -> A | A x | a b | a c\n") == [("cycle", "A")]


@pytest.mark.parametrize(
    ("comment", "message"),
    [
        ("parsre=general", "Unknown setting `parsre`: did you mean parser?"),
        ("parser=lr", "Unknown parser `lr`: expected one of top-down, bottom-up, general"),
        ("ignore=comon-prefix", "Unknown code `comon-prefix`: did you mean common-prefix?"),
        ("symbols=tight", "symbols takes compact or words, not `tight`"),
        ("budget=-1", "budget takes a number above 0, not `-1`"),
        ("parser", "Expected a value: parser=…"),
        ("nonassoc <", "nonassoc would lose sentences such as `a < b < c`: write left or right"),
    ],
)
def test_a_bad_comment_gets_a_clear_message(comment, message):
    text = f"# cfgls: {comment}\nS -> a\n"
    (found,) = findings(text)
    assert (found.code, found.message, text[slice(*found.span)]) == ("notation", message, comment)


def test_the_nearest_file_of_settings_counts(tmp_path):
    (tmp_path / "a" / "b").mkdir(parents=True)
    (tmp_path / "pyproject.toml").write_text('[tool.cfgls]\nparser = "general"\n')
    (tmp_path / "a" / "pyproject.toml").write_text("[tool.other]\n")
    assert settings_for(tmp_path / "a" / "b") == Settings(parser="general")
    (tmp_path / "a" / "cfgls.toml").write_text('ignore = ["cycle"]\n')
    assert settings_for(tmp_path / "a" / "b") == Settings(ignore=frozenset({"cycle"}))


@pytest.mark.parametrize("text", ["parser = ", "parser = 3", "ignore = 3", "colour = true"])
def test_a_bad_file_of_settings_is_named(tmp_path, text):
    (tmp_path / "cfgls.toml").write_text(text)
    with pytest.raises(SettingError, match=r"cfgls\.toml"):
        settings_for(tmp_path)
