"""A doubt leads somewhere: among its quick fixes is the reading that the author meant."""

from random import Random

import pytest

from cfgls.grammar.symbols import Group, text_of
from tests.judges import language, productions, seeds
from tests.support import after_quick_fixes, findings, fixed, snapshot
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


def test_a_word_for_empty_can_be_kept_as_a_terminal_in_any_of_its_forms():
    text = "s -> a t | <empty>\nt -> b s | <empty> + | t c\n"
    kept = fixed(text, "notation")
    assert (kept.doubts, productions(kept)) == ((), productions(snapshot(text).document))


def test_a_finding_that_the_other_reading_would_not_have_waits():
    text = "B -> B # C | C\nC -> C c | c\n"
    assert [(found.code, found.rule) for found in findings(text)] == [
        ("notation", None),
        ("left-recursion", "C"),
    ]
    # With the doubt out of sight, nothing would say why a finding is missing.
    assert [found.rule for found in findings(text, "left-recursion")] == ["B", "C"]


def test_a_doubt_holds_back_no_fix_that_is_right_in_the_other_reading_too():
    text = "list -> list , item | item\nitem -> word | word digit*\n"
    taken = snapshot(text)
    assert list(taken.document.in_doubt) == ["item"]
    new = fixed(text).text
    assert new == "list -> item list'\nlist' -> , item list' | ε\nitem -> word | word digit*\n"
    for pin in ("# cfgls: ebnf=on\n", "# cfgls: ebnf=off\n"):
        before, after = (snapshot(pin + each, "left-recursion") for each in (text, new))
        assert language(productions(after.document), 5) == language(productions(before.document), 5)
        assert after.findings() == []


@pytest.mark.parametrize(
    "text",
    [
        # In the other reading `item` can be empty, or leads back to `list`.
        "list -> list item | x\nitem -> word*\n",
        "list -> list , x | item\nitem -> word* list | y\n",
        # The new rules would be written with the bar.
        "list -> list , item | item\nitem -> not item | yes / no\n",
        # Nobody knows what this means.
        "list -> list , item | item\nitem -> a ... b c\n",
    ],
)
def test_a_doubt_holds_back_a_fix_that_it_could_change(text):
    assert list(snapshot(text).document.in_doubt) == ["item"]
    assert fixed(text).text == text
