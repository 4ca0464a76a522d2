"""Where one symbol is taken to end and the next to begin."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from cfgls.grammar.symbols import text_of
from cfgls.syntax.cfg.choice.trial import MARK, OPERANDS, QUOTED, RULE, WORD, Token, Trial
from cfgls.syntax.cfg.notation import SIGILS
from cfgls.syntax.cfg.patterns import PRIMES, QUOTE_MARKS

_LETTER_NAME = re.compile(rf"[^\W\d_](?:_?[\d₀-₉]+)?[{PRIMES}]*")
_TOKEN_NAME = re.compile(r"[A-Z]+\d*")
# Textbooks draw the symbols of their examples from these.
_ALPHABETS = tuple(map(frozenset, ("abcdefgh", "xyzw", "ab01", "SABCDE", "SXYZW")))


def _is_spelled_out(word: str) -> bool:
    """`aab` and `0110`, as opposed to `else`."""
    return any(alphabet.issuperset(word) for alphabet in _ALPHABETS)


def is_a_word(letters: str) -> bool:
    return len(letters) > 2 and not _is_spelled_out(letters) and bool(re.search("[aeiouy]", letters))


def _holds_a_word(text: str) -> bool:
    """`Stmt` and `IfPart` do, unlike `Sab` and `iEtS`."""
    return any(len(run) > 2 and not _is_spelled_out(run) for run in re.findall("[a-z]+", text))


def names_are_letters(trial: Trial) -> bool:
    return all(map(_LETTER_NAME.fullmatch, trial.names))


def _long_words(trial: Trial) -> Iterator[tuple[Token, str, set[str]]]:
    """The terminals that could be several symbols: each with its letters, and the names among those."""
    letters = set(filter(_LETTER_NAME.fullmatch, trial.names))
    initials = {name[0] for name in letters}
    # Beside a rule `R1`, an `R2` is one more name.
    numbered = {name.rstrip("0123456789") for name in letters if name[-1].isdigit()}
    for token in trial.tokens(WORD) if letters and not trial.notation.compact else ():
        stem = token.text.rstrip(PRIMES)
        is_one_name = token.text.rstrip("0123456789") in numbered or re.search(r"(?<![A-Z])_|_(?!\d)", stem)
        if len(stem) > 1 and stem[0].isalnum() and token.text not in ("id", "num") and not is_one_name:
            yield token, stem, initials.intersection(stem)


def names_among_letters(trial: Trial) -> Iterator[Token]:
    """All rules are named by a letter, and a terminal mixes capitals with other letters.

    S -> aB | b                     is read with symbols=compact
    """
    for token, stem, names in _long_words(trial) if names_are_letters(trial) else ():
        # `If` is a keyword and `NP` a token's name, unless they hold a rule's name.
        is_mixed = not _TOKEN_NAME.fullmatch(token.text) and not _holds_a_word(stem)
        awaits_its_rule = re.match(r"[a-z\d]+[A-Z]", stem) and not trial.quoted
        if is_mixed and (any(map(str.isupper, names)) or awaits_its_rule):
            yield token


def name_in_word(trial: Trial) -> Iterator[Token]:
    """A terminal holds the one-letter name of a rule, and is no ordinary word.

    S -> SS | a                     is read with symbols=compact
    """
    for token, stem, names in _long_words(trial):
        if _TOKEN_NAME.fullmatch(token.text):
            is_glued = names == set(filter(str.isupper, stem)) or (
                names_are_letters(trial) and _is_spelled_out(stem)
            )
        elif any(map(str.isupper, names)):
            is_glued = not (stem[0].isupper() and _holds_a_word(stem))
        else:
            # Any word is full of lower-case letters.
            others = "".join(letter for letter in stem if letter not in names)
            is_glued = bool(names) and (not is_a_word(stem) or _is_spelled_out(others))
        if is_glued:
            yield token


def letters_as_word(trial: Trial) -> Iterator[Token]:
    """All rules are named by a letter, and a terminal is made of a textbook's letters.

    S -> ab | ba                    is read with symbols=compact
    """
    for token, stem, names in _long_words(trial) if names_are_letters(trial) else ():
        if not names and _is_spelled_out(stem) and not stem.isupper() and not re.search("[f-h]", stem):
            yield token


def _runs(tokens: Sequence[Token]) -> list[list[Token]]:
    """The words of the text, each as the symbols that it was cut into."""
    runs: list[list[Token]] = [[]]
    for token in tokens:
        is_wordy = token.role in (WORD, RULE) and (token.text[0].isalnum() or token.text == "_")
        if not (is_wordy and token.glued):
            runs.append([])
        if is_wordy:
            runs[-1].append(token)
    return list(filter(None, runs))


def cut_words(trial: Trial) -> Iterator[tuple[Token, list[str]]]:
    """Each word that is read as several symbols, with its stretches of terminals."""
    for tokens in trial.alternatives if trial.notation.compact else ():
        for run in (run for run in _runs(tokens) if len(run) > 1):
            letters = "".join(t.text if t.role == WORD and len(t.text) == 1 else " " for t in run)
            yield run[0].part("".join(token.text for token in run), run[0].span.start), letters.split()


def word_cut_up(trial: Trial) -> Iterator[Token]:
    """A word, or a token's name, is read as one symbol a character.

    S -> SS | print | read | stop    is read with symbols=words
    """
    for word, stretches in cut_words(trial):
        letters = " ".join(stretches)
        yield from (word for part in re.findall("[a-z]+|_", letters) if part == "_" or is_a_word(part))
        if _TOKEN_NAME.fullmatch(word.text) and letters and not _is_spelled_out(word.text):
            yield word


def glued_among_spaced(trial: Trial) -> Iterator[Token]:
    """Symbols are glued together, though spaces part others.

    S -> N V | NN V                 is read with symbols=words
    N -> I
    """
    alternatives = list(map(_runs, trial.alternatives)) if trial.notation.compact else []
    spaced = [any(not run[0].glued for run in runs[1:]) for runs in alternatives]
    for runs, has_spaces in zip(alternatives, spaced, strict=True) if any(spaced) else ():
        for run in (run for run in runs if len(run) > 1):
            if has_spaces:
                yield run[0]
            # Who parts some symbols with spaces does not glue capitals together.
            if _TOKEN_NAME.fullmatch("".join(token.text for token in run)):
                yield from run[:1] * 3


def joined_parts(word: str) -> list[str]:
    return re.split("[-/^]", word) if word[0].isalnum() else [word]


def operator_in_name(trial: Trial) -> Iterator[Token]:
    """A terminal is rules' names, or holds a slash, with no space around the operator.

    expr -> expr-term | term        is read with joiners=/
    term -> id
    """
    for token in trial.tokens(WORD):
        if len(parts := joined_parts(token.text)) > 1:
            yield from (token for part in parts if part in trial.names)
            if "/" in token.text:
                yield token


def name_cut_at_hyphen(trial: Trial) -> Iterator[Token]:
    """A hyphen within a word is read as an operator.

    stmt -> if stmt end-stmt | other    is read with joiners=-,/
    """
    for before, token, after in trial.punctuation:
        if token.text == "-" and token.glued and after.glued and {before.role, after.role} <= {*OPERANDS}:
            yield from (side for side in (before, after) if side.role == WORD and is_a_word(side.text))


def mark_glued_to_name(trial: Trial) -> Iterator[Token]:
    """A terminal is a mark and a rule's name.

    A -> A $B | B                   is read with sigils=off
    B -> b
    """
    for token in trial.tokens(WORD):
        if token.text[0] in SIGILS and token.text[1:] in trial.names:
            yield token


def symbols_in_quotes(trial: Trial) -> Iterator[Token]:
    """Quote marks swallow a bar, or a rule's name with spaces around it.

    str ::= " chars "               is read with quotes=off
    chars ::= c chars | c
    """
    for token in trial.tokens(QUOTED):
        text = text_of(token.text)
        words, is_padded = text.split(), text[:1].isspace() and text[-1:].isspace()
        if ("|" in words and (is_padded or len(words) > 1)) or (is_padded and trial.names & set(words)):
            yield token


def quote_as_terminal(trial: Trial) -> Iterator[Token]:
    """A quote mark that hugs a terminal is read as a terminal itself.

    S -> "a" S | "b" | "c           is read with quotes=on
    """
    for _, token, after in trial.punctuation:
        if token.role == MARK and token.text in QUOTE_MARKS and after.glued and after.role != RULE:
            yield token
