"""Random grammars with all that shapes a tool's parser: precedence, labels, aliases, marks and actions."""

from string import ascii_lowercase
from typing import NamedTuple

from cfgls.syntax.reader import read
from tests import generators
from tests.judges import language, productive

_GENERATORS = [
    generators.operators,
    generators.operators,
    generators.operators,
    generators.statements,
    generators.statements,
    generators.lists,
    generators.ladder,
    generators.bnf,
    generators.ebnf,
]
_MARKS = "+-*/^!<=&|~?()[],;"


class Case(NamedTuple):
    text: str
    # Each character is a token. Most are sentences of the rules.
    texts: list


def case(suffix, rng):
    """None for a grammar that has a rule with no phrase."""
    source = read(rng.choice(_GENERATORS)(rng))
    lowered = source.grammar
    names = {name: f"r{index}" for index, name in enumerate(lowered.rules)}
    spare = iter(ascii_lowercase)
    texts = {terminal: lowered.text(terminal) for terminal in lowered.terminals}
    letters = {t: text if len(text) == 1 and text in _MARKS else next(spare) for t, text in texts.items()}
    rules = [(names[lhs], tuple((names | letters)[s] for s in rhs)) for lhs, rhs in lowered.productions]
    if {lhs for lhs, _ in rules} - productive(rules):
        return None
    if suffix == ".y":
        written = {name: [lowered.productions[i].rhs for i in own] for name, own in lowered.rules.items()}
    else:
        written = {name: rule.alternatives for name, rule in source.rules.rules.items()}
    writer = {".y": _Bison, ".g4": _Antlr, ".lark": _Lark}[suffix](names, letters, rng)
    return Case(writer.file(written), _texts((names[lowered.start], rules), rng))


def _texts(grammar, rng):
    start, rules = grammar
    short = sorted("".join(sentence) for sentence in language(grammar, 4))
    texts = rng.sample(short, min(len(short), 20))
    for _ in range(150):
        form = [start]
        for _ in range(25):
            if slots := [at for at, symbol in enumerate(form) if len(symbol) > 1]:
                at = rng.choice(slots)
                choices = sorted((rhs for lhs, rhs in rules if lhs == form[at]), key=len)
                form[at : at + 1] = rng.choice(choices if len(form) < 6 else choices[:2])
        if len(form) <= 9 and all(len(symbol) == 1 for symbol in form):
            texts.append("".join(form))
    texts = list(dict.fromkeys(texts))[:50]
    damaged = (text[:at] + text[at + 1 :] for text in texts[::5] if text for at in [rng.randrange(len(text))])
    return list(dict.fromkeys([*texts, *damaged]))


class _Writer:
    def __init__(self, names, letters, rng):
        self.names, self.letters, self.rng, self.count = names, letters, rng, 0
        self.spelled = {letter: self.terminal(letter) for letter in letters.values()}

    def number(self):
        self.count += 1
        return self.count

    def item(self, item):
        if not isinstance(item, str):
            return f"({' | '.join(map(self.items, item.alternatives))}){item.operator}"
        return self.names.get(item) or self.spelled[self.letters[getattr(item, "spelling", item)]]

    def items(self, items):
        return " ".join(map(self.item, items))


class _Bison(_Writer):
    def terminal(self, letter):
        return f"'{letter}'"

    def file(self, rules):
        rng, lines = self.rng, ["%define api.value.type {unsigned}"]
        self.ranked = [t for t in self.spelled.values() if rng.random() < 0.5] if rng.random() < 0.5 else []
        rng.shuffle(self.ranked)
        kinds = ["left", "left", "right", "nonassoc", "precedence"]
        lines += [f"%{rng.choice(kinds)} {token}" for token in self.ranked]
        share = rng.choice([0, 0, 0.3, 1])
        lines.append("%%")
        for name, alternatives in rules.items():
            acts = rng.random() < share
            bodies = "\n  | ".join(self.alternative(items, acts) for items in alternatives)
            lines.append(f"{self.names[name]}: {bodies}\n  ;")
        return "\n".join(lines) + "\n"

    def action(self, depth):
        choices = [f"${n}" for n in range(0 if self.rng.random() < 0.1 else 1, depth + 1)] or ["0"]
        return f"{{ $$ = act({self.number()}, {self.rng.choice(choices)}, {choices[-1]}); }}"

    def alternative(self, items, acts):
        rng, words = self.rng, list(map(self.item, items))
        if acts and words and rng.random() < 0.1:
            at = rng.randrange(len(words))
            words.insert(at, self.action(at))
        prec = [f"%prec {rng.choice(self.ranked)}"] if self.ranked and rng.random() < 0.1 else []
        action = [self.action(len(words))] if acts and (not words or rng.random() < 0.8) else []
        return " ".join((words or ["%empty"]) + prec + action)


class _Antlr(_Writer):
    def terminal(self, letter):
        return f"'{letter}'"

    def file(self, rules):
        rng, lines = self.rng, ["grammar G;", "start: r0 EOF;"]
        for name, alternatives in rules.items():
            is_labelled = rng.random() < 0.2
            bodies = [
                ("<assoc=right> " if items[:1] == items[-1:] == (name,) and rng.random() < 0.15 else "")
                + (
                    f"x{self.number()}="
                    if items and isinstance(items[0], str) and rng.random() < 0.04
                    else ""
                )
                + self.items(items)
                + (f" # L{self.number()}" if is_labelled else "")
                for items in alternatives
            ]
            lines.append(f"{self.names[name]}: " + "\n  | ".join(bodies) + "\n  ;")
        return "\n".join([*lines, "SPACE: ' ' -> skip;", ""])


class _Lark(_Writer):
    def terminal(self, letter):
        return f"T{ord(letter)}" if self.rng.random() < 0.4 else f'"{letter}"'

    def file(self, rules):
        rng = self.rng
        self.names = {name: f"_{new}" if rng.random() < 0.1 else new for name, new in self.names.items()}
        lines = [f"start: {next(iter(self.names.values()))}"]
        for name, alternatives in rules.items():
            is_inlined = self.names[name][0] == "_"
            marks = rng.choice(["", "", "!"] if is_inlined else ["", "", "?", "?", "!", "!?"])
            share = 0 if is_inlined else rng.choice([0, 0, 0.5, 1])
            bodies = [
                self.items(items) + (f" -> n{self.number()}" if rng.random() < share else "")
                for items in alternatives
            ]
            priority = f".{rng.randint(1, 3)}" if rng.random() < 0.05 else ""
            lines.append(f"{marks}{self.names[name]}{priority}: " + "\n  | ".join(bodies))
        lines += [f'{name}: "{letter}"' for letter, name in self.spelled.items() if name[0] == "T"]
        return "\n".join(lines) + "\n"

    def item(self, item):
        if not isinstance(item, str) and item.operator == "?" and self.rng.random() < 0.5:
            return f"[{' | '.join(map(self.items, item.alternatives))}]"
        return super().item(item)
