"""Coverage-guided fuzzing with atheris: `python -m tests.fuzz TARGET [libFuzzer's flags]`."""

import sys
import tempfile
from contextlib import suppress
from functools import partial
from importlib import import_module
from pkgutil import walk_packages
from random import Random

import atheris

with atheris.instrument_imports(include=["cfgls"]):
    import cfgls

    # Most modules are imported when first needed, which would be too late to instrument them.
    for module in walk_packages(cfgls.__path__, "cfgls."):
        if not module.name.startswith(("cfgls.lsp", "cfgls.cli", "cfgls.__main__")):
            import_module(module.name)

    from cfgls.analysis.budget import Budget
    from cfgls.features.reports import reports
    from cfgls.fixing.fix_all import FixAll
    from cfgls.fixing.grammar_class import approach
    from cfgls.rewrites.draft import Declined
    from cfgls.syntax.reader import EXTENSIONS
    from tests import generators, judges
    from tests.formats import writers
    from tests.formats.offers import opened
    from tests.formats.samples import MARKS, SAMPLES
    from tests.support import formatted, snapshot
    from tests.syntax.notations import PIECES, written


def spelled(data, pieces):
    return "".join(pieces[byte % len(pieces)] for byte in data)


def checked(taken):
    found = reports(taken, taken.findings())
    assert not taken.failures, taken.failures
    return found


def require_same_language(old, new):
    if len(new.text) < 2000:
        one, other = (judges.language(judges.productions(own), 3) for own in (old, new))
        assert one == other, old.text


def fixed(taken, also):
    done, text = FixAll(taken, also).run(), taken.document.text
    assert not done.snapshot.failures, (text, done.snapshot.failures)
    assert not done.withheld, (text, done.withheld)
    require_same_language(taken.document, done.snapshot.document)


def with_noise(base, data, pieces):
    at = int.from_bytes(data[2:4]) % (len(base) + 1)
    return base[:at] + spelled(data[4:], pieces) + base[at:]


def reader(data):
    """A grammar in a random notation, or nothing, with noise typed into it."""
    base = written(Random(data[:2]))[0] if data[:1] < b"\x80" else ""
    text = with_noise(base, data, PIECES)
    fresh = snapshot(text)
    assert checked(snapshot(base).edited(text)) == checked(fresh), (base, text)
    once = formatted(fresh)
    assert formatted(snapshot(once)) == once, text
    fixed(fresh, ())


def exact_reader(suffix, data):
    """The same for a tool's format."""
    base = SAMPLES[suffix] if data[:1] < b"\x40" else writers.written(suffix, Random(data[:2])).text
    text = with_noise(base, data, MARKS)
    fresh = opened(text, f"G{suffix}")
    assert checked(opened(base, f"G{suffix}").edited(text)) == checked(fresh), (base, text)
    fixed(fresh, ())


def generated(data, choices):
    """The bytes make the choices of a grammar generator."""

    class Choices(Random):
        def random(self):
            return next(stream, 0) / 256

    stream = iter(data[2:])
    return snapshot(choices[sum(data[:1]) % len(choices)](Choices()))


def rewrites(data):
    taken = generated(data, [generators.bnf, generators.ebnf])
    fixed(taken, ("disambiguating", "selected")[: sum(data[1:2]) % 3])


def goals(data):
    taken = generated(data, [generators.bnf, generators.ebnf, generators.lists, generators.ladder])
    with suppress(Declined):
        after = approach(taken, ("ll1", "lalr1")[sum(data[1:2]) % 2], Budget(1)).applied.snapshot
        require_same_language(taken.document, after.document)


TARGETS = {"reader": reader, "rewrites": rewrites, "goals": goals} | {
    name: partial(exact_reader, suffix) for suffix, name in EXTENSIONS.items() if suffix in SAMPLES
}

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
            TARGETS[sys.argv[1]],
        )
        atheris.Fuzz()
