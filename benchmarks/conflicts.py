"""`check` of Bison's own files, beside Bison."""

import shutil
import tempfile
from pathlib import Path

from benchmarks.measure import CFGLS, in_formats, medians, row
from cfgls.analysis.budget import Budget
from cfgls.syntax.reader import read_file
from cfgls.workspace.search import search
from cfgls.workspace.snapshot import Snapshot


def run(corpus):
    paths = {path.name: path for path in in_formats(corpus)}
    if not (shutil.which("bison") and {"postgresql-pgpool.y", "awk.y"} <= paths.keys()):
        print("Conflicts: skipped. They need Bison, and postgresql-pgpool.y and awk.y in CFGLS_LISTED.")
        return
    print("Cold check / Bison")
    with tempfile.TemporaryDirectory() as folder:
        large = paths["postgresql-pgpool.y"]
        ours, peer = medians([[*CFGLS, "check", large], ["bison", "-d", "-o", Path(folder, "g.c"), large]], 5)
    row("PostgreSQL", ours[0], peer[0], 2)
    snapshot = Snapshot(read_file(paths["awk.y"]).document)
    findings = search(snapshot, Budget(snapshot.settings.budget)).findings
    explained = sum("For example" in own.note and "could not tell" not in own.note for own in findings)
    print(f"  awk: {explained} of {len(findings)} causes get their kind and an example in the default budget")
