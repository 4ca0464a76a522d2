"""Brackets that are read as terminals, but have no partner.

F -> id ( F'            Left factoring leaves a bracket to be closed in another rule. Then it is closed
F' -> ) | args )        in every sentence, and nothing is amiss.
"""

from __future__ import annotations

from collections.abc import Iterator

from cfgls.grammar.symbols import Alternative
from cfgls.syntax.cfg.choice.trial import MARK, Token, Trial
from cfgls.syntax.tokens import CLOSERS, OPENERS

# Rules are mostly written top-down, so from the end a few passes reach all. The rest is let be.
_MOST_PASSES = 20


def unmatched(trial: Trial) -> Iterator[Token]:
    for opener, closer in zip(OPENERS, CLOSERS, strict=True):
        uneven = []
        for tokens in trial.alternatives if trial.marks & {opener, closer} else ():
            brackets = [token for token in tokens if token.role == MARK and token.text in (opener, closer)]
            if len(tokens) > 1 and 2 * sum(token.text == opener for token in brackets) != len(brackets):
                uneven.append(brackets[0])
        if uneven and not _sentences_balance(trial, opener, closer):
            yield from uneven


def _sentences_balance(trial: Trial, opener: str, closer: str) -> bool:
    """Whether all the phrases of each rule leave equally many brackets open, and those of the start none."""
    depths: dict[object, int] = {opener: 1, closer: -1}

    def is_known(items: Alternative) -> bool:
        return all(item in depths or item not in trial.rules for item in items)

    for _ in range(_MOST_PASSES):
        count = len(depths)
        for name, rule in reversed(list(trial.rules.items())):
            for items in filter(is_known, rule.alternatives):
                depth = sum(depths.get(item, 0) for item in items)
                if depths.setdefault(name, depth) != depth:
                    return False
        if len(depths) == count:
            break
    return not depths.get(trial.document.rules.start)
