"""How far `fix --for` gets, and how large the result is. Brute force and Bison judge it."""

import shutil
from multiprocessing import Pool
from random import Random

from cfgls.analysis.budget import Budget
from cfgls.export.bison import to_bison
from cfgls.fixing.grammar_class import CLASSES, approach, membership
from cfgls.syntax.reader import read, read_file
from cfgls.workspace.snapshot import Snapshot
from tests.generators import KINDS
from tests.judges import bison_conflicts, is_ll1, language, productions, productive, seeds, size

# Most results come at once. The rest of a longer budget would go to grammars that have none.
SECONDS = 0.5
# Bison sees one result in so many.
SAMPLE = 10


def grammar(seed):
    """One that derives something, and that may be rewritten."""
    rng = Random(seed)
    while True:
        document = read(KINDS[seed % len(KINDS)](rng))
        start, rules = productions(document)
        if start in productive(rules) and not document.doubts:
            return Snapshot(document)


def trial(seed):
    """For each goal that the grammar misses, whether it was reached, and the growth."""
    before, outcomes = grammar(seed), {}
    old, text = productions(before.document), before.document.text
    for goal in (goal for goal in CLASSES if not membership(before, goal, Budget(20)).fits):
        after = approach(before, goal, Budget(SECONDS)).applied.snapshot
        new, fits = productions(after.document), membership(after, goal, Budget(20)).fits
        assert language(new, 4) == language(old, 4), text
        if fits and goal == "ll1":
            assert is_ll1(new), text
        elif fits and seed // len(KINDS) % SAMPLE == 0 and shutil.which("bison"):
            assert bison_conflicts(to_bison(after.document.grammar)) == (0, 0), text
        outcomes[goal] = bool(fits), size(new[1]) / size(old[1])
    return outcomes


def run(corpus):
    print("`fix --for ll1` in the default budget")
    for name in ("pascal-110", "sql-100", "c-120", "java-130"):
        before = Snapshot(read_file(corpus / "ambiguity" / f"{name}.cfg").document)
        after = approach(before, "ll1", Budget(before.settings.budget)).applied.snapshot
        sizes = " to ".join(str(size(productions(own.document)[1])) for own in (before, after))
        print(f"  {name}: size {sizes}; {membership(after, 'll1', Budget(20)).text}", flush=True)
    with Pool() as pool:
        found = pool.map(trial, seeds(5000), 20)
    print(f"{len(found):,} random grammars, none of which changed its language")
    for goal, name in CLASSES.items():
        reached, growth = zip(*(own[goal] for own in found if goal in own), strict=True)
        print(f"  {name}: {sum(reached):,} of {len(reached):,} get there, worst growth {max(growth):.1f}")
