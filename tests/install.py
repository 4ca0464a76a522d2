"""Installs cfgls outside the checkout, from a wheel and from a git URL, and has it check, fix and serve."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.client import Client
from tests.corpus import ROOT


def run(*command, **options):
    return subprocess.run(list(map(str, command)), check=True, **options)


def try_installed(source, folder):
    run(sys.executable, "-m", "venv", folder)
    run(folder / "bin" / "pip", "install", "--quiet", "--disable-pip-version-check", source)
    cfgls, grammar = folder / "bin" / "cfgls", folder / "g.cfg"
    grammar.write_text("E -> E + E | id\n")
    assert (
        b"left-recursion" in subprocess.run([cfgls, "check", grammar], capture_output=True, cwd=folder).stdout
    )
    assert b"<svg" in run(cfgls, "export", grammar, "--to", "html", capture_output=True, cwd=folder).stdout
    with Client([cfgls, "serve"], cwd=folder) as client:
        client.open(grammar.as_uri(), grammar.read_text())
        assert client.diagnostics(grammar.as_uri())
        assert any("For example" in found["message"] for found in client.diagnostics(grammar.as_uri()))
    run(cfgls, "fix", grammar, "--disambiguate", cwd=folder)
    run(cfgls, "check", grammar, cwd=folder)
    for name in ("calculator.y", "Calls.g4", "path.lark", "sum.gbnf"):
        example = shutil.copy(ROOT / "grammars" / name, folder)
        assert subprocess.run([cfgls, "check", example], capture_output=True, cwd=folder).returncode == 1
        fixing = ["--for", "lalr1"] if name.endswith((".y", ".lark")) else []
        run(cfgls, "fix", example, *fixing, cwd=folder)
        run(cfgls, "check", example, cwd=folder)


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # A copy, so that the build leaves nothing in the checkout.
        shutil.copytree(
            ROOT / "server", folder / "source" / "server", ignore=shutil.ignore_patterns("*.egg-info")
        )
        for file in ("pyproject.toml", "README.md"):
            shutil.copy(ROOT / file, folder / "source")
        run(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "-w", folder, folder / "source")
        try_installed(next(folder.glob("cfgls-*.whl")), folder / "from-wheel")
        try_installed(f"git+{ROOT.as_uri()}", folder / "from-git")
    print("The wheel and the git URL both check, fix and serve, in every format.")


if __name__ == "__main__":
    main()
