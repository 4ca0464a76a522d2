"""Every edit that cfgls offers for a file."""

from cfgls.analysis.budget import Budget
from cfgls.features.code_actions import actions_at
from cfgls.features.diagnosis import diagnose
from cfgls.features.reports import reports
from cfgls.fixing.fix_all import FixAll
from cfgls.fixing.offers import offers_made
from cfgls.grammar.rules import Place
from cfgls.rewrites.draft import Declined
from cfgls.syntax.locate import Locator
from cfgls.syntax.reader import read
from cfgls.syntax.text.lines import Span, apply_edits
from cfgls.workspace.snapshot import Snapshot


def opened(text, path):
    return Snapshot(read(text, path=str(path)))


def shown(taken, seconds=2):
    found = reports(taken, diagnose(taken, Budget(seconds)).findings)
    assert not taken.failures
    return found


def offered(taken, refactorings=True):
    """By title, the text after each. A withheld edit is a failure."""
    document, found, results = taken.document, shown(taken), {}
    names = [Locator(document).span(Place(name)) for name in document.own_rules] * refactorings
    for span in [*(report.span for report in found), *names]:
        for action in actions_at(taken, Span(span.start, span.start), found, Budget(0.3)):
            if action.title not in results and (refactorings or action.kind == "quickfix"):
                try:
                    results[action.title] = apply_edits(document.text, action.run().edits)
                except Declined:
                    results[action.title] = document.text
    reasons = [
        *(each.obstacle for each in taken.derived(offers_made).values()),
        *(each.note for each in found),
    ]
    assert not any("fault of cfgls" in reason for reason in reasons), document.text
    for title, also in (("fix", ()), ("fix --disambiguate", ("disambiguating",))):
        done = FixAll(taken, also).run()
        assert not done.withheld, document.text
        results[f"{title}: {'; '.join(done.applied)}"] = done.snapshot.document.text
    return results
