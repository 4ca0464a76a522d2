"""The one table of what raises a doubt in the reading that was chosen, whatever its rivals cost."""

from __future__ import annotations

from typing import NamedTuple

from cfgls.syntax.cfg.choice.evidence import bars, brackets, ebnf, empties, layout, lookalikes
from cfgls.syntax.cfg.choice.trial import Finder
from cfgls.syntax.cfg.doubts.oddities import habits, lines, words
from cfgls.syntax.cfg.doubts.oddities.empties import empty_before_remark, unknown_empty


class Suspicion(NamedTuple):
    # The message is "… is read as a terminal, though" and this.
    though: str
    # The aspects that could give the text another meaning, besides those that its place suggests.
    meanings: tuple[str, ...] = ()
    # The aspect whose pin confirms the reading.
    aspect: str = "terminals"
    read_as: str = "a terminal"


def _as_ebnf(though: str, *meanings: str) -> Suspicion:
    return Suspicion(though, (*meanings, "terminals", "ebnf"), "ebnf", "EBNF")


_QUOTING = Suspicion("this file quotes its terminals")
_PARTING = Suspicion("it may part alternatives", ("bar",))
_AS_EBNF = Suspicion("it may be EBNF", ("ebnf",), "ebnf")

# Where several are about one token, the first gives the message.
SUSPICIONS: dict[Finder, Suspicion] = {
    layout.line_beside_bars: Suspicion(
        "this file has bars for that", ("lines",), "lines", "the start of an alternative"
    ),
    lines.wrapped_line: Suspicion(
        "it may begin an alternative", ("lines",), "lines", "more of the line above"
    ),
    lines.no_way_out: Suspicion("then it derives nothing", (), "bar", "a rule with one alternative"),
    lines.heading: Suspicion(
        "the line may be a title or a list of symbols", (), "arrow", "the name of a rule"
    ),
    lines.final_bar: Suspicion("the file spells ε out elsewhere", (), "bar", "a bar with ε after it"),
    lines.only_a_comment: Suspicion(
        "that leaves the rule with ε alone", (), "trailing-comments", "a comment"
    ),
    lines.hash_as_terminal: Suspicion("it may start a comment", ("trailing-comments",), "trailing-comments"),
    lines.remark: Suspicion("what follows it looks like a comment", ("trailing-comments",)),
    bars.odd_mark_as_terminal: _PARTING,
    bars.mark_opens_lines: Suspicion("it opens each line, as a bar would", ("bar",)),
    bars.doubled_bar: Suspicion(
        "it may be an operator", ("terminals", "bar"), "bar", "two bars with ε between"
    ),
    lines.bar_as_operator: Suspicion(
        "it may be a terminal here, as `\\|` is", ("terminals",), "bar", "a bar"
    ),
    ebnf.repetition_as_terminal: _AS_EBNF,
    ebnf.group_as_terminals: _AS_EBNF,
    words.operator_beside_ebnf: Suspicion("the file has EBNF", ("ebnf",)),
    words.count_or_prefix: _as_ebnf("it may belong to the symbol after it", "prefix"),
    ebnf.operator_as_repetition: _as_ebnf("it may be an operator"),
    ebnf.pointless_group: _as_ebnf("its brackets group nothing"),
    words.macro: Suspicion("with its brackets it may be a macro or a character class"),
    empties.mark_beside_empty: Suspicion("it stands beside an ε"),
    empty_before_remark: Suspicion("on its own it is ε"),
    unknown_empty: Suspicion("it may stand for ε", ("empty",)),
    lookalikes.suffix: Suspicion("it may say how often the symbol before it comes", ("suffix",)),
    lookalikes.prefix: Suspicion("it may say how often the symbol after it comes", ("prefix",)),
    lookalikes.ellipsis: Suspicion("it may stand for what is left out"),
    lookalikes.lost_character: Suspicion("it stands for a character that was lost"),
    lookalikes.quote_mark: Suspicion("it may be a quote mark", ("quote-marks",)),
    lookalikes.backslash: Suspicion("it may be part of LaTeX or an escape"),
    lookalikes.second_arrow: Suspicion("it may be the arrow of another rule"),
    lookalikes.probability: Suspicion("it may be a probability", ("weights",)),
    lookalikes.listed_terminals: Suspicion("it stands between the words of a list", ("bar", "separator")),
    habits.before_every_rule: Suspicion("it begins the rules"),
    habits.after_every_rule: Suspicion("it ends the rules"),
    habits.between_all_symbols: Suspicion("it stands between all symbols", ("separator",)),
    lookalikes.bare_mark: _QUOTING,
    lookalikes.marked_word: _QUOTING,
    lookalikes.description: Suspicion("it may be part of a description"),
    habits.sigil: Suspicion("it may be part of the word after it"),
    habits.note: Suspicion(
        "it may begin a note on the rule", ("labels", "actions"), read_as="part of the rule"
    ),
    brackets.unmatched: Suspicion("no bracket matches it"),
    words.glued_letters: Suspicion("it may be several", ("symbols",), "symbols", "one symbol"),
    words.cut_word: Suspicion("it holds a word", ("symbols",), "symbols", "a symbol for each character"),
    words.name_with_suffix: Suspicion("it may be a rule's name and how often that comes", ("suffix",)),
    words.two_names: Suspicion("it may be two symbols, of which one has a rule"),
    words.name_in_disguise: Suspicion("it may mean a rule's name"),
    words.needless_quotes: Suspicion(
        "its quote marks may be terminals too", ("quotes",), "quotes", "one terminal"
    ),
}
