"""A format of a dozen lines gets findings and fixes, with no change above `syntax/`."""

import re
from itertools import count, product

from cfgls.grammar.rules import Change
from cfgls.syntax.blocks import Syntax
from cfgls.syntax.cfg import lalr, parser
from cfgls.syntax.document import Document
from cfgls.syntax.edits import edits_for
from cfgls.syntax.format import Format
from cfgls.syntax.outline import Source
from cfgls.syntax.reading import Reading
from cfgls.syntax.style import Style
from cfgls.syntax.text.lines import apply_edits
from cfgls.syntax.tokens import ARROW, BAR, NAME, SYMBOL, Tokens
from cfgls.workspace.snapshot import Snapshot


class Prose(Format):
    """`sum is sum plus n or n`"""

    def split(self, text, position):
        return (line.end() for line in re.compile(".*\n|.+").finditer(text, position))

    def read(self, text):
        tokens = Tokens()
        for word in re.finditer(r"\S+", text):
            kind = {"is": ARROW, "or": BAR}.get(word[0], SYMBOL if tokens.kinds else NAME)
            tokens.add(kind, word[0], word.span())
        return Syntax(tokens, parser.parse("".join(tokens.kinds)))

    def summary(self, has_groups):
        return "prose"


class ProseStyle(Style):
    epsilon, allows_groups = "", False

    def rules(self, rules, like, sources, comments):
        return [
            f"{name} is {' or '.join(map(' '.join, alternatives))}".strip() for name, alternatives in rules
        ]

    def names(self, source, role):
        return (f"{source}{n}" for n in count(2))

    def symbol(self, text, like):
        return text, text

    def start_edits(self, name):
        return []


def test_a_format_is_checked_and_written_through_the_interface():
    text = "sum is sum plus n or n\n"
    taken = Snapshot(Document(Source(text), Reading(Prose())))
    assert [finding.code.name for finding in taken.findings()] == ["left-recursion"]
    change = Change({"sum": (("n", "sum2"),), "sum2": (("plus", "n", "sum2"), ())}, {"sum2": "sum"})
    assert (
        apply_edits(text, edits_for(ProseStyle(taken.document), change))
        == "sum is n sum2\nsum2 is plus n sum2 or\n"
    )


def test_cutting_at_bars_gives_the_trees_of_the_lark_grammar():
    for length in range(6):
        for body in product("SEBT", repeat=length):
            kinds = "NA" + "".join(body)
            assert parser.parse(kinds) == lalr.parse(kinds), kinds
