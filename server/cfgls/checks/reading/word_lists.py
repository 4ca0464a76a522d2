"""Grammars of natural language, whose parser is seldom a top-down one."""

from __future__ import annotations

from collections.abc import Iterator

from cfgls.checks.finding import Code, Context, Finding, Fix, TextChange
from cfgls.grammar.rules import Place, Rule
from cfgls.grammar.symbols import in_quotes, text_of
from cfgls.syntax.cfg import nltk
from cfgls.syntax.style import Style

WORD_LISTS = Code(
    "word-lists",
    "information",
    """A grammar in NLTK's format that lists words, and does not say what its parser is.

Unless `parser` is set, cfgls reports what a top-down parser with one token of lookahead cannot handle. None
of that matters to NLTK's chart parsers. **My parser is general** adds `# cfgls: parser=general`, which leaves
the ambiguities. The note comes only along with a finding that this would end.
""",
    parser="top-down",
)
# A programming language has a list or two of keywords as well, but far more punctuation.
_FEWEST_LISTS, _WORDS_A_MARK = 2, 5


def check(context: Context) -> Iterator[Finding]:
    facts, parser = context.facts, context.parser
    if parser.tool or parser.stated_kind:
        return
    words = {terminal for terminal in facts.terminals if _is_word(terminal)}
    marks = [t for t in facts.terminals - words if in_quotes(t) and not any(map(str.isalnum, text_of(t)))]
    if len(words) <= _WORDS_A_MARK * len(marks):
        return
    lists = [rule for rule in facts.rules.values() if _lists(rule, words)]
    is_lexicon = len(lists) >= _FEWEST_LISTS and len(words) > _FEWEST_LISTS
    if is_lexicon and nltk.loads(context.document.text):
        message = "This grammar lists words in NLTK's format, but is checked as if for a top-down parser"
        note = "If a chart parser runs it, `# cfgls: parser=general` leaves only the findings that matter."
        fix = Fix("My parser is general", "manual", edits=_declare)
        yield Finding(WORD_LISTS, Place(facts.rule_set.start), message, note, fixes=[fix])


def _is_word(terminal: str) -> bool:
    return in_quotes(terminal) and any(map(str.isalpha, text_of(terminal)))


def _lists(rule: Rule, words: set[str]) -> bool:
    has_long_word = any(len(text_of(symbol)) > 1 or not symbol.isascii() for symbol in rule.symbols)
    return rule.symbols <= words and has_long_word and all(len(items) == 1 for items in rule.alternatives)


def _declare(style: Style) -> TextChange:
    from cfgls.syntax.edits import pin_edit

    return TextChange([pin_edit(style.document, "parser=general")])
