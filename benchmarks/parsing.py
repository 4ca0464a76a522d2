"""`parse --file` beside ANTLR's Python runtime and beside Lark. Each side reads, parses and prints a tree."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from random import Random

from benchmarks.measure import CFGLS, medians, row

LINES = 2000
ANTLR = r"""grammar Little;
program : statement* EOF ;
statement : 'if' '(' e ')' statement ('else' statement)? | 'while' '(' e ')' statement
          | '{' statement* '}' | NAME '=' e ';' | e ';' ;
e : e '(' (e (',' e)*)? ')' | '-' e | e ('*' | '/') e | e ('+' | '-') e | e ('<' | '==') e
  | '(' e ')' | NAME | NUMBER ;
NAME : [a-z]+ ;
NUMBER : [0-9]+ ;
COMMENT : '/*' .*? '*/' -> channel(HIDDEN) ;
SPACE : [ \n]+ -> skip ;
"""
LARK = r"""start: statement*
statement: "if" "(" e ")" statement ("else" statement)? | "while" "(" e ")" statement
         | "{" statement* "}" | NAME "=" e ";" | e ";"
?e: sum | e "<" sum -> less | e "==" sum -> equal
?sum: term | sum "+" term -> add | sum "-" term -> subtract
?term: sign | term "*" sign -> multiply | term "/" sign -> divide
?sign: atom | "-" sign -> negate
?atom: NAME | NUMBER | "(" e ")" | atom "(" (e ("," e)*)? ")" -> call
NAME: /[a-z]+/
NUMBER: /[0-9]+/
%ignore /\/\*.*?\*\//
%ignore /[ \n]+/
"""
BY_ANTLR = """import sys; sys.path.insert(0, sys.argv[1])
from antlr4 import CommonTokenStream, FileStream
from LittleLexer import LittleLexer
from LittleParser import LittleParser
parser = LittleParser(CommonTokenStream(LittleLexer(FileStream(sys.argv[2]))))
print(parser.program().toStringTree(recog=parser))
sys.exit(2 * bool(parser.getNumberOfSyntaxErrors()))
"""
BY_LARK = """import sys, lark
print(lark.Lark.open(sys.argv[1], parser="lalr").parse(open(sys.argv[2]).read()).pretty())
"""


def program(lines):
    random = Random(0)

    def expression(depth):
        if not depth:
            return random.choice(["count", "x", "limit", "1", "42"])
        form = random.choice(["{} + {}", "{} * {}", "({} - {})", "f({}, {})", "-{} < {}"])
        return form.format(expression(depth - 1), expression(random.randrange(depth)))

    forms = ["x = {};", "if ({}) y = 1; else g(y);", "while ({}) {{ x = x + 1; }}", "print({}); /* note */"]
    return "".join(random.choice(forms).format(expression(2)) + "\n" for _ in range(lines))


def run(corpus):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        files = {
            "Little.g4": ANTLR,
            "little.lark": LARK,
            "short": program(LINES),
            "long": program(10 * LINES),
        }
        for file, text in files.items():
            (folder / file).write_text(text)
        peers = {"little.lark": ("Lark's LALR", [BY_LARK, folder / "little.lark"])}
        if jar := os.environ.get("ANTLR_JAR"):
            subprocess.run(["java", "-jar", jar, "-Dlanguage=Python3", folder / "Little.g4"], check=True)
            peers["Little.g4"] = "ANTLR's Python runtime", [BY_ANTLR, folder]
        else:
            print("ANTLR's runtime: skipped. It needs the jar of ANTLR 4.13 in ANTLR_JAR.")
        print(f"parse --file on {LINES:,} lines / the tool's own parser")
        for grammar, (peer, arguments) in peers.items():
            ours = [
                [*CFGLS, "parse", folder / grammar, "--file", folder / text] for text in ("short", "long")
            ]
            subprocess.run(ours[0], check=True, stdout=subprocess.DEVNULL)
            short, long, theirs = medians([*ours, [sys.executable, "-c", *arguments, folder / "short"]], 3)
            row(peer, short[0], theirs[0], 2)
            row("Ten times the text / the same", long[0], short[0], 12)
