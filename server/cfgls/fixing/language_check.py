"""Whether a rewrite has kept the language. This is a test, not a proof."""

from __future__ import annotations

from collections.abc import Mapping

from cfgls.analysis.budget import Budget
from cfgls.analysis.sentences.compare import compare
from cfgls.fixing.withheld import Withheld
from cfgls.grammar.bnf import Grammar
from cfgls.grammar.lowering import lower
from cfgls.grammar.rules import Rule, RuleSet
from cfgls.grammar.symbols import Alternative, symbols_in
from cfgls.grammar.wording import as_code
from cfgls.rewrites.draft import Draft

# All phrases up to this length are compared, and so many longer ones: what fits in a fix's 0.1 s.
_LENGTH = 6
_SAMPLES = 20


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
        raise Withheld(
            f"it would {'lose' if found.only_in == 'old' else 'add'} a phrase of {as_code(sentence)}"
        )


def _grammar(rules: Mapping[str, tuple[Alternative, ...]]) -> Grammar:
    return lower(
        RuleSet(
            {name: Rule(name, alternatives) for name, alternatives in rules.items() if alternatives}, "\n"
        )
    )
