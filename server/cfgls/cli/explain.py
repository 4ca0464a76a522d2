"""`cfgls explain`."""

from __future__ import annotations

from argparse import Namespace

from cfgls.checks.catalog import CODES
from cfgls.cli.terminal import Unusable
from cfgls.workspace.settings import unknown


def run_explain(arguments: Namespace) -> int:
    if arguments.all:
        print("# Codes\n\n`cfgls explain CODE` shows one. `make docs` writes this page from the checks.")
        for code in CODES.values():
            print(f"\n{code.page()}", end="")
    elif arguments.code is None:
        for code in CODES.values():
            print(f"{code.name:<25}{code.doc.splitlines()[0]}")
    elif arguments.code in CODES:
        print(CODES[arguments.code].page(), end="")
    else:
        raise Unusable(unknown("code", arguments.code, CODES))
    return 0
