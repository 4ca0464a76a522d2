"""Every edit on random grammars, judged by the tool's own parser. The tests do the same on a few.

python -m benchmarks.random_edits .y|.g4|.lark FIRST_SEED COUNT
"""

import sys
from collections import Counter
from itertools import count, islice
from random import Random
from traceback import format_exc

from tests.parsers.owed import FAULTS, edited
from tests.parsers.writers import case

# One JVM judges so many grammars.
BATCH = 25


def main(suffix, first, wanted):
    cases = islice(filter(None, (case(suffix, Random(seed)) for seed in count(first))), wanted)
    counts = Counter(faults=0)
    while chosen := list(islice(cases, BATCH)):
        batch = []
        for each in chosen:
            try:
                batch.append(edited(*each, suffix))
            except Exception:
                counts["failures of cfgls"] += 1
                print(each.text, format_exc(), flush=True)
        titles = [title for edit in batch for title in edit.results.values()]
        counts.update(
            grammars=len(chosen), edits=len(titles), announced=sum(" — " in title for title in titles)
        )
        for fault in FAULTS[suffix](batch):
            counts["faults"] += 1
            print(fault, flush=True)
        print(dict(counts), file=sys.stderr, flush=True)


if __name__ == "__main__":
    main(sys.argv[1], *map(int, sys.argv[2:]))
