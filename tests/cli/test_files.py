"""Bytes in, bytes out, and never half a file."""

import codecs
import os
import resource
import signal
import subprocess
import sys

import pytest

from tests.support import CFGLS, cfgls, cfgls_json

BEFORE = "# café\nE -> E + é | é\n"
AFTER = "# café\nE -> é E'\nE' -> + é E' | ε\n"


@pytest.fixture
def path(tmp_path):
    (tmp_path / "g.cfg").write_text(BEFORE, encoding="utf-8")
    return tmp_path / "g.cfg"


@pytest.mark.parametrize(
    ("bom", "codec", "newline", "top"),
    [
        (codecs.BOM_UTF8, "utf-8", "\n", ""),
        (codecs.BOM_UTF16_LE, "utf-16-le", "\r\n", ""),
        (codecs.BOM_UTF16_BE, "utf-16-be", "\n", ""),
        (b"", "utf-16-le", "\n", ""),
        (b"", "cp1252", "\r\n", ""),
        (b"", "utf-8", "\r", ""),
        (b"", "utf-8", "\n", "Sums, version 2\n\n"),
        (b"", "utf-8", "\r\n", "\n\n"),
    ],
)
def test_any_way_of_saving_gives_the_same_findings_and_is_kept(path, bom, codec, newline, top):
    def saved(text):
        return bom + (top + text).replace("\n", newline).encode(codec)

    expected = [(found["code"], found["message"], found["column"]) for found in cfgls_json("check", path)]
    path.write_bytes(saved(BEFORE))
    assert [
        (found["code"], found["message"], found["column"]) for found in cfgls_json("check", path)
    ] == expected
    assert cfgls("fix", path).returncode == 0
    assert path.read_bytes() == saved(AFTER.replace("ε", "epsilon") if codec == "cp1252" else AFTER)


def test_bytes_that_windows_leaves_undefined_survive(path):
    path.write_bytes(b"# \x81\x9d\nS -> a | a\n")
    cfgls("fix", path)
    assert path.read_bytes() == b"# \x81\x9d\nS -> a\n"


def test_a_stray_byte_does_not_turn_utf_8_into_something_else(path):
    path.write_bytes(b"# \xe9\n" + "S → a | ε | ε\n".encode())
    cfgls("fix", path)
    assert path.read_bytes() == b"# \xe9\n" + "S → a | ε\n".encode()


def test_a_syntax_error_names_a_guessed_encoding(path):
    path.write_bytes("S → a | b\n".encode("gbk"))
    assert "Windows-1252" in cfgls_json("check", path)[0]["message"]


def test_permissions_and_symbolic_links_are_kept(path):
    path.chmod(0o640)
    link = path.with_name("link.cfg")
    link.symlink_to(path.name)
    assert cfgls("fix", link).returncode == 0
    assert (link.is_symlink(), path.stat().st_mode & 0o777, path.read_text("utf-8")) == (True, 0o640, AFTER)


@pytest.mark.parametrize("command", ["fix", "format"])
def test_a_read_only_file_is_left_alone(path, command):
    path.write_text("S->S a|b")
    path.chmod(0o444)
    done = cfgls(command, path)
    assert (done.returncode, path.read_text()) == (2, "S->S a|b")
    assert "read-only" in done.stderr


def test_a_write_that_runs_out_of_room_changes_nothing(path):
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
    done = cfgls(
        "fix", path, env=environment, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20))
    )
    assert (done.returncode, path.read_text("utf-8"), os.listdir(path.parent)) == (2, BEFORE, ["g.cfg"])
    assert "unchanged" in done.stderr


@pytest.mark.parametrize(("name", "status"), [("SIGKILL", -signal.SIGKILL), ("SIGINT", 130)])
def test_a_signal_in_mid_write_changes_nothing(path, name, status):
    program = (
        "import os, signal, cfgls.cli.main as m;"
        f"os.fsync = lambda _: signal.raise_signal(signal.{name}); m.main()"
    )
    done = subprocess.run([sys.executable, "-c", program, "fix", path], capture_output=True)
    assert (done.returncode, done.stderr, path.read_text("utf-8")) == (status, b"", BEFORE)


def test_a_closed_pipe_ends_quietly(path):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*CFGLS, "check", path], stdout=writer, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (141, b"")


def test_one_unusable_file_does_not_stop_the_rest(path):
    assert cfgls("fix", "missing.cfg", path).returncode == 2
    assert path.read_text("utf-8") == AFTER
