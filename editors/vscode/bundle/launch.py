"""Runs the bundled cfgls. Under `python -I -S` it sees only this folder and the standard library."""

import runpy
import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).resolve().parent))
    runpy.run_module("cfgls", run_name="__main__", alter_sys=True)
