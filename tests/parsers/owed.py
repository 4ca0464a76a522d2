"""What an edit owes, as the real tools show it. Each judge yields the faults of some edits."""

from collections import Counter
from typing import NamedTuple

from cfgls.analysis.budget import Budget
from cfgls.fixing.grammar_class import approach
from cfgls.rewrites.draft import Declined
from tests.formats.offers import offered, opened
from tests.parsers.real import compiled_by_bison, lark_trees
from tests.tools import antlr_outcomes


class Edited(NamedTuple):
    before: str
    texts: list
    # Each result, with the title of an edit that gives it.
    results: dict


def edited(text, texts, suffix):
    taken = opened(text, f"G{suffix}")
    titled = offered(taken)
    for goal in ("lalr1", "ll1"):
        try:
            done = approach(taken, goal, Budget(1))
        except Declined:
            continue
        assert not any("fault of cfgls" in why for why in done.refused.values()), text
        titled[f"fix --for {goal}: {'; '.join(done.steps)}"] = done.applied.snapshot.document.text
    # A new start symbol is meant to change the language, and a comment changes nothing.
    kept = (
        title for title in titled if not title.endswith("the start symbol") and not title.startswith("Ignore")
    )
    return Edited(text, texts, {titled[title]: title for title in kept if titled[title] != text})


def cross(ones, others):
    return any(a < c < b < d or c < a < d < b for a, b in ones for c, d in others)


def _faults(title, texts, before, after, difference):
    """`difference` says what is wrong between the outcomes for a text that both parsers accept."""
    if after is None:
        yield "the tool refuses the result"
        return
    for text, was, now in zip(texts, before, after, strict=True):
        if was is not None and now is None:
            yield f"{text!r} is lost"
        elif was is None and now is not None and "also accepts" not in title:
            yield f"{text!r} is gained in silence"
        elif was is not None and (wrong := difference(was, now, " becomes " in title)):
            yield f"{text!r} {wrong}"


def _report(edit, result, faults):
    return [f"{edit.results[result]}: {fault}\n{edit.before}\n{result}" for fault in list(faults)[:1]]


def bison_faults(edits):
    for edit in edits:
        if not edit.results or not (before := compiled_by_bison(edit.before, edit.texts)):
            continue

        def difference(was, now, is_announced, before=before):
            if cross(was.phrases, now.phrases):
                return "" if is_announced and before.has_conflicts else "is regrouped"
            return "" if was.actions == now.actions else "runs other actions, or on other values"

        for result, title in edit.results.items():
            after = compiled_by_bison(result, edit.texts)
            faults = _faults(title, edit.texts, before.traces, after and after.traces, difference)
            yield from _report(edit, result, faults)


def nodes(tree):
    """(rule, label, start, end) of each node that has a token, and last the tree's own place."""
    if tree is None or isinstance(tree[0], int):
        return [("", "", *tree)] if tree and tree[0] < tree[1] else []
    below = [node for child in tree[2:] for node in nodes(child)]
    return [*below, (*tree[:2], min(n[2] for n in below), max(n[3] for n in below))] if below else []


def antlr_faults(edits):
    edits = [edit for edit in edits if edit.results]
    befores = antlr_outcomes([(edit.before, edit.texts) for edit in edits])
    # A file that ANTLR refuses has no parser to harm.
    taken = [(edit, row) for edit, row in zip(edits, befores, strict=True) if row is not None]
    rows = iter(antlr_outcomes([(result, edit.texts) for edit, _ in taken for result in edit.results]))

    def trees(row):
        return row and [outcome if isinstance(outcome, list) else None for outcome in row]

    for edit, row in taken:
        before = trees(row)
        for result, title in edit.results.items():

            def difference(was, now, is_announced, title=title):
                old, new = Counter(nodes(was)), Counter(nodes(now))
                if cross({node[2:] for node in old}, {node[2:] for node in new}):
                    return "is regrouped"
                is_asked = title.startswith(("Inline", "Convert"))
                return "loses a node" if any(node[1] or not is_asked for node in old - new) else ""

            after = trees(next(rows))
            yield from _report(edit, result, _faults(title, edit.texts, before, after, difference))


def _parts(tree):
    if tree is None or isinstance(tree[0], int):
        return Counter([str(tree)])
    return sum(map(_parts, tree[2:]), Counter([tree[0]]))


def _lark_difference(was, now, is_announced):
    return "" if was == now or (is_announced and _parts(was) == _parts(now)) else "gets another tree"


def lark_faults(edits):
    for edit in (edit for edit in edits if edit.results):
        earley = lark_trees(edit.before, edit.texts, "earley")
        for algorithm in ("lalr", "earley"):
            before = earley if algorithm == "earley" else lark_trees(edit.before, edit.texts, algorithm)
            for result, title in edit.results.items() if before is not None else ():
                after = lark_trees(result, edit.texts, algorithm)
                faults = _faults(title, edit.texts, before, after, _lark_difference)
                yield from _report(edit, result, (f"{fault} on {algorithm}" for fault in faults))


FAULTS = {".y": bison_faults, ".g4": antlr_faults, ".lark": lark_faults}
