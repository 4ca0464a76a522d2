"""A doubt leads somewhere: among its quick fixes is the reading that the author meant."""

from random import Random

from cfgls.grammar.symbols import Group, text_of
from tests.judges import seeds
from tests.support import after_quick_fixes, snapshot
from tests.syntax.authors import author


def as_the_author_has_it(item):
    if isinstance(item, Group):
        (((name, *more), *others), operator) = item
        if more or others:
            return item
        # A count is a group around what it spells out.
        return (name, operator) if operator else as_the_author_has_it(name)
    return text_of(item)


def is_read_as(taken, grammar):
    rules = taken.document.rules.rules.values()
    read = {r.name: [tuple(map(as_the_author_has_it, items)) for items in r.alternatives] for r in rules}
    return read == grammar and not taken.document.problems


def leads_to(taken, grammar, steps):
    return any(
        is_read_as(after, grammar) or (steps > 1 and leads_to(after, grammar, steps - 1))
        for after in after_quick_fixes(taken, "notation").values()
    )


def test_two_quick_fixes_lead_to_the_authors_grammar_for_nine_of_ten():
    reached, missed = 0, []
    for seed in seeds(600):
        writer = author(Random(seed))
        grammar = writer.grammar()
        taken = snapshot(writer.write(grammar))
        if taken.document.doubts:
            if leads_to(taken, grammar, 2):
                reached += 1
            else:
                missed.append(taken.document.text)
    assert reached >= 9 * len(missed), missed
    assert reached > len(seeds(600)) / 4
