"""`python -m benchmarks CORPUS [PART...]`: medians, and ratios to a peer that runs in the same run."""

import argparse
from pathlib import Path

from benchmarks import ambiguity, commands, conflicts, goals, keystrokes, parsing

PARTS = {
    "keystrokes": keystrokes,
    "commands": commands,
    "conflicts": conflicts,
    "ambiguity": ambiguity,
    "goals": goals,
    "parsing": parsing,
}

parser = argparse.ArgumentParser("python -m benchmarks")
parser.add_argument("corpus", type=Path, help="a folder with nltk/ and ambiguity/")
parser.add_argument("parts", nargs="*", metavar="PART", help=f"some of {', '.join(PARTS)} (default: all)")
arguments = parser.parse_args()
if not (arguments.corpus / "nltk" / "commandtalk.cfg").is_file():
    parser.error(f"{arguments.corpus} is not the corpus: it has no nltk/commandtalk.cfg")
if unknown := set(arguments.parts) - PARTS.keys():
    parser.error(f"unknown part: {', '.join(sorted(unknown))}")
for name in arguments.parts or PARTS:
    PARTS[name].run(arguments.corpus)
