"""The command line: its arguments, and how it ends. A command's module is imported only when it runs."""

from __future__ import annotations

import argparse
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from cfgls import __version__
from cfgls.cli.terminal import Unusable, complain

_EXAMPLES = """\
examples:
  cfgls check grammars/                 report the findings in a folder's .cfg files
  cfgls fix expr.cfg --diff             show what the fixes would change
  cfgls fix expr.cfg --for ll1          rewrite the grammar until it is LL(1)
  cfgls ambiguity expr.cfg              look for a sentence with two trees
  cfgls parse expr.cfg "id + id * id"   draw a sentence's trees

exit status: 0 nothing to report; 1 an error or warning remains, or the answer is no;
2 the call or a file is unusable"""

_PARSERS = ("ll1", "lr0", "slr1", "lalr1", "lr1")


def _arguments() -> argparse.ArgumentParser:
    layout = argparse.RawDescriptionHelpFormatter
    description = "Check, fix and explore context-free grammars."
    parser = argparse.ArgumentParser(
        "cfgls", description=description, epilog=_EXAMPLES, formatter_class=layout
    )
    parser.add_argument("--version", action="version", version=f"cfgls {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, module: str, job: str, example: str, *positional: str) -> argparse.ArgumentParser:
        epilog = f"example:\n  cfgls {name} {example}"
        added = commands.add_parser(name, help=job, description=job, epilog=epilog, formatter_class=layout)
        added.set_defaults(module=module)
        for argument in positional:
            if argument == "paths":
                added.add_argument(
                    argument, nargs="+", metavar="PATH", help="a file, a folder, or - for standard input"
                )
                added.add_argument(
                    "--skip-other-files", action="store_true", help="skip a named file that is no grammar"
                )
                added.add_argument(
                    "--extensions",
                    metavar=".cfg,.y",
                    help="the files that a folder stands for (default: .cfg)",
                )
            else:
                added.add_argument(argument, metavar=argument.upper())
        if positional:
            added.add_argument(
                "--read-as", metavar="FORMAT", help="cfg, lark, antlr, gbnf or bison, whatever the extension"
            )
        return added

    def formats(added: argparse.ArgumentParser, *others: str) -> None:
        added.add_argument("--format", choices=("text", *others), default="text")

    def budget(added: argparse.ArgumentParser) -> None:
        added.add_argument("--budget", metavar="SECONDS", help="how long a search may take (default: 5)")

    def selection(added: argparse.ArgumentParser) -> None:
        added.add_argument("--select", metavar="A,B", action="append", help="only these codes")
        added.add_argument("--ignore", metavar="A,B", action="append", help="not these codes")
        added.add_argument("--parser", metavar="KIND", help="top-down (the default), bottom-up or general")
        budget(added)

    serve = command("serve", "serve", "Run the language server", "--stdio")
    serve.add_argument("--stdio", action="store_true", help="use standard input and output (the only way)")
    serve.add_argument("--clientProcessId", help=argparse.SUPPRESS)

    check = command(
        "check", "check", "Report findings", "expr.cfg --select left-recursion --format json", "paths"
    )
    selection(check)
    formats(check, "json", "github")
    check.add_argument("--all", action="store_true", help="in text, show more than ten findings of a code")

    fix = command(
        "fix", "rewrite", "Apply fixes in place until none is left", "expr.cfg --disambiguate --diff", "paths"
    )
    selection(fix)
    fix.add_argument(
        "--disambiguate", action="store_true", help="also apply the fixes that choose between parses"
    )
    fix.add_argument(
        "--for", dest="goal", choices=("ll1", "lalr1"), help="rewrite until the grammar is in this class"
    )
    instead = fix.add_mutually_exclusive_group()
    instead.add_argument("--diff", action="store_true", help="print the changes instead")
    instead.add_argument("--stdout", action="store_true", help="print the result instead")
    instead.add_argument("--steps", action="store_true", help="print the worked solution instead")

    instead = command(
        "format", "rewrite", "Align arrows and bars", "grammars/ --check", "paths"
    ).add_mutually_exclusive_group()
    instead.add_argument("--check", action="store_true", help="only say which files would change")
    instead.add_argument("--diff", action="store_true", help="print the changes instead")

    analyze = command(
        "analyze",
        "analyze",
        "Show nullable, FIRST, FOLLOW, the LL and LR tables and the class",
        "expr.cfg",
        "file",
    )
    shown = analyze.add_mutually_exclusive_group()
    shown.add_argument("--table", choices=_PARSERS, help="show just this table; for LR, with its item sets")
    shown.add_argument(
        "--why", action="store_true", help="show the evidence for the notation, and for its rival"
    )
    formats(analyze, "json")
    budget(analyze)

    ambiguity = command(
        "ambiguity", "sentences", "Decide ambiguity, with evidence", "expr.cfg --budget 30", "file"
    )
    formats(ambiguity, "json")
    budget(ambiguity)

    example = 'expr.cfg "id + id" --derivation leftmost'
    parse = command(
        "parse", "parse", "Parse a text as the file's own tool does, and show its trees", example, "file"
    )
    parse.add_argument("sentence", metavar="SENTENCE", nargs="?", help="a text, or names of tokens")
    parse.add_argument(
        "--file", dest="text_file", metavar="PATH", help="parse this file's text, or - for standard input"
    )
    parse.add_argument("--start", metavar="RULE", help="start from this rule")
    parse.add_argument(
        "--tokens", action="store_true", help="also list the tokens, with their text and place"
    )
    parse.add_argument("--parser", metavar="KIND", help="for Lark: bottom-up is LALR, and general is Earley")
    parse.add_argument("--trace", choices=_PARSERS, help="show this parser's moves: stack, input and action")
    parse.add_argument("--derivation", choices=("leftmost", "rightmost"))
    parse.add_argument(
        "--trees", type=int, metavar="N", help="how many trees to show (default: 10, or the tool's one)"
    )
    formats(parse, "json", "svg")
    parse.add_argument(
        "--budget", metavar="SECONDS", default="60", help="how long parsing may take (default: 60)"
    )

    generate = command(
        "generate", "sentences", "List example sentences, shortest first", "expr.cfg --count 50", "file"
    )
    generate.add_argument("--count", type=int, default=20, metavar="N", help="how many (default: 20)")
    generate.add_argument("--text", action="store_true", help="as text that the file's own parser accepts")
    formats(generate, "json")
    budget(generate)

    job = "Find a shortest sentence that only one of two grammars derives"
    budget(command("compare", "sentences", job, "before.cfg after.cfg", "old", "new"))

    export = command(
        "export",
        "export",
        "Write the grammar for another tool",
        "expr.cfg --to html --output expr.html",
        "file",
    )
    export.add_argument("--to", required=True, choices=("json", "nltk", "lark", "bison", "antlr", "html"))
    export.add_argument("--output", metavar="FILE", help="write UTF-8 to this file, not to standard output")
    export.add_argument(
        "--parser", metavar="KIND", help="for html: top-down (the default), bottom-up or general"
    )
    budget(export)

    explain = command("explain", "explain", "Show a code's documentation, or list the codes", "dangling-else")
    explain.add_argument("code", metavar="CODE", nargs="?")
    explain.add_argument("--all", action="store_true", help="show the documentation of every code")
    return parser


def _parsed(argv: Sequence[str] | None) -> argparse.Namespace:
    """Before Python 3.12, argparse misses an optional positional argument that comes after an option."""
    parser = _arguments()
    arguments, rest = parser.parse_known_args(argv)
    if rest and getattr(arguments, "sentence", "") is None:
        late = argparse.ArgumentParser("cfgls parse", add_help=False)
        late.add_argument("sentence", nargs="?")
        arguments, rest = late.parse_known_args(rest, arguments)
    if rest:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    return arguments


def run(argv: Sequence[str] | None = None) -> int:
    arguments = _parsed(argv)
    try:
        command = getattr(import_module(f"cfgls.cli.{arguments.module}"), f"run_{arguments.command}")
        status: int = command(arguments)
        sys.stdout.flush()
        return status
    except Unusable as error:
        complain(str(error))
    except MemoryError:
        complain("too-large: the grammar needs more memory than there is")
    except BrokenPipeError:
        raise
    except OSError as error:
        complain(f"cannot write the output: {error.strerror}")
    return 2


def main() -> NoReturn:
    # Reading makes millions of objects and no garbage, so the collector would only take time.
    gc.set_threshold(1_000_000, 50, 50)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # What goes to a file or a pipe is UTF-8 whatever the locale, since ε must survive.
        sys.stdout.reconfigure(encoding=None if sys.stdout.isatty() else "utf-8", errors="backslashreplace")
    try:
        status = run()
    except KeyboardInterrupt:
        status = 130
    except BrokenPipeError:
        status = 141
    try:
        sys.stdout.flush()
    except OSError:
        # Python would flush a broken standard output once more on its way out, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    gc.freeze()
    sys.exit(status)
