"""Random grammars in each tool's format, with comments and with what the format hangs on a rule."""

from string import ascii_lowercase
from typing import NamedTuple

from cfgls.syntax.reader import read
from tests import generators

_GENERATORS = [
    generators.bnf,
    generators.ebnf,
    generators.lists,
    generators.operators,
    generators.bnf,
    generators.statements,
    generators.ladder,
]


class Written(NamedTuple):
    text: str
    # As the judges take it, with a letter for each terminal.
    grammar: tuple
    # The text of each rule.
    rules: dict
    # Comments, labels, aliases and actions, all different.
    notes: list


def written(suffix, rng):
    source = read(rng.choice(_GENERATORS)(rng))
    lowered = source.grammar
    names = {name: f"r{index}" for index, name in enumerate(lowered.rules)}
    letters = dict(zip(lowered.terminals, ascii_lowercase, strict=False))
    grammar = (
        names[lowered.start],
        [(names[lhs], tuple((names | letters)[s] for s in rhs)) for lhs, rhs in lowered.productions],
    )
    if suffix == ".y":
        rules = {name: [lowered.productions[i].rhs for i in own] for name, own in lowered.rules.items()}
    else:
        rules = {name: rule.alternatives for name, rule in source.rules.rules.items()}
    writer = _Writer(suffix, names, letters, rng)
    texts = {names[name]: writer.rule(names[name], own) for name, own in rules.items()}
    opening = {
        ".lark": "start: r0\n",
        ".g4": "grammar G;\nstart: r0 EOF;\nSPACE: ' ' -> skip;\n",
        ".gbnf": "root ::= r0\n",
        ".y": "%%\n",
    }
    text = opening[suffix] + rng.choice(["\n", "\n\n"]).join(texts.values()) + "\n"
    return Written(text, grammar, texts, writer.notes)


class _Writer:
    def __init__(self, suffix, names, letters, rng):
        self.suffix, self.names, self.letters, self.rng, self.notes = suffix, names, letters, rng, []
        self.is_tall = rng.random() < 0.5

    def note(self, form):
        self.notes.append(f"n{len(self.notes)}n")
        return form.format(self.notes[-1])

    def item(self, item):
        if not isinstance(item, str):
            return f"({' | '.join(map(self.items, item.alternatives))}){item.operator}"
        quote = "'" if self.suffix in (".g4", ".y") else '"'
        return self.names.get(item) or quote + self.letters[getattr(item, "spelling", item)] + quote

    def items(self, items):
        texts = list(map(self.item, items))
        if self.suffix == ".y" and texts and self.rng.random() < 0.04:
            texts.insert(self.rng.randrange(len(texts)), self.note("{{ {}(); }}"))
        return " ".join(texts) or {".gbnf": '""', ".y": "%empty"}.get(self.suffix, "")

    def rule(self, name, alternatives):
        suffix, rng = self.suffix, self.rng
        hung = {".lark": " -> {}", ".g4": " # {}", ".y": " {{ {}(); }}"}.get(suffix)
        hung = hung if rng.random() < 0.15 else None
        texts = [self.items(items) + (self.note(hung) if hung else "") for items in alternatives]
        mark = "#" if suffix == ".gbnf" else "//"
        text = name + (" ::= " if suffix == ".gbnf" else ": ") + texts[0]
        for other in texts[1:]:
            comment = self.note(f" {mark} {{}}") if self.is_tall and rng.random() < 0.2 else ""
            tall = f" |{comment}\n    " if suffix == ".gbnf" else f"{comment}\n    | "
            text += (tall if self.is_tall else " | ") + other
        text += ("\n    ;" if self.is_tall else " ;") * (suffix in (".g4", ".y"))
        return (self.note(f"{mark} {{}}\n") if rng.random() < 0.2 else "") + text
