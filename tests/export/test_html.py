from html.parser import HTMLParser

import pytest

from cfgls.analysis.ambiguity import decide
from cfgls.analysis.budget import Budget
from cfgls.export.html import to_html
from cfgls.syntax.reader import read, read_file
from tests.corpus import CORPUS, needs_corpus


class Page(HTMLParser):
    def __init__(self, document, title="g.cfg", seconds=600):
        super().__init__()
        self.tags, self.text = [], ""
        budget = Budget(seconds)
        self.source = to_html(
            title, document.rules, document.grammar, decide(document.grammar, budget), "", budget
        )
        self.feed(self.source)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data

    def count(self, tag, kind):
        return sum(name == tag and attributes.get("class") == kind for name, attributes in self.tags)


def test_an_ambiguous_grammar():
    page = Page(read("E -> E + E | T\nT -> id\n"))
    assert (page.count("svg", "tree"), page.count("svg", "railroad"), page.count("td", "conflict")) == (
        2,
        2,
        2,
    )
    assert "[id + id] + id\nid + [id + id]" in page.text
    assert page.count("g", "rule parting") == 4
    assert "Not LL(1)" in page.text


def test_an_ebnf_grammar_shows_no_helper():
    page = Page(read('sum -> "n" ( "+" "n" )*\n'))
    assert "Unambiguous: the grammar is LL(1)" in page.text
    assert '( "+" "n" )*' in page.text and "sum__" not in page.source
    assert page.count("td", "conflict") == 0


def test_symbols_stay_text_and_nothing_is_loaded():
    text = "<img> ::= <img> '<script>' <img> | '</style>&amp;' | '\"><u>'\n"
    page = Page(read(text), "</title><script>")
    assert not {"script", "img", "u", "link"} & {name for name, _ in page.tags}
    assert all(attributes.get("href", "#")[0] == "#" for _, attributes in page.tags)
    assert all(piece in page.text for piece in ("</title><script>", "'</style>&amp;'", "'\"><u>'"))


@pytest.mark.parametrize("text", ["", "S -> S\n"])
def test_no_sentence(text):
    assert "derives no sentence" in Page(read(text)).text


def test_a_spent_budget():
    assert "Undecided" in Page(read("E -> E + E | id\n"), seconds=0).text


@needs_corpus
def test_a_large_grammar_says_what_is_left_out():
    page = Page(read_file(CORPUS / "nltk" / "atis.cfg").document)
    assert len(page.source) < 3_000_000 and "of 549 rules are shown" in page.text
    assert page.count("svg", "tree") == 2


def test_the_automaton_is_drawn_with_its_tables_and_a_trace():
    page = Page(read("E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n"))
    assert (page.count("svg", "automaton"), page.count("g", "state")) == (1, 12)
    assert all(
        text in page.text
        for text in ("12 states, with no conflicts", "s11", "( ( id ) )", "The LL(1) parser on")
    )
