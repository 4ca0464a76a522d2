"""Grammars that are hard to write for other tools."""

from itertools import product

from cfgls.grammar.bnf import Grammar, Production
from tests.analysis.grammars import phrases_of

NAMES = [
    *["E", "e", "E'", "E′", "E''", "E_prime", "<E>", "<if stmt>", "if-stmt", "VP/NP", "1st", "_x"],
    *["start", "error", "grammar", "options", "class", "rule", "EOF", "WS", "YYEOF", "getText", "ID", "id_2"],
    *["<+>", "A->B", "выражение", "文", "Σ", "é", "संज्ञा"],
]  # fmt: skip
BARE = ["id", "Id", "EOF_", "NULL", "SKIP", "ws", "α", "+", "$", "<=", "%%", "<undefined>"]
QUOTED = [
    *["'", '"', "\\", "\\\\", "\\n", '\\"', "a\\", "it's", "<script>", "$1", "@", "{", "}", "/*", "//"],
    *["#", "|", "id", "E", "error", "é", "文", "😀", "%token", "->", "two words", "\x01", "\\u0041"],
]  # fmt: skip
BOTH_QUOTES = ["'\"", "\"\\'"]


def awkward(quoted=QUOTED):
    """Each name derives a word of its own, so names that collided would change the language."""
    texts = {f"“{text}”": text for text in [*quoted, *(f"w{index}" for index in range(len(NAMES)))]}
    productions = [Production("<all of it>", (name, f"“w{i}”")) for i, name in enumerate(NAMES)]
    productions += [Production("<all of it>", (t,)) for t in [*BARE, *(f"“{text}”" for text in quoted)]]
    productions += [Production(name, (f"“w{i}”",)) for i, name in enumerate(NAMES)]
    # The start symbol is not the first rule.
    return Grammar("<all of it>", productions[::-1], texts=texts)


def trials(grammar, length):
    """Every short string of the terminals' texts, with whether brute force derives it."""
    sentences = {tuple(map(grammar.text, s)) for s in phrases_of(grammar, length)[grammar.start]}
    texts = list(dict.fromkeys(map(grammar.text, grammar.terminals)))
    return [(s, s in sentences) for n in range(length + 1) for s in product(texts, repeat=n)]


def awkward_trials(grammar):
    """All its sentences, and a sample of the other strings."""
    return [(s, due) for index, (s, due) in enumerate(trials(grammar, 2)) if due or index % 40 == 0]
