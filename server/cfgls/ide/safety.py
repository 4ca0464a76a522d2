"""The safety net: no edit is handed out before it has been read back and checked."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from cfgls.analysis.budget import Budget
from cfgls.analysis.compare import compare
from cfgls.checks.finding import Finding
from cfgls.grammar.bnf import Grammar
from cfgls.grammar.lowering import lower
from cfgls.grammar.rules import Rule, RuleSet
from cfgls.grammar.symbols import Alternative, symbols_in
from cfgls.ide.snapshot import Snapshot
from cfgls.rewrites.draft import Draft
from cfgls.syntax.cfg.blocks import Block
from cfgls.syntax.cfg.lexer import COMMENT
from cfgls.syntax.cfg.notation import ASPECTS, pin
from cfgls.syntax.document import Document
from cfgls.syntax.edits import pin_edit
from cfgls.syntax.text.lines import NEWLINE, Edit, apply_edits

_LENGTH = 6
_SAMPLES = 20
Rules = Mapping[str, Sequence[Alternative]]


class Withheld(Exception):
    """An edit failed its check. The message says how."""


def read_back(
    snapshot: Snapshot, edits: list[Edit], changed: Rules, start: str
) -> tuple[list[Edit], Snapshot]:
    """Checks that the edited text holds the rules intended. A rule with no alternatives is to be gone.

    New text can tip the evidence for the notation. Then an edit is added that pins the old reading.
    """
    old = snapshot.document
    if not all(snapshot.encoding.has(edit.text) for edit in edits):
        raise Withheld("the file's encoding lacks a character that it needs")
    after = snapshot.edited(apply_edits(old.text, edits))
    if _misreading(old, after.document, changed, start):
        values = {key: getattr(old.notation, aspect.field) for key, aspect in ASPECTS.items()}
        # A `#` that was glued to its neighbours would start a comment now that it stands apart.
        written = {symbol for alternatives in changed.values() for symbol in symbols_in(alternatives)}
        values["trailing-comments"] = old.notation.trailing_comments - {
            s[:n] for s in written for n in (1, 2)
        }
        now = after.document.notation
        tipped = [key for key, value in values.items() if value != getattr(now, ASPECTS[key].field)]
        pins = " ".join(pin(key, values[key]) for key in tipped or ["arrow"])
        if snapshot.encoding.has(pins):
            edits = [pin_edit(snapshot.style, pins), *edits]
            after = snapshot.edited(apply_edits(old.text, edits))
        if fault := _misreading(old, after.document, changed, start):
            raise Withheld(fault)
    return edits, after


def _misreading(old: Document, new: Document, changed: Rules, start: str) -> str:
    if new.refusal or len(new.problems) > len(old.problems):
        return "the result would not be readable"
    was, now = old.rules.rules, new.rules.rules
    for name in was.keys() | now.keys() | changed.keys():
        if name in changed or was.get(name) is not now.get(name):
            wanted = changed[name] if name in changed else was[name].alternatives if name in was else ()
            if Counter(wanted) != Counter(now[name].alternatives if name in now else ()):
                return f"{name} would not be read back as intended"
    if new.rules.start != start:
        return "the start symbol would change"
    before, after = set(old.blocks), set(new.blocks)
    return "a comment would be lost" if _comments(before - after) - _comments(after - before) else ""


def _comments(blocks: Iterable[Block]) -> Counter[str]:
    return Counter(
        NEWLINE.sub("\n", block.text[start:end]).strip()
        for block in blocks
        for kind, start, end in block.lexer.tokenize(block.text).trivia
        if kind == COMMENT
    )


def check_gone(after: Snapshot, fixed: Sequence[Finding]) -> None:
    codes = {finding.code.name for finding in fixed}
    rules = {finding.rule for finding in fixed if finding.rule in after.facts.rules}
    left = {(f.code.name, f.rule, f.key) for f in after.found_in(codes, rules)}
    for finding in fixed:
        if (finding.code.name, finding.rule, finding.key) in left:
            raise Withheld(f"{finding.rule} would still have its {finding.code.name}")


def check_language(draft: Draft, budget: Budget) -> None:
    """Compares each rewritten rule with its old self, on short and on sampled sentences.

    Rules that the rewrite never looked at count as terminals, so a few symbols reach deep into the grammar.
    """
    facts = draft.facts
    survivors = [name for name, alternatives in draft.changed.items() if alternatives and name in facts.rules]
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
