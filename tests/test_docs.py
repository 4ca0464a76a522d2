import re

from cfgls.syntax.cfg.pins import ASPECTS
from cfgls.workspace.settings import KEYS
from tests.corpus import ROOT
from tests.support import cfgls


def test_the_page_of_codes_is_what_the_checks_say():
    assert (ROOT / "docs" / "codes.md").read_text("utf-8") == cfgls("explain", "--all").stdout, (
        "run `make docs`"
    )


def test_every_pin_and_setting_is_documented():
    text = "".join((ROOT / "docs" / name).read_text("utf-8") for name in ("notation.md", "commands.md"))
    assert [key for key in [*ASPECTS, *KEYS] if f"| `{key}`" not in text] == []


def test_links_lead_somewhere():
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    links = [
        (page, link) for page in pages for link in re.findall(r"\]\(([\w./-]+)[)#]", page.read_text("utf-8"))
    ]
    assert links
    assert [link for page, link in links if not (page.parent / link).exists()] == []
