"""The safety net: no edit is handed out before it has been read back and checked."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from cfgls.analysis.budget import Budget
from cfgls.analysis.sentences.compare import compare
from cfgls.checks.conflicts.lr_conflicts import counted
from cfgls.checks.finding import Finding
from cfgls.checks.reading.notation import NOTATION
from cfgls.fixing.guard import settling
from cfgls.grammar.bnf import Grammar
from cfgls.grammar.lowering import lower
from cfgls.grammar.rules import Rule, RuleSet
from cfgls.grammar.symbols import Alternative, symbols_in
from cfgls.rewrites.draft import Declined, Draft
from cfgls.syntax.blocks import Block
from cfgls.syntax.document import Document
from cfgls.syntax.edits import pin_edit
from cfgls.syntax.reading import pin_keys
from cfgls.syntax.text.lines import NEWLINE, Edit, apply_edits
from cfgls.syntax.tokens import ACTION, COMMENT
from cfgls.workspace.snapshot import Snapshot

# All phrases up to this length are compared, and so many longer ones: what fits in a fix's 0.1 s.
_LENGTH = 6
_SAMPLES = 20
# One pin can bring out the need for another.
_MOST_PINNINGS = 4
Rules = Mapping[str, Sequence[Alternative]]


class Withheld(Exception):
    """An edit failed its check. The message says how."""


def read_back(
    snapshot: Snapshot, edits: list[Edit], changed: Rules, start: str, *, keeps_actions: bool = True
) -> tuple[list[Edit], Snapshot]:
    """Checks that the edited text holds the rules intended. A rule with no alternatives is to be gone.

    New text can tip the evidence for the notation, or raise a doubt. Then an edit is added that pins the old
    reading, unless that would settle a doubt which is the author's to settle.
    """
    old = snapshot.document
    if not all(snapshot.encoding.has(edit.text) for edit in edits):
        raise Withheld("the file's encoding lacks a character that it needs")
    written = {symbol for alternatives in changed.values() for symbol in symbols_in(alternatives)}
    pins: list[str] = []
    for _ in range(_MOST_PINNINGS):
        pinned = [pin_edit(old, " ".join(pins)), *edits] if pins else edits
        after = snapshot.edited(apply_edits(old.text, pinned))
        new = after.document
        fault = _misreading(old, new, changed, start, keeps_actions)
        fresh = [doubt.taken for doubt in new.doubts if not set(doubt.rules) <= old.in_doubt.keys()]
        needed = snapshot.style.pins_to_keep(new, written) if fault else " ".join(fresh)
        settles = any(pin_keys(doubt.taken) & pin_keys(needed) for doubt in old.doubts)
        dispels = not needed and old.in_doubt.keys() != new.in_doubt.keys()
        if old.doubts and (settles or dispels):
            raise Declined(f"the new text bears on a reading that is in doubt: {settling(old.doubts[0])}")
        if not (needed or fault):
            if objection := snapshot.style.objection(new):
                raise Declined(objection)
            return pinned, after
        more = [pin for pin in needed.split() if pin not in pins]
        if not more or not snapshot.encoding.has(needed):
            break
        pins += more
    raise Withheld(fault or "the result's reading would be in doubt")


def _misreading(old: Document, new: Document, changed: Rules, start: str, keeps_actions: bool) -> str:
    if new.refusal or len(new.problems) > len(old.problems):
        return "the result would not be readable"
    was, now = old.own_rules, new.own_rules
    for name in was.keys() | now.keys() | changed.keys():
        if name in changed or was.get(name) is not now.get(name):
            wanted = changed[name] if name in changed else was[name].alternatives if name in was else ()
            if Counter(wanted) != Counter(now[name].alternatives if name in now else ()):
                return f"{name} would not be read back as intended"
    if new.rules.start != start:
        return "the start symbol would change"
    before, after = set(old.blocks), set(new.blocks)
    kinds = (COMMENT, ACTION) if keeps_actions else (COMMENT,)
    return (
        "a comment or an action would be lost"
        if _comments(before - after, kinds) - _comments(after - before, kinds)
        else ""
    )


def _comments(blocks: Iterable[Block], kinds: tuple[str, ...]) -> Counter[str]:
    return Counter(
        NEWLINE.sub("\n", block.text[start:end]).strip()
        for block in blocks
        for kind, start, end in block.syntax.tokens.trivia
        if kind in kinds
    )


def check_settled(after: Snapshot, fixed: Sequence[Finding]) -> None:
    """A doubt's key is the pin that confirms it."""
    for doubt in after.document.doubts:
        if any(finding.code is NOTATION and finding.key == doubt.taken for finding in fixed):
            raise Withheld("the doubt would remain")


def check_gone(before: Snapshot, after: Snapshot, fixed: Sequence[Finding]) -> None:
    """A rule can have the same finding several times, and then it must have fewer."""
    codes = {finding.code.name for finding in fixed}
    rules = {finding.rule for finding in fixed if finding.rule in after.facts.rules}

    def counts(snapshot: Snapshot) -> Counter[object]:
        return Counter((own.code, own.rule, own.key) for own in snapshot.found_in(codes, rules))

    left = counts(after)
    remaining = [own for own in fixed if (own.code, own.rule, own.key) in left]
    had = counts(before) if remaining else left
    for own in remaining:
        if left[own.code, own.rule, own.key] >= had[own.code, own.rule, own.key]:
            raise Withheld(f"{own.rule} would still have its {own.code.name}")


def check_tool(before: Snapshot, after: Snapshot) -> None:
    """The file's own tool must not come to refuse it, nor get a kind of conflict that it did not have."""
    tool = before.tool
    if tool.refuses and after.found(tool.refuses) and not before.found(tool.refuses):
        raise Declined(f"{tool.name} would refuse the result: {after.found(tool.refuses)[0].message}")
    if tool.name and before.settings.parser == "bottom-up":
        from cfgls.checks.conflicts.precedence import is_as_expected, table_of

        old, new = (table_of(own, Budget(before.settings.budget)) for own in (before, after))
        if old and new and is_as_expected(before, old) and not is_as_expected(after, new):
            raise Declined(f"{tool.name} would find {counted(*new.counts)} in the result")
        if old and new and new.counts.reduce_reduce > old.counts.reduce_reduce == 0:
            raise Declined(f"{tool.name} would find a reduce/reduce conflict in the result")


def check_language(draft: Draft, budget: Budget) -> None:
    """Compares each rewritten rule with its old self, on short and on sampled sentences.

    Rules that the rewrite never looked at count as terminals, so a few symbols reach deep into the grammar.
    """
    facts = draft.facts
    # A rule with another language now is judged by the rules that use it.
    judged = sorted(draft.read - draft.repurposed) if draft.repurposed else draft.changed
    survivors = [name for name in judged if name in facts.rules and draft.changed.get(name, True)]
    if not survivors or budget.spent():
        return
    old: dict[str, tuple[Alternative, ...]] = {
        name: facts.rules[name].alternatives for name in sorted(draft.read)
    }
    # The names below hold a line break, which no symbol of the file can.
    for symbol in sorted({s for alternatives in old.values() for s in symbols_in(alternatives)} - old.keys()):
        if symbol in facts.nullable:
            old[symbol] = ((f"\n{symbol}",), ())
        elif symbol in facts.unproductive:
            old[symbol] = ((symbol,),)
    old["\n"] = tuple((f"\n{name}:", name) for name in survivors)
    found = compare(
        _grammar(old), _grammar(old | draft.changed), budget, max_length=_LENGTH + 1, samples=_SAMPLES
    )
    if found.sentence is not None:
        sentence = " ".join(found.sentence).replace("\n", "")
        raise Withheld(f"it would {'lose' if found.only_in == 'old' else 'add'} a phrase of {sentence}")


def _grammar(rules: Mapping[str, tuple[Alternative, ...]]) -> Grammar:
    return lower(
        RuleSet(
            {name: Rule(name, alternatives) for name, alternatives in rules.items() if alternatives}, "\n"
        )
    )
