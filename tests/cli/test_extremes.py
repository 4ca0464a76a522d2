"""Files built to hurt, under a memory cap. Each gets an answer and no traceback."""

import json
import resource
from random import Random

import pytest

from tests.judges import at_most_full
from tests.support import LEFT_RECURSION, cfgls

RULES = at_most_full(20_000)
RING = "".join(f"r{n} -> r{(n + 1) % RULES} x | y{n % 7}\n" for n in range(RULES))
WIDE = "S -> " + " | ".join(f"w{n % 250} v{n}" for n in range(at_most_full(50_000))) + "\n"


def capped(*arguments, **options):
    done = cfgls(
        *arguments, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31)), **options
    )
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


DEEP = "( " * 5000 + "{}" + " )*" * 5000
# Its LR(0) automaton has a state for each set of letters.
EXPONENTIAL = f"S -> {' | '.join(f'A{n}' for n in range(22))}\n" + "".join(
    f"A{n} -> end{n} | {' | '.join(f'x{m} A{n}' for m in range(22) if m != n)}\n" for n in range(22)
)


@pytest.mark.parametrize(
    ("name", "text", "codes"),
    [
        ("deep.lark", "start: " + DEEP.format('"a"'), {"too-large"}),
        ("deep.g4", f"grammar G; s: {DEEP.format('A')} ;", {"too-large"}),
        ("deep.gbnf", 'root ::= "a"' + "*" * 5000, {"too-large"}),
        ("long.y", "%%\ns:" + " 'a'" * 700_000, {"too-large"}),
        ("braces.y", "%%\ns: 'a' " + "{" * 30_000, {"too-large"}),
        ("braces.g4", "grammar G; s: 'a' " + "{[" * 30_000, {"too-large"}),
        ("count.gbnf", 'root ::= (("a"{9000}){9000}){9000}', {"too-large"}),
        ("count.lark", 'start: "a"~1000000000', {"too-large"}),
        ("options.lark", "start: " + " ".join(f'"w{n}"?' for n in range(60)), set()),
        ("template.lark", 'start: t{"a"}\nt{x}: x | t{u{x}} t{v{x}}\nu{x}: x\nv{x}: x x', set()),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 14 else "",
)
def test_other_tools_files(tmp_path, name, text, codes):
    (tmp_path / name).write_text(text + "\n")
    found = json.loads(capped("check", tmp_path / name, "--format", "json", "--budget", "1").stdout)
    assert codes <= {finding["code"] for finding in found} <= codes | {"ambiguity", "lr-conflict"}


@pytest.mark.parametrize(
    ("call", "said"),
    [
        ("analyze - --table lr1", "too-large"),
        ("parse - end1 --trace lalr1", "too-large"),
        ("check - --parser bottom-up", "too large to build"),
        ("fix - --for lalr1", "too large to tell"),
    ],
)
def test_an_automaton_past_the_limits(call, said):
    done = capped(*call.split(), "--budget", "0.5", stdin=EXPONENTIAL)
    assert said in done.stdout + done.stderr
