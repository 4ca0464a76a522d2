"""Coverage-guided fuzzing with atheris: `python -m tests.fuzz reader|rewrites [libFuzzer's flags]`."""

import sys
import tempfile
from random import Random

import atheris

with atheris.instrument_imports(include=["cfgls"]):
    from cfgls.ide.fix_all import FixAll
    from cfgls.ide.reports import reports
    from cfgls.rewrites import left_recursion  # noqa: F401
    from cfgls.syntax.formatter import format_edits
    from cfgls.syntax.reader import read
    from cfgls.syntax.text.lines import apply_edits
    from tests import generators, judges
    from tests.support import snapshot
    from tests.syntax.notations import PIECES, written


def spelled(data, pieces):
    return "".join(pieces[byte % len(pieces)] for byte in data)


def checked(taken):
    found = reports(taken, taken.findings())
    assert not taken.failures, taken.failures
    return found


def fixed(text, also):
    taken = snapshot(text)
    done = FixAll(taken, also).run()
    assert not done.snapshot.failures, (text, done.snapshot.failures)
    # Some edits have no right text beside an unreadable line, or where `#` is both terminal and comment.
    document = taken.document
    marked = any(symbol.startswith(tuple(document.format.notation.comments)) for symbol in taken.facts.users)
    assert not done.withheld or document.problems or document.strays.asides or marked, (text, done.withheld)
    if len(done.snapshot.document.text) < 2000:
        old, new = (judges.language(judges.productions(s.document), 3) for s in (taken, done.snapshot))
        assert old == new, text


def reader(data):
    """A grammar in a random notation, or nothing, with noise typed into it."""
    base = written(Random(data[:2]))[0] if data[:1] < b"\x80" else ""
    at = int.from_bytes(data[2:4]) % (len(base) + 1)
    text = base[:at] + spelled(data[4:], PIECES) + base[at:]
    fresh = snapshot(text)
    assert checked(snapshot(base).edited(text)) == checked(fresh), (base, text)
    once = apply_edits(text, format_edits(fresh.document) or [])
    assert not format_edits(read(once)), text
    fixed(text, ())


def rewrites(data):
    """The bytes make the choices of a grammar generator."""

    class Choices(Random):
        def random(self):
            return next(stream, 0) / 256

    stream = iter(data[1:])
    kind = data[0] if data else 0
    generate = [generators.bnf, generators.bnf, generators.ebnf, generators.ebnf][kind % 4]
    fixed(generate(Choices()), ("disambiguating", "selected")[: kind // 4 % 3])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as corpus:
        flags = [
            f"-artifact_prefix={tempfile.gettempdir()}/",
            "-max_len=120",
            "-len_control=0",
            "-timeout=120",
        ]
        atheris.Setup(
            [sys.argv[0], corpus, *flags, *sys.argv[2:]],
            {"reader": reader, "rewrites": rewrites}[sys.argv[1]],
        )
        atheris.Fuzz()
