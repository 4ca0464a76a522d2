"""Copies the server and its dependencies into a folder that any Python 3.11 or later can run."""

import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parents[2]
# With these pip takes only pure wheels, and fails if a dependency has none.
PORTABLE = "--only-binary=:all: --implementation=py --platform=any --abi=none --python-version=3.11"
QUIET = "--quiet --disable-pip-version-check --no-warn-conflicts --root-user-action=ignore"


def supply_licences(target: Path) -> None:
    """Some wheels come without their text. `licences/` has it, in a folder for each."""
    for text in HERE.glob("licences/*/*"):
        (record,) = target.glob(f"{text.parent.name}-*.dist-info")
        shutil.copy(text, record)
        with (record / "RECORD").open("a", encoding="utf-8") as listing:
            listing.write(f"{record.name}/{text.name},,\n")


def collect(target: Path) -> None:
    project = tomllib.loads((PROJECT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    install = [sys.executable, "-m", "pip", "install", "--no-compile", "--target", str(target)]
    subprocess.run([*install, *PORTABLE.split(), *QUIET.split(), *project["dependencies"]], check=True)
    supply_licences(target)
    # Scripts name the Python that installed them.
    shutil.rmtree(target / "bin", ignore_errors=True)
    shutil.copytree(PROJECT / "server/cfgls", target / "cfgls", ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(HERE / "launch.py", target)


if __name__ == "__main__":
    collect(Path(sys.argv[1]))
