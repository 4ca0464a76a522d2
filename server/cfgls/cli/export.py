"""`cfgls export`."""

from __future__ import annotations

import os
from argparse import Namespace

from cfgls.analysis.budget import Budget
from cfgls.analysis.lexical.tokens import by_characters
from cfgls.cli.inputs import STDIN, expanded, load_grammar
from cfgls.cli.terminal import Unusable, complain, progress
from cfgls.export.antlr import to_antlr
from cfgls.export.bison import to_bison
from cfgls.export.errors import ExportError, NeedsNoLeftRecursion
from cfgls.export.json import json_text, to_json
from cfgls.export.lark import to_lark
from cfgls.export.nltk import to_nltk
from cfgls.export.omissions import omissions
from cfgls.grammar.bnf import Grammar, Production
from cfgls.syntax.text.files import write_file
from cfgls.workspace.snapshot import Snapshot


def run_export(arguments: Namespace) -> int:
    snapshot = load_grammar(arguments.file, arguments)
    (path,) = expanded(arguments.file)
    output = None if arguments.output == "-" else arguments.output
    if output and path != STDIN and os.path.exists(output) and os.path.samefile(path, output):
        raise Unusable(f"{output}: --output would overwrite the grammar itself")
    name = "Grammar" if path == STDIN else os.path.basename(path)
    if output and arguments.to == "antlr":
        # ANTLR wants the grammar named as its file.
        name = os.path.basename(output)
    for omission in omissions(snapshot.parser, arguments.to):
        complain(f"{path}: {omission}")
    try:
        with progress(path) as stage:
            text = _export(snapshot, arguments.to, name, Budget(snapshot.settings.budget, progress=stage))
    except ExportError as error:
        raise Unusable(f"{path}: cannot export to {arguments.to}: {error}") from error
    text = text.rstrip("\n") + "\n"
    if output:
        _write(output, text.encode(errors="backslashreplace"))
    else:
        print(text, end="")
    return 0


def _write(path: str, data: bytes) -> None:
    try:
        if os.path.isfile(path):
            write_file(path, data)
        else:
            with open(path, "wb") as stream:
                stream.write(data)
    except OSError as error:
        raise Unusable(f"{path}: cannot write the file: {error.strerror}") from error


def _without_end(grammar: Grammar) -> Grammar:
    """Each export ends its input in its own way."""
    if (end := grammar.vocabulary.end) not in grammar.terminals:
        return grammar
    productions = (Production(lhs, tuple(s for s in rhs if s != end)) for lhs, rhs in grammar.productions)
    return grammar.with_productions(productions)


def _for_antlr(grammar: Grammar) -> Grammar:
    """Its lexer would take "ab" for one token, also where the source means "a" and then "b"."""
    return by_characters(grammar) if grammar.vocabulary.is_scannerless else _without_end(grammar)


def _export(snapshot: Snapshot, target: str, name: str, budget: Budget) -> str:
    grammar = snapshot.document.grammar
    if target == "html":
        from cfgls.analysis.ambiguity import decide
        from cfgls.export.html import to_html
        from cfgls.workspace.search import qualified

        verdict = qualified(snapshot, decide(grammar, budget.share(0.6)))
        return to_html(
            name,
            snapshot.document.rules,
            grammar,
            verdict,
            snapshot.caveats.text,
            budget,
            snapshot.settings.parser,
        )
    if target == "json":
        return json_text(to_json(grammar))
    if target != "antlr":
        grammar = _without_end(grammar)
        return {"nltk": to_nltk, "lark": to_lark, "bison": to_bison}[target](grammar)
    stem = os.path.splitext(name)[0]
    try:
        return to_antlr(_for_antlr(grammar), stem)
    except NeedsNoLeftRecursion as error:
        from cfgls.fixing.for_export import without_left_recursion

        text = to_antlr(_for_antlr(without_left_recursion(snapshot)), stem)
        complain(f"{name}: left recursion was eliminated, since {error}")
        return text
