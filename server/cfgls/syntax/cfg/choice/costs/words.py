"""Costs of where one symbol is taken to end and the next to begin."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from cfgls.grammar.symbols import text_of
from cfgls.syntax.cfg.choice.trial import (
    MARK,
    PATTERN,
    QUOTED,
    RULE,
    WORD,
    Cost,
    Oddity,
    Token,
    Trial,
    as_terminal,
    is_operand,
)
from cfgls.syntax.cfg.patterns import PRIMES, QUOTE_MARKS
from cfgls.syntax.text.lines import Span

_LETTER_NAME = re.compile(rf"[^\W\d_](?:_?[\d₀-₉]+)?[{PRIMES}]*")
# Textbooks draw the terminals of their examples from these.
_ALPHABETS = (frozenset("abcde"), frozenset("xyzw"), frozenset("01"), frozenset("ab01"))
_KEPT_WHOLE = ("id", "num")
# The cost of `aSb` as a terminal, which outweighs a start symbol that derives nothing.
_SURELY_GLUED = 10


def letter_names(trial: Trial) -> set[str]:
    """The rules' names that are one letter, with any primes or index."""
    return set(filter(_LETTER_NAME.fullmatch, trial.names))


def _is_spelled_out(word: str) -> bool:
    """`aab` and `0110`, as opposed to `else`."""
    return any(alphabet.issuperset(word) for alphabet in _ALPHABETS)


def _is_a_word(letters: str) -> bool:
    return len(letters) > 2 and not _is_spelled_out(letters) and bool(re.search("[aeiouy]", letters))


def _is_surely_a_word(letters: str) -> bool:
    """Examples can also run through the alphabet, as in `def`, but they do not get far."""
    return letters in ("or", "if", "do") or (_is_a_word(letters) and bool(re.search("[i-v]", letters)))


def as_one_symbol(word: str, initials: set[str], all_letters: bool) -> float:
    """How much a terminal looks like several symbols glued together."""
    stem = word.rstrip(PRIMES)
    if len(stem) < 2 or word in _KEPT_WHOLE or not stem[0].isalnum():
        return 0
    held = {letter for letter in stem if letter in initials}
    capitals = {letter for letter in stem if letter.isupper()}
    if not held:
        return 1.5 * (all_letters and _is_spelled_out(stem))
    if "_" in stem and not re.search(r"[A-Z]_\d", stem):
        return 0
    if not held & capitals:
        # The names are lower-case letters, which any word is full of.
        return 3 * (not _is_a_word(stem) or _is_spelled_out(re.sub(f"[{''.join(held)}]", "", stem)))
    # `Stmt` and `IfPart` are words, unlike `Sab` and `iEtS`.
    wordy = any(len(run) > 2 and not _is_spelled_out(run) for run in re.findall("[a-z]+", stem))
    if wordy:
        return 1.5 if stem[0].isupper() else 3
    if re.fullmatch(r"[A-Z]+\d*", word):
        # It could be a token's name.
        return 2.5 if capitals <= initials else 0.5
    return _SURELY_GLUED if capitals <= initials and all_letters else 4


def _glued(trial: Trial) -> Iterator[Cost]:
    letters = letter_names(trial)
    if trial.notation.compact or not letters:
        return
    initials, all_letters = {name[0] for name in letters}, len(letters) == len(trial.names)
    # Beside a rule `R1`, an `R2` is one more name.
    numbered = {name.rstrip("0123456789") for name in letters if name[-1].isdigit()}
    for name, tokens in trial.alternatives:
        for token in (t for t in tokens if t.role == WORD and t.text.rstrip("0123456789") not in numbered):
            amount = as_one_symbol(token.text, initials, all_letters)
            # Even a token's name is in doubt with no arrows to go by, or if it alone could use a rule.
            uses_alone = len(tokens) == 1 and token.text.isalpha() and not trial.unused.isdisjoint(token.text)
            odd = amount >= (
                2.5 if all_letters and (trial.notation.arrowless or uses_alone) else _SURELY_GLUED
            )
            message = "is read as one symbol, not as one symbol a character"
            yield Cost(amount, name, Oddity(token, message, "symbols", True) if odd else None)


def _runs(tokens: Sequence[Token]) -> Iterator[list[Token]]:
    """The words of the text, each as the symbols that it was cut into."""
    run: list[Token] = []
    for token in tokens:
        wordy = token.role in (WORD, RULE) and (token.text[0].isalnum() or token.text == "_")
        if run and not (wordy and token.glued):
            yield run
            run = []
        run += [token] * wordy
    if run:
        yield run


def _cut_up(trial: Trial) -> Iterator[Cost]:
    if not trial.notation.compact:
        return
    split = [(name, list(_runs(tokens))) for name, tokens in trial.alternatives]
    spaced = [any(not run[0].glued for run in runs[1:]) for _, runs in split]
    for (name, runs), has_spaces in zip(split, spaced, strict=True):
        for run in (run for run in runs if len(run) > 1):
            word = "".join(token.text for token in run)
            letters = "".join(t.text if t.role == WORD and len(t.text) == 1 else " " for t in run)
            words = sum(map(_is_a_word, re.findall("[a-z]+", letters)))
            capitals = sum(letter.isupper() for letter in letters)
            # Who parts some symbols with spaces does not glue capitals together.
            token_name = bool(re.fullmatch(r"[A-Z]{2,}\d*", word))
            habit = (4 if token_name else 1) if has_spaces else 2.5 * (token_name and any(spaced))
            amount = 2 * words + 1.5 * min(capitals, 3) + 3 * ("_" in letters) + habit
            whole = run[0]._replace(text=word, span=Span(run[0].span.start, run[-1].span.end))
            oddity = Oddity(
                whole, "is read as one symbol a character, though it holds a word", "symbols", False
            )
            yield Cost(amount, name, oddity if any(map(_is_surely_a_word, letters.split())) else None)


def _joined(trial: Trial) -> Iterator[Cost]:
    """`E-T` is a subtraction and `if-part` a name."""
    for name, tokens in trial.alternatives:
        for index, token in enumerate(tokens):
            if token.role == WORD and len(parts := joined_parts(token.text)) > 1:
                yield Cost(sum(3 if len(part) <= 2 else 1.5 for part in parts if part in trial.names), name)
                yield Cost(2.5 * ("/" in token.text), name)
            elif token.role == MARK and token.text == "-" and token.glued and 0 < index < len(tokens) - 1:
                sides = tokens[index - 1], tokens[index + 1]
                if sides[1].glued and all(map(is_operand, sides)):
                    yield Cost(2 * sum(side.role == WORD and _is_a_word(side.text) for side in sides), name)


def joined_parts(word: str) -> list[str]:
    return re.split("[-/^]", word) if word[0].isalnum() else [word]


def _compounds(trial: Trial) -> Iterator[Cost]:
    """Terminals that are a rule's name and more: `exprOpt`, or `DigitNumber` where Digit is not used."""
    for name, tokens in trial.alternatives:
        for token in (token for token in tokens if token.role == WORD and len(token.text) > 2):
            word = token.text
            stem = re.sub(r"[-_]?(?:opt|Opt|ₒₚₜ)$|\^.*", "", word)
            if (stem != word and stem in trial.names) or word in ("opt", "_opt", "ₒₚₜ"):
                yield Cost(
                    0,
                    name,
                    Oddity(token, "is read as a terminal, though it may mark an option or a repetition"),
                )
            elif any(
                word[:cut] in trial.names
                and word[cut:] in trial.names
                and not trial.unused.isdisjoint((word[:cut], word[cut:]))
                for cut in range(2, min(len(word) - 1, 40))
            ):
                yield Cost(0, name, Oddity(token, "is read as one terminal, though it is two rules' names"))


def _prefixed_names(trial: Trial) -> Iterator[Cost]:
    """`num -> 0num | 1num`: a rule's name after digits, or its own name after a letter."""
    for name, tokens in trial.alternatives:
        for token in (token for token in tokens if token.role == WORD):
            rest = token.text.lstrip("0123456789")
            if len(rest) > 1 and (rest in trial.names or (len(name) > 2 and rest[1:] == name)):
                yield Cost(0, name, Oddity(token, "is read as one terminal, though it ends in a rule's name"))


def _other_brackets(trial: Trial) -> Iterator[Cost]:
    """`<term>` where only `term` has a rule that nothing uses, or the other way round."""
    for name, tokens in trial.alternatives if trial.unused else ():
        for token in (token for token in tokens if token.role == WORD):
            twin = token.text[1:-1] if token.text[0] == "<" else f"<{token.text}>"
            if twin in trial.unused and twin != name:
                yield Cost(0, name, as_terminal(token, "a rule has that name, but for angle brackets"))


def _holds_a_name(trial: Trial, text: str) -> bool:
    return "<" in text and not trial.names.isdisjoint(re.findall("<[^<>]+>", text))


def _quotes(trial: Trial) -> Iterator[Cost]:
    """In `string -> " chars "` the quote marks are terminals, and in `'a' | ':\\'` the backslash is one."""
    for written in trial.statements:
        for index, token in enumerate(written.body):
            if token.role == QUOTED:
                text = text_of(token.text)
                inner = text.split()
                padded = inner and text[0].isspace() and text[-1].isspace()
                swallows = "|" in inner[:-1] + inner[1:] or (
                    padded and any(w == "|" or w in trial.names for w in inner)
                )
                yield Cost(5 * bool(swallows), written.name)
                if (text.strip() in trial.unused and text.strip() != written.name) or _holds_a_name(
                    trial, text
                ):
                    though = "is read as a terminal, though what it holds may be a rule's name"
                    yield Cost(0, written.name, Oddity(token, though))
            elif token.role == MARK and token.text in QUOTE_MARKS:
                following = written.body[index + 1 : index + 2]
                hugs = any(t.glued and t.role != RULE and t.text != "|" for t in following)
                yield Cost(5 * hugs, written.name)
            elif token.role == PATTERN and re.fullmatch(r"/\w+/\w*", token.text):
                yield Cost(1.5, written.name)


def _needless_quotes(trial: Trial) -> Iterator[Cost]:
    """`c'o':` where each character is a symbol, and `o` is written bare elsewhere."""
    for name, tokens in trial.alternatives if trial.notation.compact else ():
        for token in tokens:
            if token.role == QUOTED and trial.uses[text_of(token.text)] and text_of(token.text).isalnum():
                message = "is read as one terminal in quotes, though its quote marks may be terminals too"
                yield Cost(0, name, Oddity(token, message, "quotes", False))


COSTS = (
    _glued,
    _cut_up,
    _joined,
    _compounds,
    _prefixed_names,
    _other_brackets,
    _quotes,
    _needless_quotes,
)
