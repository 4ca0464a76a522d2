"""A parser's moves on one sentence, up to its first conflict or error.

stack   input       action
0       id * id $   shift 5
0 5     * id $      reduce F -> id
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cfgls.analysis.lexical.tokens import terminal_mask
from cfgls.analysis.sets import END, END_BIT, bits, members
from cfgls.analysis.tables import ll1
from cfgls.analysis.tables.actions import Action
from cfgls.analysis.tables.item_sets import ItemSets
from cfgls.grammar.bnf import Grammar

# As many as fit on a line of the trace.
_MOST_EXPECTED = 12


class Move(NamedTuple):
    # From the bottom up: states for an LR parser, and symbols for an LL parser.
    stack: tuple[int, ...] | tuple[str, ...]
    # The symbols that an LR parser's states stand for.
    symbols: tuple[str, ...]
    # How many tokens have been read.
    position: int
    action: str


def _error(grammar: Grammar, tokens: Sequence[str], position: int, expected: int) -> str:
    names = list(members(grammar, expected))
    shown = " ".join(names[:_MOST_EXPECTED]) + " …" * (len(names) > _MOST_EXPECTED)
    found = tokens[position] if position < len(tokens) else END
    return f"error: no action on {found}" + f", only on {shown}" * bool(names)


def lr_trace(sets: ItemSets, tokens: Sequence[str]) -> Iterator[Move]:
    table, grammar = sets.table, sets.table.grammar
    stack, symbols, position = [0], list[str](), 0
    while True:
        # A token can be several terminals. One that is spelled as it is comes before a pattern.
        given = (
            list(members(table.whole, terminal_mask(table.whole, tokens[position])))
            if position < len(tokens)
            else [None]
        )
        terminals = sorted(given, key=lambda terminal: terminal in table.whole.patterns)
        terminal, actions = next(
            ((t, own) for t in terminals if (own := table.actions(stack[-1], t))), (None, list[Action]())
        )
        if len(actions) == 1:
            text = sets.action(actions[0])
        elif actions:
            text = f"error: conflict between {' and '.join(map(sets.action, actions))}"
        else:
            expected = sum(
                bit for own, bit in [*bits(grammar).items(), (None, END_BIT)] if table.actions(stack[-1], own)
            )
            text = _error(grammar, tokens, position, expected)
        yield Move(tuple(sets.numbers[state] for state in stack), tuple(symbols), position, text)
        if len(actions) != 1 or actions[0].kind == "accept":
            return
        if actions[0].kind == "shift":
            stack.append(actions[0].target)
            symbols.append(str(terminal))
            position += 1
        else:
            lhs, rhs = grammar.productions[actions[0].target]
            del stack[len(stack) - len(rhs) :], symbols[len(symbols) - len(rhs) :]
            stack.append(table.moves[stack[-1]][lhs])
            symbols.append(sets.symbol(lhs))


def ll1_trace(grammar: Grammar, tokens: Sequence[str]) -> Iterator[Move]:
    stack, position = [grammar.start], 0
    while True:
        token = terminal_mask(grammar, tokens[position]) if position < len(tokens) else END_BIT
        shown = (END, *(grammar.show([symbol]) for symbol in stack))
        top = stack.pop() if stack else None
        if top is None or top not in grammar.rules:
            wanted = END_BIT if top is None else bits(grammar).get(top, 0)
            done = "accept" if top is None else f"match {top}"
            yield Move(
                shown, (), position, done if wanted & token else _error(grammar, tokens, position, wanted)
            )
            if top is None or not wanted & token:
                return
            position += 1
            continue
        masks = {index: ll1.lookahead(grammar, index) for index in grammar.rules[top]}
        chosen = [grammar.productions[index].rhs for index, mask in masks.items() if mask & token]
        texts = [f"{grammar.show([top])} -> {grammar.show(rhs)}" for rhs in chosen]
        if len(chosen) != 1:
            expected = 0
            for mask in masks.values():
                expected |= mask
            conflict = f"error: conflict between {' and '.join(texts)}"
            yield Move(
                shown, (), position, conflict if chosen else _error(grammar, tokens, position, expected)
            )
            return
        yield Move(shown, (), position, f"expand {texts[0]}")
        stack += reversed(chosen[0])
