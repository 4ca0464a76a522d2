"""Words and groups that may be more than they are read as."""

from __future__ import annotations

import re
from collections.abc import Iterator

from cfgls.grammar.symbols import text_of
from cfgls.syntax.cfg.choice.evidence import ebnf, words
from cfgls.syntax.cfg.choice.trial import MARK, QUOTED, WORD, Token, Trial
from cfgls.syntax.tokens import EMPTY, REPEATS

_OPT = re.compile(r"[-_]?(?:opt|Opt|ₒₚₜ)$|\^.*")
_LONGEST_NAME = 40


def glued_letters(trial: Trial) -> Iterator[Token]:
    """`aSb`. Even a token's name is in doubt with no arrows to go by, or if it alone could use a rule."""
    yield from words.names_among_letters(trial)
    alone = {tokens[0] for tokens in trial.alternatives if len(tokens) == 1}
    for token in words.name_in_word(trial) if words.names_are_letters(trial) else ():
        would_use_rule = token in alone and token.text.isalpha() and not trial.unused.isdisjoint(token.text)
        if trial.notation.arrowless or would_use_rule:
            yield token


def cut_word(trial: Trial) -> Iterator[Token]:
    """`Sthen`. Examples can run through the alphabet, as in `def`, but they do not get far."""
    for word, stretches in words.cut_words(trial):
        runs = re.findall("[a-z]+", " ".join(stretches))
        if any(s in ("or", "if", "do") or (words.is_a_word(s) and re.search("[i-v]", s)) for s in runs):
            yield word


def name_with_suffix(trial: Trial) -> Iterator[Token]:
    """`exprOpt` and `expr^n`"""
    for token in trial.tokens(WORD):
        if (suffix := _OPT.search(token.text)) and token.text[: suffix.start()] in (*trial.names, ""):
            yield token


def two_names(trial: Trial) -> Iterator[Token]:
    """`DigitNumber` where Digit is not used, and the `0num` of `num -> 0num | 1num`."""
    for token in (token for token in trial.tokens(WORD) if len(token.text) > 2):
        word, rest = token.text, token.text.lstrip("0123456789")
        halves = ({word[:cut], word[cut:]} for cut in range(2, min(len(word) - 1, _LONGEST_NAME)))
        is_compound = trial.unused and any(pair <= trial.names and pair & trial.unused for pair in halves)
        if (
            is_compound
            or (len(rest) > 1 and rest in trial.names)
            or (len(word) > 3 and rest[1:] == token.rule)
        ):
            yield token


def name_in_disguise(trial: Trial) -> Iterator[Token]:
    """`<term>` or `"term"` where nothing uses the rule `term`, and `"(<expr>)"`."""
    for token in trial.tokens(WORD) if trial.unused else ():
        twin = token.text[1:-1] if token.text[0] == "<" else f"<{token.text}>"
        if twin in trial.unused and twin != token.rule:
            yield token
    for token in trial.tokens(QUOTED):
        text = text_of(token.text).strip()
        holds_name = "<" in text and not trial.names.isdisjoint(re.findall("<[^<>]+>", text))
        if holds_name or (text in trial.unused and text != token.rule):
            yield token


def needless_quotes(trial: Trial) -> Iterator[Token]:
    """`c'o'` where each character is a symbol and `o` is bare elsewhere, and quote marks glued to an ε."""
    for token in trial.tokens(QUOTED) if trial.notation.compact else ():
        if trial.uses[text_of(token.text)] and text_of(token.text).isalnum():
            yield token
    for _, token, after in trial.punctuation:
        if token.role == EMPTY and after.role == QUOTED and after.glued:
            yield after


def macro(trial: Trial) -> Iterator[Token]:
    """`list(item)` and `{0-9}`"""
    for before, pair, _ in ebnf.bracketed(trial) if trial.notation.ebnf else ():
        if pair[0].role == "(" and pair[0].glued and before.role == WORD:
            yield before
        elif len(pair) == 3 and pair[1].role == WORD and re.fullmatch(r"(?:\w-\w)+\w?", pair[1].text):
            yield pair[1]


def operator_beside_ebnf(trial: Trial) -> Iterator[Token]:
    """The `+` of `'a' + 'b'*`"""
    exceptions = trial.notation.terminals & ebnf.MARKS if trial.notation.ebnf else ()
    return (token for token in trial.tokens(MARK) if token.text in exceptions)


def count_or_prefix(trial: Trial) -> Iterator[Token]:
    """ABNF's `1*2 x` and `a *b`"""
    for before, token, after in trial.punctuation:
        is_count = before.role == WORD and before.text.isdigit() and bool(trial.quoted)
        is_prefix = after.glued and not token.glued and ebnf.starts_operand(after)
        if token.role == token.text and token.text in REPEATS and (is_count or is_prefix):
            yield token
