"""What git, Windows and network shares need. Windows is simulated."""

import codecs
import ctypes
import errno
import io
import os
import shutil
import subprocess
import sys
from types import SimpleNamespace

import pytest

from cfgls.cli.main import run
from cfgls.cli.terminal import takes_escapes
from tests.support import cfgls, cfgls_json

TEXT = "E -> E + é | é\n# café"


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(("bom", "codec"), [(b"", "utf-8"), (codecs.BOM_UTF8, "utf-8"), (b"", "cp1252")])
def test_git_applies_the_diff(tmp_path, monkeypatch, bom, codec, newline):
    for name in ("g.cfg", "fixed.cfg"):
        (tmp_path / name).write_bytes(bom + TEXT.replace("\n", newline).encode(codec))
    monkeypatch.chdir(tmp_path)
    # As on Windows, whatever is printed as text gets CRLF.
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "utf-8", newline="\r\n"))
    run(["fix", "g.cfg", "--diff"])
    subprocess.run(["git", "apply", "-p0"], input=sys.stdout.buffer.getvalue(), check=True)
    run(["fix", "fixed.cfg"])
    assert (tmp_path / "g.cfg").read_bytes() == (tmp_path / "fixed.cfg").read_bytes()


@pytest.mark.parametrize("number", [errno.EPERM, errno.ENOTSUP, errno.EINVAL])
def test_a_disk_that_refuses_owners_and_modes(tmp_path, monkeypatch, number):
    def refuse(*arguments):
        raise OSError(number, os.strerror(number))

    (tmp_path / "g.cfg").write_text("S -> a | a\n")
    monkeypatch.setattr(os, "chown", refuse, raising=False)
    monkeypatch.setattr(os, "chmod", refuse)
    assert run(["fix", str(tmp_path / "g.cfg")]) == 0
    assert (tmp_path / "g.cfg").read_text() == "S -> a\n"


def test_wildcards_that_the_shell_left(tmp_path):
    (tmp_path / "hw[1]").mkdir()
    for name in ("a.cfg", "b.cfg"):
        (tmp_path / "hw[1]" / name).write_text("S -> S a | b\n")
    found = cfgls_json("check", "hw[1]/*.cfg", cwd=tmp_path)
    assert [os.path.basename(finding["path"]) for finding in found] == ["a.cfg", "b.cfg"]
    assert cfgls("analyze", "hw[1]/a.*", cwd=tmp_path).returncode == 0
    for call in (["check", "*.bnf"], ["analyze", "*/*.cfg"], ["fix", "--stdout", "*/*.cfg"]):
        refused = cfgls(*call, cwd=tmp_path)
        assert (refused.returncode, len(refused.stderr.splitlines())) == (2, 1)


@pytest.mark.parametrize("agrees", [True, False])
def test_a_windows_console_gets_colour_only_if_it_agrees(monkeypatch, agrees):
    kernel = SimpleNamespace(GetConsoleMode=lambda *_: 1, SetConsoleMode=lambda _, mode: agrees and mode & 4)
    with monkeypatch.context() as patch:
        patch.delenv("TERM", raising=False)
        patch.setattr(sys, "platform", "win32")
        patch.setitem(sys.modules, "msvcrt", SimpleNamespace(get_osfhandle=int))
        patch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
        found = takes_escapes(SimpleNamespace(isatty=lambda: True, fileno=lambda: 1))
    assert found is agrees


def test_export_writes_utf_8_to_a_file(tmp_path):
    (tmp_path / "g.cfg").write_text("S -> é S | ε\n", "utf-8")

    def export(target, output):
        return cfgls("export", "g.cfg", "--to", target, "--output", output, cwd=tmp_path)

    assert export("nltk", "out.txt").stdout == ""
    assert "'é'" in (tmp_path / "out.txt").read_text("utf-8")
    export("antlr", "Mine.g4")
    assert (tmp_path / "Mine.g4").read_text("utf-8").startswith("grammar Mine;")
    assert [export("nltk", output).returncode for output in ("g.cfg", "no/folder.txt")] == [2, 2]
    assert (tmp_path / "g.cfg").read_text("utf-8") == "S -> é S | ε\n"
