"""Judges that share no code with cfgls: brute force, and Lark's Earley parser."""

import os
import re
import shutil
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

import lark
import pytest

# Tests give their numbers for a scale of 1, at which `.ci/run` runs them.
SCALE = float(os.environ.get("CFGLS_TEST_SCALE", 0.1))


def seeds(count):
    return range(max(3, int(count * SCALE)))


def at_most_full(size):
    """For a size that is smaller in a quick run, and no larger in a long one."""
    return max(1, int(size * min(1, SCALE)))


def productions(document):
    """(start, [(lhs, rhs)]), with a quoted terminal spelled one way."""
    grammar = document.grammar
    plain = {spelt: f'"{text}"' for spelt, text in grammar.texts.items()}
    return grammar.start, [(lhs, tuple(plain.get(s, s) for s in rhs)) for lhs, rhs in grammar.productions]


def phrase_counts(rules, length, cap=2):
    """For each rule, its phrases up to a length, each with its number of trees, counted up to `cap`."""
    found = {lhs: Counter() for lhs, _ in rules}
    changed = True
    while changed:
        changed = False
        for name in found:
            total = Counter()
            for rhs in (rhs for lhs, rhs in rules if lhs == name):
                partial = {(): 1}
                for symbol in rhs:
                    longer = Counter()
                    by_length = {}
                    for end, ways in found.get(symbol, {(symbol,): 1}).items():
                        by_length.setdefault(len(end), []).append((end, ways))
                    for begun, times in partial.items():
                        for size in range(length - len(begun) + 1):
                            for end, ways in by_length.get(size, ()):
                                longer[begun + end] += times * ways
                    partial = longer
                total.update(partial)
            total = Counter({sentence: min(times, cap) for sentence, times in total.items()})
            if total != found[name]:
                found[name], changed = total, True
    return found


def tree_counts(grammar, length, cap=2):
    start, rules = grammar
    return phrase_counts(rules, length, cap).get(start, Counter())


def language(grammar, length):
    return set(tree_counts(grammar, length, cap=1))


def deriving(rules, given):
    found = set()
    while more := {lhs for lhs, rhs in rules if all(s in found or given(s) for s in rhs)} - found:
        found |= more
    return found


def productive(rules):
    names = {lhs for lhs, _ in rules}
    return deriving(rules, lambda symbol: symbol not in names)


def left_recursive(rules):
    nullable = deriving(rules, lambda symbol: False)
    corners = {lhs: set() for lhs, _ in rules}
    for lhs, rhs in rules:
        for symbol in rhs:
            corners[lhs].add(symbol)
            if symbol not in nullable:
                break
    found = set()
    for name, own in corners.items():
        seen, work = set(own), list(own)
        while work and name not in seen:
            new = corners.get(work.pop(), set()) - seen
            seen |= new
            work += new
        if name in seen:
            found.add(name)
    return found


def size(rules):
    return len({lhs for lhs, _ in rules}) + sum(len(rhs) for _, rhs in rules)


class Earley:
    """Lark's Earley parser for a grammar. Each terminal stands as one letter."""

    def __init__(self, grammar, trees=False):
        start, rules = grammar
        names = {lhs: f"n{index}" for index, lhs in enumerate(dict.fromkeys(lhs for lhs, _ in rules))}
        terminals = dict.fromkeys(s for _, rhs in rules for s in rhs if s not in names)
        self.letters = {terminal: chr(0x4E00 + index) for index, terminal in enumerate(terminals)}
        written = names | {terminal: f'"{letter}"' for terminal, letter in self.letters.items()}
        bodies = {name: {} for name in names}
        for lhs, rhs in rules:
            bodies[lhs][" ".join(written[symbol] for symbol in rhs)] = None
        text = "\n".join(f"{names[name]}: {' | '.join(own)}" for name, own in bodies.items())
        ambiguity = "explicit" if trees else "forest"
        self.parser = lark.Lark(text, start=names[start], ambiguity=ambiguity, keep_all_tokens=True)

    def accepts(self, sentence):
        try:
            self.parser.parse("".join(self.letters.get(token, "?") for token in sentence))
        except lark.LarkError:
            return False
        return True


def sample(grammar, rng, count, budget=40):
    """Random sentences. Past a budget of steps each rule takes its quickest way out."""
    start, rules = grammar
    names = {lhs for lhs, _ in rules}
    exits = {}
    while more := {
        lhs: rhs for lhs, rhs in rules if lhs not in exits and all(s in exits or s not in names for s in rhs)
    }:
        exits |= more
    options = {name: [] for name in exits}
    for lhs, rhs in rules:
        if all(s in exits or s not in names for s in rhs):
            options[lhs].append(rhs)
    for _ in range(count if start in exits else 0):
        sentence, work, steps = [], [start], 0
        while work:
            symbol = work.pop()
            if symbol in names:
                steps += 1
                work += reversed(rng.choice(options[symbol]) if steps < budget else exits[symbol])
            else:
                sentence.append(symbol)
        yield tuple(sentence)


def is_ll1(grammar):
    """By the textbook's fixed points, on sets."""
    start, rules = grammar
    nullable = deriving(rules, lambda symbol: False)
    first, follow = {lhs: set() for lhs, _ in rules}, {lhs: set() for lhs, _ in rules}
    follow[start].add(None)

    def starts(symbols, after=frozenset()):
        found = set()
        for symbol in symbols:
            found |= first.get(symbol, {symbol})
            if symbol not in nullable:
                return found
        return found | after

    total = -1
    while total != (total := sum(map(len, [*first.values(), *follow.values()]))):
        for lhs, rhs in rules:
            first[lhs] |= starts(rhs)
            for index, symbol in enumerate(rhs if follow[lhs] else ()):
                follow.get(symbol, set()).update(starts(rhs[index + 1 :], follow[lhs]))
    cells = Counter((lhs, token) for lhs, rhs in rules for token in starts(rhs, follow[lhs]))
    return max(cells.values(), default=1) == 1


needs_bison = pytest.mark.skipif(not shutil.which("bison"), reason="needs Bison")


def bison_conflicts(text):
    """(shift/reduce, reduce/reduce), as Bison reports them."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "g.y").write_text(text, "utf-8")
        done = subprocess.run(
            ["bison", "-Wno-other", "g.y"], cwd=folder, capture_output=True, encoding="utf-8"
        )
    assert done.returncode == 0, done.stderr + text
    counts = (re.search(rf"(\d+) {kind}/reduce conflict", done.stderr) for kind in ("shift", "reduce"))
    return tuple(int(count[1]) if count else 0 for count in counts)
