"""Whether a file is a grammar at all. Most `.cfg` files are configuration.

    expr = expr + term | term       A grammar uses its own names, and has choices.
    timeout = 30                    Settings have keys that nothing uses, and values.

The signs on both sides are weighed on the score's scale, in the reading that makes the most sense.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping

from cfgls.syntax.cfg.choice.evidence import structure
from cfgls.syntax.cfg.choice.score import Score
from cfgls.syntax.cfg.choice.surface import Surface
from cfgls.syntax.cfg.choice.trial import MARK, QUOTED, RULE, WORD, Token, Trial, Written
from cfgls.syntax.cfg.choice.weights import DECISIVE, EVIDENCE, KIND_OF_FILE, STRONG
from cfgls.syntax.cfg.notation import CLEAR_ARROWS
from cfgls.syntax.cfg.patterns import masked
from cfgls.syntax.reading import Refusal
from cfgls.syntax.tokens import BAR

# What a few strays and unused rules can add up to, in a grammar that is read in the wrong notation.
_HOPELESS = 5 * DECISIVE
# Test sentences or a manual may follow the rules, in any number.
_MOST_STRAYS_A_RULE = 3
# Longer ones are prose, or a block of settings that was read as one right side.
_LONGEST_ALTERNATIVE = 25
_VALUE = re.compile(r"(?i)\d\d+|\d+\.\d+|true|false|yes|no|on|off|.*\w\w/\w\w.*")
_PATH_MARKS = ("$", "%", ".", "/", "@", "\\", ":", "//", "://")


def _not_a_grammar(why: str) -> Refusal:
    return Refusal("not-a-grammar", f"This does not look like a grammar: {why}")


def binary(surface: Surface) -> Refusal | None:
    return _not_a_grammar("it holds binary data") if "\0" in surface.text else None


def with_sections(surface: Surface) -> Refusal | None:
    has_keys = bool(surface.heads) and surface.plain.arrows[0] not in CLEAR_ARROWS
    if has_keys and any(re.fullmatch(r"\[[^\]|]+\]\s*(?:[#;].*)?", line) for line in surface.lines):
        return _not_a_grammar("it has the [sections] of a configuration file")
    return None


def by_score(surface: Surface, best: Score) -> Refusal | None:
    trial = best.trial
    if not trial.statements:
        first_rule_begun = r"\s*[\w<][\w<>'-]*\s*[-:=]*|[^=]*\|.*"
        if len(surface.lines) <= 1 and all(re.fullmatch(first_rule_begun, line) for line in surface.lines):
            return None
        return _not_a_grammar("no line has a name and an arrow")
    if _weight(trial, _signs_of_grammar) > _weight(trial, _signs_of_settings) + _misfit(best):
        return None
    return _not_a_grammar(
        "no rule uses another" if _has_clear_arrows(trial) else "its lines read as settings"
    )


def is_hopeless(trial: Trial) -> bool:
    """Whether a first reading is so far from a grammar that no other is worth trying."""
    return (
        not trial.statements
        or _weight(trial, _signs_of_settings) > 2 * _weight(trial, _signs_of_grammar) + _HOPELESS
    )


def _weight(trial: Trial, signs: Callable[[Trial], Mapping[str, int]]) -> int:
    return sum(KIND_OF_FILE[sign] * count for sign, count in signs(trial).items())


def _misfit(best: Score) -> float:
    """With arrows that settings have too, the rules must also make sense. But a grammar has faults too."""
    if _has_clear_arrows(best.trial):
        return 0
    # Prose below the rules is no worse for having long lines.
    prose = EVIDENCE[structure.unread_word] * len(best.evidence.get(structure.unread_word, ()))
    return min(best.settled, best.total - prose) / STRONG


def _has_clear_arrows(trial: Trial) -> bool:
    angled = all(name[0] == "<" for name in trial.names)
    return trial.notation.arrows[0] in CLEAR_ARROWS or trial.notation.latex or angled


def _links(written: Written) -> set[str]:
    """The names that a statement uses. `a = a`, `dir/name` and `key:` mention a key without using it."""
    body, found = written.body, set()
    for index, token in enumerate(body):
        if token.role == RULE and (token.text != written.name or len(body) > 1):
            before, after = body[max(0, index - 2) : index], body[index + 1 : index + 2]
            in_path = token.glued and any(t.role == MARK and t.text in _PATH_MARKS for t in before)
            is_key = any(t.glued and t.text == written.arrow.text for t in after)
            found.update([token.text] * (not in_path and not is_key))
    return found


def _has_choice(written: Written) -> bool:
    """Paths have slashes and lists have commas, so those count only in a rule that uses another."""
    bars = {masked(token.text) for token in written.body if token.role == BAR and token.text}
    if not bars or any(len(tokens) > _LONGEST_ALTERNATIVE for tokens in written.alternatives):
        return False
    return bool(_links(written)) or ("|" in bars and sum(map(bool, written.alternatives)) > 1)


def _signs_of_grammar(trial: Trial) -> dict[str, int]:
    links = [(written.name, _links(written)) for written in trial.statements]
    # In `S : NV` the letters are used, even where that is read as one word.
    capitals = "".join(word for word in trial.distinct(WORD) if word.isupper())
    used = set(capitals).intersection(trial.names).union(*(names for _, names in links))
    choices = {written.name for written in trial.statements if _has_choice(written)}
    mixed = sum(
        {RULE, QUOTED} <= {token.role for token in tokens}
        for tokens in trial.alternatives
        if len(tokens) < _LONGEST_ALTERNATIVE
    )
    clear = [
        w
        for w in trial.statements
        if trial.notation.latex or w.arrow.text in CLEAR_ARROWS or w.name[0] == "<"
    ]
    short = [
        w for w in clear if len(w.name) < 4 or any(t.role == QUOTED or t.text[:1] == "<" for t in w.body)
    ]
    return {
        "a first rule": 1,
        "a choice that goes on with itself": len({name for name, names in links if name in names & choices}),
        "a count of its own lines": trial.notation.arrowless and bool(trial.document.strays.ban),
        "a name that is used": len(used) + min(mixed, len(used)),
        "a choice": len(choices),
        "a clear arrow": bool(clear) + len(clear) + len(short),
        "a name that is defined again": len(clear) - len({written.name for written in clear}),
    }


def _signs_of_settings(trial: Trial) -> dict[str, int]:
    document, statements = trial.document, trial.statements
    signs = {
        "a key that nothing uses": sum(
            bool(trial.rules[name].symbols) for name in trial.unused & trial.rules.keys()
        )
    }
    # A title above a single setting is no excuse.
    excused = len(document.strays.asides) if len(trial.names) > 1 else 0
    strays = sum(block.is_stray for block in document.blocks) - excused
    if _has_clear_arrows(trial):
        return signs | {"two lines of prose": strays // 2}
    signs["a line that is no rule"] = min(strays, _MOST_STRAYS_A_RULE * len(statements) - 1)
    signs["no choice at all"] = not trial.has_choices and len(trial.names) > 2
    signs["a value"] = sum(map(_has_value, statements))
    if trial.notation.arrowless:
        # Any text has lines that start with words that it also uses elsewhere, but far more words besides.
        signs["a word too many"] = 1 + max(0, len(trial.distinct(WORD)) - len(statements)) + len(trial.barren)
    return signs


def _has_value(written: Written) -> bool:
    """A number, a truth value, a path, or the key itself."""
    body = written.body
    if not body or any(token.role == BAR and masked(token.text) == "|" for token in body):
        return False
    # Whatever the reading makes of a path's first slash.
    first, *rest = sorted([*body[:2], *written.trivia[:1]], key=lambda token: token.span)
    is_path = first.text == "/" and any(token.span.start == first.span.end for token in rest)
    is_lone_value = len(body) == 1 and (body[0].text == written.name or body[0].text.isdigit())
    return is_path or is_lone_value or any(map(_is_value, body, [*body[1:], None]))


def _is_value(token: Token, following: Token | None) -> bool:
    if token.role == WORD:
        return bool(_VALUE.fullmatch(token.text))
    begins_word = following is not None and following.glued and following.role == WORD
    return token.role == MARK and token.text in _PATH_MARKS and begins_word
