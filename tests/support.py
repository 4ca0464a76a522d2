"""What most tests are made of."""

import json
import os
import subprocess
import sys
from collections import Counter
from textwrap import dedent

from cfgls.analysis.budget import Budget
from cfgls.features.diagnosis import diagnose
from cfgls.features.formatting import format_edits
from cfgls.features.reports import reports
from cfgls.fixing.apply import apply_fix, tasks
from cfgls.fixing.fix_all import FixAll
from cfgls.rewrites.draft import Declined
from cfgls.syntax.reader import read
from cfgls.syntax.text.lines import apply_edits
from cfgls.workspace.settings import Settings
from cfgls.workspace.snapshot import Snapshot
from tests.corpus import ROOT
from tests.forking import run_forked
from tests.judges import SCALE

DATA = ROOT / "tests" / "data"
LEFT_RECURSION = "left-recursion,indirect-left-recursion,hidden-left-recursion,cycle"
CFGLS = [sys.executable, "-m", "cfgls"]


def tidy(text):
    return dedent(text).lstrip("\n")


def snapshot(text, select=None):
    return Snapshot(read(text), Settings().updated({"select": select}))


def findings(text, select=None):
    """The reports for a text, those of the searches too."""
    taken = snapshot(text, select)
    found = reports(taken, diagnose(taken, Budget(5)).findings)
    assert not taken.failures
    return found


def marked(text, select=None):
    """Each finding's code, with the text that it points at."""
    return [(report.code, text[slice(*report.span)]) for report in findings(text, select)]


def fix_all(taken, also=()):
    done = FixAll(taken, also).run()
    assert not done.withheld, taken.document.text
    assert not done.declined, taken.document.text
    assert not taken.failures
    assert not done.snapshot.failures
    return done.snapshot


def fixed(text, select=None):
    """The document after `cfgls fix`. A withheld edit is a failure."""
    return fix_all(snapshot(text, select), ("disambiguating", "selected") if select else ()).document


def after_quick_fixes(taken, code):
    """The snapshot after each quick fix of the findings with a code, by its title."""
    offered = tasks(taken, taken.found([code]))
    return {task.fix.title_in(taken.context): apply_fix(taken, task).snapshot for task in offered}


def bag(text):
    """A grammar's productions, order and layout aside."""
    return Counter(read(text).grammar.productions)


def cfgls(*arguments, stdin="", **options):
    """The full run starts each afresh, as a user does."""
    if SCALE < 1 and options.keys() <= {"cwd"}:
        return run_forked(list(map(str, arguments)), stdin, options.get("cwd", os.getcwd()), 120)
    command = [*CFGLS, *map(str, arguments)]
    return subprocess.run(command, input=stdin, capture_output=True, encoding="utf-8", timeout=120, **options)


def cfgls_json(*arguments, **options):
    return json.loads(cfgls(*arguments, "--format", "json", **options).stdout)


def formatted(taken):
    """The text after `cfgls format`, which leaves it as it is where it declines."""
    try:
        return apply_edits(taken.document.text, format_edits(taken))
    except Declined:
        return taken.document.text
