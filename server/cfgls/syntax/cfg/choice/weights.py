"""The one table of weights. All evidence speaks against a reading, so the lightest one is the likeliest."""

from __future__ import annotations

from cfgls.syntax.cfg.choice.evidence import bars, comments, ebnf, empties, layout, marks, structure, words
from cfgls.syntax.cfg.choice.trial import Finder

# A hint leaves a doubt. A sign settles the matter between equally usual notations, a strong sign also
# against a rarer one, and a decisive one against a sign or two.
HINT, SIGN, STRONG, DECISIVE = 1, 2, 4, 8
# Readings that differ by less are both plausible.
CLOSE = SIGN

EVIDENCE: dict[Finder, int] = {
    structure.unreadable_rule: DECISIVE,
    structure.stray_line: STRONG,
    structure.unread_word: HINT,
    structure.barren_rule: STRONG,
    structure.barren_start: SIGN,
    structure.unused_rule: SIGN,
    structure.borrowed_arrow: DECISIVE,
    structure.no_choice: SIGN,
    structure.cycle: SIGN,
    structure.cut_at_operator: DECISIVE,
    structure.duplicate_alternative: SIGN,
    layout.uneven_leading_bars: STRONG,
    layout.empty_before_bar: SIGN,
    layout.unusual_first_empty: SIGN,
    layout.needless_break: HINT,
    layout.break_at_margin: STRONG,
    layout.line_beside_bars: HINT,
    layout.terminator_as_terminal: SIGN,
    layout.missing_terminator: SIGN,
    layout.terminator_within_rule: STRONG,
    layout.missing_comma: SIGN,
    bars.slash_as_terminal: SIGN,
    bars.odd_mark_as_terminal: SIGN,
    bars.or_as_terminal: HINT,
    bars.mark_opens_lines: STRONG,
    bars.second_way_to_choose: HINT,
    bars.blank_at_unusual_bar: STRONG,
    bars.unlikely_bar: DECISIVE,
    bars.doubled_bar: STRONG,
    comments.prose_as_symbols: SIGN,
    comments.symbols_as_comment: STRONG,
    comments.annotation_as_symbols: STRONG,
    comments.symbols_as_action: STRONG,
    ebnf.group_as_terminals: STRONG,
    ebnf.repetition_as_terminal: STRONG,
    ebnf.bare_beside_quoted: DECISIVE,
    ebnf.bare_marks_beside_ebnf: HINT,
    ebnf.operator_as_repetition: STRONG,
    ebnf.pointless_group: SIGN,
    ebnf.class_as_word: STRONG,
    ebnf.word_among_classes: SIGN,
    empties.empty_as_terminal: SIGN,
    empties.base_case_as_terminal: STRONG,
    empties.option_as_terminal: HINT,
    empties.rare_empty: SIGN,
    empties.next_letter_as_empty: STRONG,
    empties.two_faced_empty: STRONG,
    empties.empty_in_list: SIGN,
    empties.mark_beside_empty: SIGN,
    words.names_among_letters: DECISIVE,
    words.name_in_word: STRONG,
    words.letters_as_word: SIGN,
    words.word_cut_up: SIGN,
    words.glued_among_spaced: HINT,
    words.operator_in_name: SIGN,
    words.name_cut_at_hyphen: SIGN,
    words.mark_glued_to_name: STRONG,
    words.symbols_in_quotes: STRONG,
    words.quote_as_terminal: DECISIVE,
    marks.mark_among_quoted: HINT,
    marks.notation_as_terminal: SIGN,
    marks.unmatched_bracket: SIGN,
    marks.unused_terminal: STRONG,
}

# A rare notation needs more evidence than a common one. Most keys are pins, and count where these are not at
# their usual value.
RARITY = {
    "terminator": HINT,
    "leading-bar": HINT,
    "commas": HINT,
    "symbols": HINT,
    "classes": HINT,
    "terminals": HINT,
    "sigils": HINT,
    "spaces": SIGN,
    "labels": SIGN,
    "actions": SIGN,
    "quotes": SIGN,
    "escapes": SIGN,
    "lines": STRONG,
    "EBNF with no quotes": STRONG,
    "a second arrow": HINT,
    "an unknown arrow": SIGN,
    "a bar other than |": SIGN,
    "an unknown bar": SIGN,
    "an operator for a bar": SIGN,
}

# Whether a file is a grammar at all.
KIND_OF_FILE = {
    # Signs of a grammar.
    "a first rule": SIGN,
    "a choice that goes on with itself": DECISIVE,
    "a count of its own lines": DECISIVE,
    "a name that is used": SIGN,
    "a choice": SIGN,
    "a clear arrow": HINT,
    "a name that is defined again": SIGN,
    # Signs of settings, or of other text.
    "a key that nothing uses": SIGN,
    "two lines of prose": HINT,
    "a line that is no rule": SIGN,
    "no choice at all": SIGN,
    "a value": STRONG,
    "a word too many": SIGN,
}
