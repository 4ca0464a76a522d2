"""What the parsers that Bison and Lark really build do with texts in which each character is a token."""

import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

import lark
import pytest

COMPILER = shutil.which("tcc") or shutil.which("cc")
needs_compiled_bison = pytest.mark.skipif(
    not (COMPILER and shutil.which("bison")), reason="needs Bison and a C compiler"
)

# Bison calls YYLLOC_DEFAULT at every reduction, with or without an action. An empty one with no action
# would have whatever value the stack held, so it gets 0.
_PROLOGUE = r"""%locations
%{
#include <stdio.h>
#include <string.h>
int yylex(void);
void yyerror(const char *);
static unsigned act(unsigned name, unsigned a, unsigned b) {
    printf(" %u(%u,%u)", name, a, b);
    return (name * 31 + a) * 1009 + b;
}
#define YYLLOC_DEFAULT(at, rhs, n) do { \
    (at).first_column = (n) ? YYRHSLOC(rhs, 1).first_column : YYRHSLOC(rhs, 0).last_column; \
    (at).last_column = YYRHSLOC(rhs, n).last_column; \
    if (!(n)) yyval = 0; \
    if (++reductions > 3000) YYABORT; \
    printf(" %d:%d", (at).first_column, (at).last_column); \
} while (0)
static int reductions;
%}
%initial-action { $$ = 0; @$.first_column = @$.last_column = 0; }
"""
_EPILOGUE = r"""%%
static char line[100];
static int at;
int yylex(void) {
    yylloc.first_column = at;
    yylval = yylloc.last_column = at + 1;
    return line[at] == '\n' ? 0 : line[at++];
}
void yyerror(const char *message) {}
int main(void) {
    while (fgets(line, sizeof line, stdin)) {
        at = reductions = 0;
        printf(" %s\n", yyparse() ? "rejected" : "accepted");
    }
    return 0;
}
"""


class Trace(NamedTuple):
    # (start, end) of each phrase that has a token.
    phrases: set
    # Each action that ran, with the values that it read.
    actions: list


class Compiled(NamedTuple):
    has_conflicts: bool
    # None for a text that is rejected.
    traces: list


def compiled_by_bison(grammar, texts):
    """None if Bison refuses the grammar, whose values must be of the type unsigned."""
    with tempfile.TemporaryDirectory() as folder:

        def run(*command, **options):
            return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=60, **options)

        Path(folder, "g.y").write_text(_PROLOGUE + grammar + _EPILOGUE, "utf-8")
        bison = run("bison", "-o", "g.c", "g.y")
        if bison.returncode:
            return None
        run(COMPILER, "-w", "-o", "g", "g.c", check=True)
        rows = run("./g", input="".join(f"{text}\n" for text in texts), check=True).stdout.splitlines()
    return Compiled("-Wconflicts" in bison.stderr, [_trace(row.split()) for row in rows])


def _trace(words):
    spans = {tuple(map(int, word.split(":"))) for word in words if ":" in word}
    trace = Trace(
        {(start, end) for start, end in spans if start < end}, [word for word in words if "(" in word]
    )
    return trace if words[-1] == "accepted" else None


def lark_trees(grammar, texts, algorithm):
    """None if Lark refuses the grammar. Else for each text its tree as lists, or None."""

    def as_lists(tree):
        if isinstance(tree, lark.Tree):
            return [str(tree.data), "", *map(as_lists, tree.children)]
        return None if tree is None else [tree.start_pos, tree.end_pos]

    def tree(text):
        try:
            return as_lists(parser.parse(text))
        except lark.UnexpectedInput:
            return None

    try:
        parser = lark.Lark(grammar, parser=algorithm)
    except lark.LarkError:
        return None
    return list(map(tree, texts))
