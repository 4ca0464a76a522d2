"""`cfgls ambiguity`, `generate` and `compare`: the commands whose evidence is a sentence."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from cfgls.analysis.ambiguity import decide
from cfgls.analysis.budget import Budget
from cfgls.analysis.sentences.compare import compare
from cfgls.analysis.sentences.generating import shortest_sentences
from cfgls.cli.inputs import caveat_record, load_grammar
from cfgls.cli.terminal import Unusable, complain, progress, say
from cfgls.export.json import json_text
from cfgls.export.trees import tree_text
from cfgls.features.examples import example_texts, texts_for
from cfgls.features.parse_trees import sentence_text
from cfgls.grammar.symbols import EPSILON
from cfgls.grammar.wording import plural, printable
from cfgls.parsers.engine import Unrunnable
from cfgls.parsers.parsing import as_read
from cfgls.workspace.search import qualified
from cfgls.workspace.snapshot import Snapshot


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
        (text,) = texts_for(snapshot.parser, [witness.sentence], Budget(snapshot.settings.budget))
        record |= {"text": text} if text is not None else {}
        if arguments.format == "text":
            rows[0] += "".join(f"\n    {reading}" for reading in witness.readings)
            rows.append(f"Sentence: {' '.join(witness.sentence) or EPSILON}")
            if text is not None and snapshot.parser.tool:
                rows[-1] += f"\nText: {printable(text)}"
            rows += [
                f"Tree {number}\n{tree_text(grammar, tree)}" for number, tree in enumerate(witness.trees, 1)
            ]
    if arguments.format == "json":
        print(json_text(record))
    else:
        say(snapshot.document.links.spoken("\n\n".join(rows)))
    return 0


def run_generate(arguments: Namespace) -> int:
    if arguments.count < 0:
        raise Unusable(f"--count takes a number from 0 up, not {arguments.count}")
    snapshot = load_grammar(arguments.file, arguments)
    if arguments.text:
        return _generate_texts(snapshot, arguments)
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


def _generate_texts(snapshot: Snapshot, arguments: Namespace) -> int:
    with progress(arguments.file) as stage:
        stage("generating texts")
        try:
            examples = example_texts(snapshot.parser, arguments.count, Budget(snapshot.settings.budget))
        except Unrunnable as error:
            raise Unusable(f"{arguments.file}: {error}") from error
    if arguments.format == "json":
        record = {"sentences": examples.sentences, "texts": examples.texts, "complete": examples.is_all}
        print(json_text(record | caveat_record(snapshot)))
    else:
        # A text is printed as it is, to be pasted. Where one has several lines, a blank line parts them.
        ending = "\n\n" if any("\n" in text for text in examples.texts) else "\n"
        print(*(text + ending for text in examples.texts), sep="", end="")
        if snapshot.caveats.text:
            complain(f"{arguments.file}: {snapshot.caveats.text}")
    if len(examples.texts) < arguments.count and not examples.is_all:
        complain(f"{arguments.file}: no more texts that its parser accepts were found within the budget")
    return 0


def run_compare(arguments: Namespace) -> int:
    old, new = load_grammar(arguments.old, arguments), load_grammar(arguments.new, arguments)
    with progress(arguments.new) as stage:
        stage("comparing sentences")
        # "ab" is "a" "b" only where neither file has a lexer.
        is_alike = len({own.document.rules.vocabulary.is_scannerless for own in (old, new)}) == 1
        one, other = (
            as_read(own.document.grammar) if is_alike else own.document.grammar for own in (old, new)
        )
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
