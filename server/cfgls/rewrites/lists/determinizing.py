"""A rule as a deterministic automaton over symbols, and back. One move for prefixes, separators and lists.

    formals -> names | names , dots | dots          formals -> id rest | dots
    names   -> id rest                        ⇒     rest    -> , formals | ε
    rest    -> , id rest | ε

A state is the set of all that may remain to be read. A rule at the front is opened only where one token could
not decide otherwise, so the rest of the grammar keeps its shape. With rules that embed themselves there may
be no end to it, and then the rewrite declines.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from cfgls.analysis.automata import State, equal_states
from cfgls.analysis.graphs import cycles, reachable
from cfgls.analysis.structure.clashes import Lookahead
from cfgls.analysis.structure.list_shapes import is_star
from cfgls.grammar.symbols import Alternative, Group, Item
from cfgls.grammar.wording import as_code, listed_code
from cfgls.rewrites.draft import Declined, Draft
from cfgls.rewrites.lists.list_rules import as_groups, pull_out_ends, reuse, turn_left
from cfgls.rewrites.prefixes.hidden_prefix import outermost
from cfgls.rewrites.prefixes.left_factoring import by_first_item

# Beyond what the rule has itself: states, sequences in a state, and items in a sequence.
_MORE_STATES, _MORE_SEQUENCES, _MORE_ITEMS = 200, 100, 16
# A sequence that several places go on with gets a rule if that saves this many symbols.
_WORTH_A_RULE = 4


def determinize(
    draft: Draft, name: str, tokens: Iterable[str] | None = None, *, pull_ends: bool = True
) -> None:
    """Rids a rule of its clashes on some tokens, or on all."""
    was_left_recursive = any(items[:1] == (name,) for items in draft[name])
    automaton = _Automaton(draft, name, tokens)
    tails = automaton.write()
    opened = listed_code(draft.facts.in_order(draft.loosened)) if draft.loosened else "its groups"
    draft.note(
        "Spell out {} in `{}` until one token decides. Each choice that then remains gets a rule.",
        opened,
        name,
    )
    if pull_ends:
        pull_out_ends(draft, name, tails)
    if draft.conventions.ebnf:
        as_groups(draft, name, tails)
        return
    own = [name, *tails]
    for tail in reversed(tails):
        reuse(draft, own, tail)
    if was_left_recursive:
        turn_left(draft, name)


class _Automaton:
    def __init__(self, draft: Draft, name: str, tokens: Iterable[str] | None) -> None:
        self.draft, self.name = draft, name
        self.look = look = draft.facts.derived(Lookahead)
        self.tokens = look.all if tokens is None else look.mask(tokens) | look.empty
        size = draft.facts.rules[name].size
        self.most_sequences = size + _MORE_SEQUENCES
        self.most_items = max(map(len, draft[name])) + _MORE_ITEMS
        # For each state, the rule that was opened last on the way there.
        self.origins: list[str] = []
        self.states: list[State[Item]] = []
        self._pending: list[list[Alternative]] = []
        self._numbers: dict[frozenset[Alternative], int] = {frozenset([(name,)]): 0}
        self._state(self._bodies(name), name)
        for number, sequences in enumerate(self._pending):
            if number > 4 * size + _MORE_STATES:
                raise Declined(f"no few rules would let one token decide in {as_code(name)}")
            by_head = by_first_item(sequences)
            moves = {
                head: self._state([items[1:] for items in own], self.origins[number])
                for head, own in by_head.items()
                if head is not None
            }
            self.states.append(State(moves, None in by_head))

    def _bodies(self, item: Item) -> Sequence[Alternative]:
        if isinstance(item, Group):
            return item.unfold()
        facts = self.draft.facts
        if len(facts.left.component.get(item, ())) > 1 or item in facts.unproductive:
            raise Declined(f"{as_code(item)} is left-recursive through other rules, or derives nothing")
        if item in facts.rule_set.incomplete:
            raise Declined(f"part of {as_code(item)} cannot be read")
        if self.draft[item] and item != self.name:
            self.draft.loosened.add(item)
        return self.look.alternatives(item)

    def _state(self, given: Sequence[Alternative], origin: str) -> int:
        key = frozenset(given)
        if key in self._numbers and self._pending:
            return self._numbers[key]
        sequences = list(dict.fromkeys(given))
        opened: set[Alternative] = set()
        while (head := self._to_open(sequences)) is not None:
            origin = head if isinstance(head, str) else origin
            opened.update(items for items in sequences if items[:1] == (head,))
            bodies = self._bodies(head)
            spread = (
                [self._joined(body, items[1:]) for body in bodies] if items[:1] == (head,) else [items]
                for items in sequences
            )
            # What comes up again after it was opened adds nothing.
            sequences = [new for new in dict.fromkeys(n for own in spread for n in own) if new not in opened]
            too_many = len(sequences) + len(opened) > self.most_sequences
            if too_many or max(map(len, sequences), default=0) > self.most_items:
                raise Declined(f"no few rules would let one token decide in {as_code(self.name)}")
        number = self._numbers[key] = self._numbers.setdefault(frozenset(sequences), len(self._pending))
        if number == len(self._pending):
            self._pending.append(sequences)
            self.origins.append(origin)
        return number

    def _joined(self, body: Alternative, rest: Alternative) -> Alternative:
        """`x* x*` is `x*`, or a rule such as `E -> x ( + E )*` would pile them up."""
        if body and body[-1:] == rest[:1] and is_star(self.draft.facts, rest[0]):
            self.draft.read.update([rest[0]] if isinstance(rest[0], str) else [])
            return body + rest[1:]
        return body + rest

    def _to_open(self, sequences: list[Alternative]) -> Item | None:
        look = self.look
        seen: list[tuple[Item | None, int]] = []
        for head, own in by_first_item(sequences).items():
            first = after = 0
            for items in own:
                first |= look.first(items)
                after |= look.first(items[1:])
            # In BNF, a group is the loop of a left-recursive rule, and cannot be written.
            if isinstance(head, Group) and (
                not self.draft.conventions.ebnf or any(clash & self.tokens for clash in look.within(head))
            ):
                return head
            if head is not None and look.follow_last(head) & after & self.tokens:
                return head
            for other, taken in seen:
                if first & taken & self.tokens:
                    return outermost(look.facts, [item for item in (other, head) if item is not None])
            seen.append((head, first))
        return None

    def write(self) -> list[str]:
        """The rule, and a new one for each state with a choice. Returns those."""
        draft, first = self.draft, equal_states(self.states)
        graph = {index: [first[to] for to in self.states[index].moves.values()] for index in first}
        live = sorted(reachable(graph, [0]))
        looping = {index for cycle in cycles(graph) for index in cycle}
        uses = Counter(to for index in live for to in graph[index])
        names = {0: self.name}
        for index in live[1:]:
            moves, is_final = self.states[index]
            if len(moves) + is_final > 1 or (uses[index] - 1) * (self._run(index) - 1) > _WORTH_A_RULE:
                names[index] = self._new_rule(self.origins[index], index in looping)

        def sequence(head: Item, to: int) -> Alternative:
            items = [head]
            while first[to] not in names and self.states[to].moves:
                ((head, to),) = self.states[to].moves.items()
                items.append(head)
            return (*items, names[first[to]]) if first[to] in names else tuple(items)

        for index, name in names.items():
            moves, is_final = self.states[index]
            draft[name] = [*(sequence(head, to) for head, to in moves.items()), *[()] * is_final]
        return list(names.values())[1:]

    def _run(self, index: int) -> int:
        """How many symbols are read from a state on with no choice."""
        length = 0
        while len(self.states[index].moves) == 1 and not self.states[index].is_final:
            (index,) = self.states[index].moves.values()
            length += 1
        return length

    def _new_rule(self, origin: str, is_looping: bool) -> str:
        """What is left of a list is named as the list was."""
        draft = self.draft
        is_list = origin in draft.facts.left.component or origin in draft.facts.right.component
        if not is_looping or origin == self.name or not (is_list or draft.facts.rules[origin].has_groups):
            return draft.add(self.name, "tail")
        name, made = draft.add(self.name, "tail"), draft.conventions.made.get(origin)
        draft.heirs[name] = made.namesake if made else origin
        return name
