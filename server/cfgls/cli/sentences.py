"""`cfgls ambiguity`, `parse`, `generate` and `compare`: the commands whose evidence is a sentence."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from cfgls.analysis.ambiguity import decide
from cfgls.analysis.budget import Budget, OutOfBudget
from cfgls.analysis.lexical.tokens import tokenize
from cfgls.analysis.sentences.compare import compare
from cfgls.analysis.sentences.derivations import derivation
from cfgls.analysis.sentences.forest import parse
from cfgls.analysis.sentences.generating import shortest_sentences
from cfgls.analysis.tables.actions import NAMES
from cfgls.cli.inputs import caveat_record, load_grammar
from cfgls.cli.tables import show_trace
from cfgls.cli.terminal import Unusable, complain, progress, say
from cfgls.export.json import json_text
from cfgls.export.trees import tree_text, trees_svg
from cfgls.features.lr_tables import Unavailable, trace_of
from cfgls.features.parse_trees import as_read, parse_summary, sentence_text
from cfgls.grammar.symbols import EPSILON
from cfgls.grammar.wording import plural
from cfgls.workspace.search import qualified


def run_ambiguity(arguments: Namespace) -> int:
    snapshot = load_grammar(arguments.file, arguments)
    grammar = snapshot.document.grammar
    with progress(arguments.file) as stage:
        verdict = qualified(snapshot, decide(grammar, Budget(snapshot.settings.budget, progress=stage)))
    record: dict[str, Any] = {"verdict": verdict.verdict, "reason": verdict.reason} | caveat_record(snapshot)
    record |= {"about": "tokens"} if verdict.is_about_tokens else {}
    rows = [f"{verdict.verdict}: {verdict.reason}"]
    for witness in verdict.witnesses[:1]:
        record |= {"sentence": list(witness.sentence), "trees": list(witness.trees)}
        record["readings"] = list(witness.readings)
        if arguments.format == "text":
            rows[0] += "".join(f"\n    {reading}" for reading in witness.readings)
            rows.append(f"Sentence: {' '.join(witness.sentence) or EPSILON}")
            rows += [
                f"Tree {number}\n{tree_text(grammar, tree)}" for number, tree in enumerate(witness.trees, 1)
            ]
    if arguments.format == "json":
        print(json_text(record))
    else:
        say("\n\n".join(rows))
    return 0


def run_parse(arguments: Namespace) -> int:
    snapshot = load_grammar(arguments.file, arguments)
    grammar = as_read(snapshot)
    tokens = tokenize(grammar, arguments.sentence)
    try:
        with progress(arguments.file) as stage:
            stage("parsing")
            parsed = parse(grammar, tokens, Budget(snapshot.given.budget), max(0, arguments.trees))
    except OutOfBudget:
        raise Unusable(
            "too-large: the sentence needs more time (see --budget) or memory than parsing may take"
        ) from None
    try:
        budget = Budget(snapshot.given.budget)
        moves = list(trace_of(grammar, tokens, arguments.trace, budget)) if arguments.trace else []
    except Unavailable as error:
        raise Unusable(f"{arguments.file}: {error}") from error
    summary = parse_summary(grammar, tokens, parsed)
    order = arguments.derivation
    derivations = (
        [[list(form) for form in derivation(grammar, tree, order)] for tree in parsed.trees] if order else []
    )
    if arguments.format == "json":
        record: dict[str, Any] = {
            "accepted": parsed.accepted,
            "count": parsed.count,
            "trees": list(parsed.trees),
        } | caveat_record(snapshot)
        if not parsed.accepted:
            record |= {"position": (parsed.position or 0) + 1, "expected": list(parsed.expected)}
        record |= {"trace": moves} if moves else {}
        print(json_text(record | ({"derivations": derivations} if order else {})))
    elif arguments.format == "svg" and parsed.accepted:
        print(trees_svg(grammar, parsed.trees, tokens=tokens))
    elif arguments.format == "svg":
        complain(summary)
    else:
        say(
            summary
            + f"; showing {len(parsed.trees)}" * (parsed.accepted and parsed.count != len(parsed.trees))
            + f"; but {snapshot.caveats.unsure}" * bool(snapshot.caveats.unsure)
        )
        for index, tree in enumerate(parsed.trees):
            say(f"\n{tree_text(grammar, tree, tokens)}")
            if order:
                say("\n  " + "\n⇒ ".join(" ".join(form) or EPSILON for form in derivations[index]))
        if moves:
            show_trace(NAMES[arguments.trace], moves)
    return 0 if parsed.accepted else 1


def run_generate(arguments: Namespace) -> int:
    if arguments.count < 0:
        raise Unusable(f"--count takes a number from 0 up, not {arguments.count}")
    snapshot = load_grammar(arguments.file, arguments)
    grammar = snapshot.document.grammar
    with progress(arguments.file) as stage:
        stage("generating sentences")
        found, is_all = shortest_sentences(grammar, arguments.count, Budget(snapshot.settings.budget))
    if arguments.format == "json":
        print(json_text({"sentences": list(map(list, found)), "complete": is_all} | caveat_record(snapshot)))
    else:
        for sentence in found:
            say(sentence_text(snapshot, sentence))
        if snapshot.caveats.text:
            complain(f"{arguments.file}: {snapshot.caveats.text}")
    if len(found) < arguments.count and not is_all:
        complain(f"{arguments.file}: the next sentences are too long or too many to find within the budget")
    return 0


def run_compare(arguments: Namespace) -> int:
    old, new = load_grammar(arguments.old, arguments), load_grammar(arguments.new, arguments)
    with progress(arguments.new) as stage:
        stage("comparing sentences")
        # "ab" is "a" "b" only where neither file has a lexer.
        is_alike = len({own.document.rules.vocabulary.is_scannerless for own in (old, new)}) == 1
        one, other = (as_read(own) if is_alike else own.document.grammar for own in (old, new))
        found = compare(one, other, Budget(old.settings.budget))
    agreed = (
        f"all sentences of up to {plural(found.checked_length, 'token')} agree"
        if found.checked_length >= 0
        else ""
    )
    if found.sentence is not None:
        path = arguments.old if found.only_in == "old" else arguments.new
        say(f"Only {path} derives: {' '.join(found.sentence) or EPSILON}")
        say(
            "No shorter sentence tells them apart."
            if found.shortest
            else f"There may be a shorter one; {agreed or 'no length was fully checked'}."
        )
    elif old.caveats.derives_nothing and new.caveats.derives_nothing:
        say("There is nothing to compare.")
    elif found.complete:
        say(
            "The languages are equal"
            + ", as far as the files can be read" * bool(old.caveats.unsure or new.caveats.unsure)
            + "."
        )
    else:
        sampled = f"{plural(found.sampled, 'sampled sentence')} agree" * bool(found.sampled)
        checked = ", and ".join(filter(None, [agreed, sampled])) or "the budget allowed no check"
        say(f"No difference found: {checked}. That is no proof.")
    for path, snapshot in {arguments.old: old, arguments.new: new}.items():
        if snapshot.caveats.text:
            say(f"In {path}, {snapshot.caveats.text}.")
    return int(found.sentence is not None)
