"""Files built to hurt, under a memory cap. Each gets an answer and no traceback."""

import json
import resource
from random import Random

import pytest

from tests.support import LEFT_RECURSION, cfgls

RING = "".join(f"r{n} -> r{(n + 1) % 20_000} x | y{n % 7}\n" for n in range(20_000))
WIDE = "S -> " + " | ".join(f"w{n % 250} v{n}" for n in range(50_000)) + "\n"


def capped(*arguments):
    done = cfgls(*arguments, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31)))
    assert "Traceback" not in done.stderr
    assert "internal error" not in done.stderr
    return done


@pytest.mark.parametrize(
    ("make", "codes"),
    [
        pytest.param(lambda: RING.encode(), {"indirect-left-recursion"}, id="ring"),
        pytest.param(lambda: WIDE.encode(), {"common-prefix"}, id="wide"),
        pytest.param(lambda: b"s -> '(' " + b"( " * 5000 + b"'a'" + b" )*" * 5000, {"too-large"}, id="deep"),
        pytest.param(lambda: b"S -> a b c\n" * 10**7, {"too-large"}, id="110 MB"),
        pytest.param(lambda: b"S -> a\n" * 2 * 10**6, {"too-large"}, id="lines"),
        pytest.param(lambda: b"S -> " + b"a+" * 10**7, {"too-large"}, id="glued symbols"),
        pytest.param(lambda: b"#" + b"x" * 33 * 2**20 + b"\nS -> S a | b", {"left-recursion"}, id="33 MB"),
        pytest.param(lambda: Random(0).randbytes(10**6), {"not-a-grammar"}, id="binary"),
        pytest.param(lambda: b"", set(), id="empty"),
    ],
)
def test_check(tmp_path, make, codes):
    path = tmp_path / "g.cfg"
    path.write_bytes(make())
    found = json.loads(capped("check", path, "--format", "json", "--budget", "1").stdout)
    path.unlink()
    assert codes <= {finding["code"] for finding in found} <= codes | {"ambiguity"}


@pytest.mark.parametrize(
    ("text", "select"), [(RING, LEFT_RECURSION), (WIDE, "common-prefix")], ids=["ring", "wide"]
)
def test_fix(tmp_path, text, select):
    path = tmp_path / "g.cfg"
    path.write_text(text)
    assert capped("fix", path, "--select", select).returncode == 0
    assert json.loads(capped("check", path, "--select", select, "--format", "json").stdout) == []


def test_nesting_up_to_the_limit_is_read_and_fixed(tmp_path):
    path = tmp_path / "g.cfg"
    path.write_text("s -> s '(' | " + "[ 'a' " * 49 + "'b'" + " ]+" * 49 + " 'c'\n")
    assert capped("fix", path, "--select", LEFT_RECURSION).returncode == 0
    assert capped("export", path, "--to", "html", "--budget", "1").returncode == 0
