"""Each form of the notation, and the doubts and errors."""

import pytest

from cfgls.grammar.symbols import show
from cfgls.syntax.cfg.notation import ARROWS, SPACED_ARROWS
from cfgls.syntax.reader import read
from tests.support import after_quick_fixes, findings, marked, snapshot


def shown(text):
    document = read(text)
    assert not document.refusal
    assert not document.problems
    rules = document.rules.rules.values()
    return " ;; ".join(f"{rule.name}: {' | '.join(map(show, rule.alternatives))}" for rule in rules)


@pytest.mark.parametrize("arrow", sorted(set(ARROWS) - set(SPACED_ARROWS)))
@pytest.mark.parametrize("gap", ["", " ", "\t", "\xa0"])
def test_arrows(arrow, gap):
    assert shown(f"S{gap}{arrow}{gap}a T | b\nT{gap}{arrow}{gap}x = y : S\n") == "S: a T | b ;; T: x = y : S"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("S > 0S0 | A\nA > 1\n", "S: 0 S 0 | A ;; A: 1"),
        ("S -> a\nS -> b\n", "S: a | b"),
        ("S -> a\n  | b\n| c\n", "S: a | b | c"),
        ("S -> a\n  -> b\n", "S: a | b"),
        ("S -> a |\n  b |\nc\n", "S: a | b | c"),
        ("<s>\n  ::= a\n  ::= b <t>\n<t>\n  ::= c\n", "<s>: a | b <t> ;; <t>: c"),
        ("s:\n  | a t\n  | b\nt:\n  | c\n", "s: a t | b ;; t: c"),
        ("s: a t ;\nt:\n  | c\n  ;\n", "s: a t ;; t: ε | c"),
        ("S -> A B\nA -> | a\nB -> | b\n", "S: A B ;; A: ε | a ;; B: ε | b"),
        ("S -> a\n   b\n", "S: a b"),
        ("S -> 'a' \\\n'b' | 'c'\n", "S: 'a' 'b' | 'c'"),
        ("S -> a T ;\nT -> b ;\n", "S: a T ;; T: b"),
        ("S -> a T .\nT -> b .\n", "S: a T ;; T: b"),
        ("S -> 'a' T; T -> 'b';", "S: 'a' T ;; T: 'b'"),
        ("S -> id = E ;\nE -> id\n", "S: id = E ; ;; E: id"),
        ("S -> a ; | b ;\n", "S: a ; | b ;"),
        ('S : A ;\n: "b" ;\n>: ;\nA : "a" ;\n', 'S: A | "b" | ε ;; A: "a"'),
        ("01: S → a T\n02: T → b\n", "S: a T ;; T: b"),
        ("ws ::= ' ' |\n  #x9 | #x0D #x1 is none\n#x20 is ' '\n", "ws: ' ' | #x9 | #x0D"),
        ("1. S -> a T\n2. T -> b\n", "S: a T ;; T: b"),
        ("E -> T E′\nE′ -> x\nT -> y\n", "E: T E′ ;; E′: x ;; T: y"),
        ("stmt-list -> stmt stmt-list | end-if\n", "stmt-list: stmt stmt-list | end-if"),
        ("E->E-T|E/T|T\nT->id\n", "E: E - T | E / T | T ;; T: id"),
        ("<a list> ::= <a list>,<item>|<=|<\n", "<a list>: <a list> , <item> | <= | <"),
        ("VP/NP -> V NP^S\nNP^S -> 'x'\n", "VP/NP: V NP^S ;; NP^S: 'x'"),
        ("S -> PRP$ N\nPRP$ -> my\n", "S: PRP$ N ;; PRP$: my"),
        ("वाक्य -> संज्ञा क्रिया\nसंज्ञा -> राम\n", "वाक्य: संज्ञा क्रिया ;; संज्ञा: राम"),
        ("F -> (F)|id;|a<=b|x && y|x || y\n", "F: ( F ) | id ; | a <= b | x && y | x || y"),
        ("S -> 'is''it' “so” ‘x’ '\\' '\\''\n", "S: 'is' 'it' “so” ‘x’ '\\' '\\''"),
        ("S -> A'b'\nA -> 'a'\n", "S: A 'b' ;; A: 'a'"),
        ('str -> " chars "\nchars -> c chars | c\n', 'str: " chars " ;; chars: c chars | c'),
        ("id -> [a-z_] /[0-9]+/\n", "id: [a-z_] /[0-9]+/"),
        ("S -> aSb | AB\nA -> id\nB -> λ\n", "S: a S b | A B ;; A: id ;; B: ε"),
        ("E -> TE'\nE' -> +TE' | eps\nT -> num\n", "E: T E' ;; E': + T E' | ε ;; T: num"),
        ("S -> S1 | 0S1b\nS1 -> aS1\n", "S: S1 | 0 S1 b ;; S1: a S1"),
        ("S -> if E then S | other\nE -> True\n", "S: if E then S | other ;; E: True"),
        ("s = 'a' ['b'] {t} ('c' | t)+ t? ;\nt = '(' ;", "s: 'a' 'b'? t* ( 'c' | t )+ t? ;; t: '('"),
        ("s = 'a', t, {'+', t};\nt = 'b', 'c';", "s: 'a' t ( '+' t )* ;; t: 'b' 'c'"),
        ("s ::= 'if' [else-part]\nelse-part ::= '('", "s: 'if' else-part? ;; else-part: '('"),
        ("F -> ( E ) | [ E ] | { E } | E *\n", "F: ( E ) | [ E ] | { E } | E *"),
        ("S -> S 'a' 0.4\nS -> 'b' 0.6\n", "S: S 'a' | 'b'"),
        ("rate -> 0.1 | 0.2\n", "rate: 0.1 | 0.2"),
        ("s -> a = e ;\ns -> b e ;\ns -> c e ;\ne -> id\n", "s: a = e ; | b e ; | c e ; ;; e: id"),
        ('e ::= e "+" t -- addition\n', 'e: e "+" t'),
        ("ws ::= '(' [ \\t]+ [_ a-z]\n", "ws: '(' [ \\t]+ [_ a-z]"),
        ('d = "0" ... "9" | "a".."f" | ? any letter ? ;', "d: [0-9] | [a-f] | ? any letter ?"),
        ("op -> \\\nop -> +\n", "op: \\ | +"),
        ("u -> '!' u ;\n | 'p' ;;\n", "u: '!' u | 'p'"),
        ("S → aSb ∣ ∈\n", "S: a S b | ε"),
        ("V -> doesn't | does\n", "V: doesn't | does"),
        ("[1] doc ::= '(' doc\n", "doc: '(' doc"),
        ("$S -> a $S | b\n", "$S: a $S | b"),
        ("%token N\n%left '+'\n%%\ne : e '+' e | N ;\n", "e: e '+' e | N"),
        (
            "expr : term ((PLUS | MINUS) term)*\nterm : N expr\n",
            "expr: term ( ( PLUS | MINUS ) term )* ;; term: N expr",
        ),
        ("S -> a #act b\n", "S: a #act b"),
        ("e -> -- e | e // e | x\n", "e: -- e | e // e | x"),
        ("S -> 'a' [0.5] | S 'b' [0.5]\n", "S: 'a' | S 'b'"),
        ("S -> a (0.5)\nS -> b (.5) # half\n", "S: a | b"),
        ("S -> a [ 1 ] | b\n", "S: a [ 1 ] | b"),
        ("empty -> x empty'\nempty' -> +\n", "empty: x empty' ;; empty': +"),
        ("S -> empty a\nempty -> b\n", "S: empty a ;; empty: b"),
        ("S -> empty | a\nempty -> b\n", "S: empty | a ;; empty: b"),
        ("e -> lambda x . e | λ x | x\n", "e: lambda x . e | λ x | x"),
        ("S -> A $\nA -> $ a | a\n", "S: A $ ;; A: $ a | a"),
        ("E → E+T / T\nT → id\n", "E: E + T | T ;; T: id"),
        ("S → aSbS / bSaS / ∈\n", "S: a S b S | b S a S | ε"),
        ("E -> E / T | T\nT -> id\n", "E: E / T | T ;; T: id"),
        ("E -> E / T\n", "E: E / T"),
        ("E -> E-(T) | T\nT -> id\n", "E: E - ( T ) | T ;; T: id"),
        ("S -> aS ¦ b\n", "S: a S | b"),
        ("S>aSb|ab\n", "S: a S b | a b"),
        ("A-Aa|Bb;\nB-cB|c;\n", "A: A a | B b ;; B: c B | c"),
        ("s :- a s\ns :- b\n", "s: a s | b"),
        ("s <- 'a' s | t\nt <- 'b'\n", "s: 'a' s | t ;; t: 'b'"),
        ("s -> asb | ε\n", "s: a s b | ε"),
        ("𝑆 → 𝑎𝑆𝑏 | 𝜀\n", "𝑆: 𝑎 𝑆 𝑏 | ε"),
        ("S -> aS\n", "S: a S"),
        ("S -> NP V\nN -> dog\nP -> in\nV -> ran | NN\n", "S: NP V ;; N: dog ;; P: in ;; V: ran | NN"),
        ("e -> e||e | id\n", "e: e || e | id"),
        ("e e | t\ne t\nt id\n", "e: e | t | t ;; t: id"),
        ("op -> || | &&\n", "op: || | &&"),
        (r"\[ S \to aSb \mid \varepsilon \]", "S: a S b | ε"),
        (
            r"$\langle e \rangle \to \langle e \rangle \times \texttt{n\_1} \mid \{ \}$",
            r"<e>: <e> \times n_1 | { }",
        ),
        (
            "\\begin{align*}\nE &\\to E + T \\\\\n  &\\mid T \\\\\nT &\\to x\n\\end{align*}\n",
            "E: E + T | T ;; T: x",
        ),
        ("1 S NP runs\n0.5 NP he\n0.5 NP NP and NP\n", "S: NP runs ;; NP: he | NP and NP"),
        ("2\na\nb\n2\nT\nS\nS\n3\nT a\nS T S b\nS\n", "T: a ;; S: T S b | ε"),
        ("S E\nE TX\nX +TX\nX #\nT n\n", "S: E ;; E: T X ;; X: + T X | ε ;; T: n"),
        (
            "n ::= '-'? [0-9] [eE] [ ] [\\xC0-\\xD6] [#x20-#x7E]\n",
            "n: '-'? [0-9] [eE] [ ] [\\xC0-\\xD6] [#x20-#x7E]",
        ),
        ('d ::= "0" | "1" | ... | "9" | "_"\n', 'd: "0" | [1-9] | "_"'),
        ("d -> a | … | z\n", "d: [a-z]"),
        ("s -> '\"' <any char but quote>* '\"'\n", "s: '\"' <any char but quote>* '\"'"),
        ("s -> id x\nid -> ? any letter ?\n", "s: id x ;; id: ? any letter ?"),
        ('s = r"\\d+", /abc/i, 2 * "x", s | "y" ;', 's: r"\\d+" /abc/i ( "x" "x" ) s | "y"'),
        ("s ::= 'a'{2,} 'b'{,2}\n", "s: ( 'a' 'a' 'a'* ) ( ( 'b' 'b'? )? )"),
        ("E' -> + T E' | e\nT -> id\n", "E': + T E' | ε ;; T: id"),
        ("A -> Ac | Aad | bd | e\n", "A: A c | A a d | b d | e"),
        ("value -> list | str | null\nlist -> [ value ]\n", "value: list | str | null ;; list: [ value ]"),
        ("S -> E | e\nE -> x E | e\n# cfgls: empty=e\n", "S: E | ε ;; E: x E | ε"),
        ("V = {S, A}\nTerminals: a, b\nS\nS -> a A\nA -> b\n", "S: a A ;; A: b"),
        ("S -> a A\n\nLexical rules\nA -> b\n\n== More ==\nA -> c\n", "S: a A ;; A: b | c"),
        ("My first grammar\n================\n\nS -> a\n", "S: a"),
        ("S → aB | F, B → x | λ, F → z\n", "S: a B | F ;; B: x | ε ;; F: z"),
        ("w ::= 'a'-'z' \"0\" - \"9\" #x41 w?\n", "w: [a-z] [0-9] #x41 w?"),
        (r"$$F \to \lparen F \rparen \mid x$$ (2)", "F: ( F ) | x"),
        ("s ::= 'a' op* s?\nop ::= + | *\n", "s: 'a' op* s? ;; op: + | *"),
        ("# cfgls: terminals=(,+\ns ::= 'a' ( s + s ) { s }\n", "s: 'a' ( s + s ) s*"),
        ("# cfgls: terminator=;; separator=.\ns -> a . s | b;;\n", "s: a s | b"),
        ("# cfgls: quote-marks=«» trailing-comments=!\ns -> «a» s | «|» ! a list\n", "s: «a» s | «|»"),
        ("# cfgls: optional=x_opt,?x one-or-more=x...\ns -> a s_opt | b... ?s\n", "s: a s? | b+ s?"),
        ("\ufeffS -> a\x0cb\u2028c\r\n  | d\r  | e\x1a", "S: a b c | d | e"),
    ],
)
def test_forms(text, expected):
    assert shown(text) == expected


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("list = 1*( item / %x20 )\nitem = *DIGIT\n", "ABNF"),
        ('sum = sum "+" num / num\nnum = "1" / "2"\n', "ABNF or a parsing expression grammar"),
        ('@top Program { expr }\nexpr { Name | "(" expr ")" }\n', "Lezer"),
        ("S -> NP[NUM=?n] VP[NUM=?n]\nNP[NUM=sg] -> 'it'\n", "feature grammar"),
        ("Sum <- Num '+' Sum / Num\nNum <- [0-9]+\n", "parsing expression"),
        ("grammar Sums;\nsum : sum '+' N | N ;\n", "ANTLR"),
        ('?sum: sum "+" N | N\n%import common.N\n', "Lark"),
        ("s --> np, [runs].\nnp --> [he].\n", "definite clause"),
        ("aB -> ab c\nb B -> bb\nC B -> B C\nc C -> cc\na C -> a\n", "something other than a name"),
    ],
)
def test_what_is_declined_is_named(text, name):
    (found,) = findings(text)
    assert found.code == "unsupported-notation"
    assert name in found.message


@pytest.mark.parametrize(
    "empty",
    [
        "ε",
        "ϵ",
        "λ",
        "epsilon",
        "EPS",
        "Lambda",
        "empty",
        "<empty>",
        "<EPSILON>",
        "\\e",
        "%empty",
        '""',
        "",
        *"#$~",
    ],
)
def test_spellings_of_empty(empty):
    assert shown(f"S -> a S | {empty}\n") == "S: a S | ε"


@pytest.mark.parametrize("comment", ["# {}", "// {}", "-- {}", "; {}", "% {}", "/* {} */", "(* {} *)"])
def test_comments(comment):
    words = comment.format("it's the first -> rule")
    assert (
        shown(f"{words}\nS -> a T {comment.format('some more words')}\n{words}\n  | b\nT -> c\n")
        == "S: a T | b ;; T: c"
    )


def test_a_block_comment_hides_rules():
    assert shown("S -> a\n/* old:\nS -> b\n*/\nS -> c") == "S: a | c"


def test_yacc_with_actions_is_declined():
    assert read("e : e '+' N { $$ = $1 + $3; } | N ;").refusal.code == "unsupported-notation"


def test_start():
    assert read("A -> a\n%start B\nB -> A\n").rules.start == "B"
    assert marked("%start C\nA -> a\n") == [("syntax-error", "C")]


def test_both_quotes_are_one_terminal_spelled_as_it_first_appears():
    assert read("S -> 'a' | \"a\" S\n").grammar.terminals == ("'a'",)


@pytest.mark.parametrize(
    ("text", "at", "expected"),
    [
        ("S -> T\nT  a | b\n", "T  a | b", "Expected `->` after `T`"),
        ("S  a | T\nT -> b\n", "S  a | T", "Expected `->` after `S`"),
        ("S -> 'a' | 'b\n", "'b", "closing quote"),
        ("S -> '(' ( 'a' 'b'\n", "(", "Expected `)` to close"),
        ("S -> '(' 'a' ) 'b'\n", ")", "closes no group"),
        ("S -> '(' | 'a'+ * 'b'\n", "*", "before `*`"),
        ("S -> a\n/* never closed\nT -> b\n", "/*", "Expected `*/`"),
        ("S -> a\n%import x\n", "%import x", "%start"),
        ("S -> A b , A -> a\n", "->", "new line before the rule for `A`"),
        ("Start: A\nS -> a A\nA -> b\n", "Start: A", "Expected `->` after `Start`"),
        ("S -> T\n\nthis is no rule\n\nT -> a\n", "this is no rule", "Expected `->` after `this`"),
        ("s ::= 'a'{3,2}\n", "{3,2}", "smaller number first"),
        ("s ::= ( ( 'a'{100} ){100} ){100}\n", "{100}", "too large"),
    ],
)
def test_syntax_errors_say_what_and_where(text, at, expected):
    (found,) = findings(text, "syntax-error")
    assert text[slice(*found.span)] == at
    assert expected in found.message


def test_a_broken_line_spoils_nothing_else():
    text = "S -> S 'a'\n  | ( B\n\nB -> B 'b'\n  | 'c\n  | '('\nC -> C '+' | B\n%start C\n"
    found = findings(text)
    assert [(f.code, f.rule) for f in found if f.code != "unreachable-rule"] == [
        ("left-recursion", "S"),
        ("syntax-error", None),
        ("left-recursion", "B"),
        ("syntax-error", None),
        ("left-recursion", "C"),
    ]
    assert [bool(f.fixes) for f in found if f.code == "left-recursion"] == [False, False, True]


@pytest.mark.parametrize(
    ("text", "title", "pin", "other"),
    [
        (
            "B -> B # C | C\nC -> c\n",
            "`#` is the start of a comment",
            "trailing-comments=#,//",
            "B: B ;; C: c",
        ),
        ("S -> a b ;\n", "`;` is a terminal", "terminator=none", "S: a b ;"),
        ("S -> ab | c\n", "`ab` is one symbol", "symbols=words", "S: ab | c"),
        (
            "<e> ::= x { , x }\n",
            "`{` is a terminal, as all brackets and operators are",
            "ebnf=off",
            "<e>: x { , x }",
        ),
        ("S -> aB\nB -> b | e\n", "`e` is ε", "empty=e", "S: a B ;; B: b | ε"),
        ("S -> A | ε\nA -> full | empty\n", "`empty` is ε", "empty=empty", "S: A | ε ;; A: full | ε"),
        ("S -> S x | y / z\n", "`/` is a terminal", "bar=|", "S: S x | y / z"),
        ("S -> a S ! b\n", "`!` is a terminal", "bar=|", "S: a S ! b"),
        (
            "l -> x l | y m\nm -> y m | rien\nn -> z n | rien\n",
            "`rien` is ε",
            "empty=rien",
            "l: x l | y m ;; m: y m | ε ;; n: z n | ε",
        ),
        ("s -> a | b\n     c\n", "`c` is the start of an alternative", "lines=alternatives", "s: a | b | c"),
        ("R := R | R\nR := a\n", "`|` is a terminal", "terminals=|", "R: R | R | a"),
        ("s -> a t ¶\nt -> b | c ¶\n", "`¶` is the end of the rule", "terminator=¶", "s: a t ;; t: b | c"),
        (
            "s -> a t_opt\nt -> b t | c\n",
            "`_opt` is the mark of an optional symbol",
            "optional=x_opt",
            "s: a t? ;; t: b t | c",
        ),
        ("s ::= 'a' + 'b'* | 'c'\n", "`+` is EBNF", "terminals=none ebnf=on", "s: 'a'+ 'b'* | 'c'"),
    ],
)
def test_a_doubt_is_reported_once_and_can_be_pinned(text, title, pin, other):
    (doubt,) = findings(text, "notation")
    kept, *others = after_quick_fixes(snapshot(text), "notation").values()
    assert (doubt.fixes[0].startswith("Keep this reading: `"), doubt.fixes[1]) == (True, title)
    assert (shown(kept.document.text), kept.document.doubts) == (shown(text), ())
    assert others[0].document.text == f"# cfgls: {pin}\n{text}"
    assert (shown(others[0].document.text), others[0].document.doubts) == (other, ())


@pytest.mark.parametrize(
    "text",
    [
        "[metadata]\nname = demo\nversion = attr: demo.version\n\n[flake8]\nselect = E,W\nignore = select\n",
        "sv_cheats 0\nbind w +forward\nbind s +back\nexec other.cfg\n",
        "home = /usr/bin\ninclude-system-site-packages = false\nversion = 3.11.7\n",
        "host: localhost\nport: 8080\nurl: http://host:port/\n",
        "width=640\n",
        "width = 640\nheight = width * 3\narea = width * height\n",
        "CONSTANTS\na1 = a1\na2 = a2\nAll = {a1, a2}\n",
        "color = red\nshape = round\nsize = large\n",
        "set default=0\nmenuentry 'Linux' {\n  linux /vmlinuz root=/dev/sda1\n}\n",
        "PART\n{\n\tname = tank\n\tmodule = Part\n\ttitle = The name of it\n\tmass = 1\n}\n",
        "general {\n  B:enabled=true\n  S:mode=a|b\n}\n",
        "log4j.rootLogger=INFO, out\nlog4j.appender.out=org.Appender\n",
        "define host {\n use generic\n host_name a\n}\ndefine service {\n use generic\n host_name a\n}\n",
        "SHELL=/bin/sh\n",
        "tracks: [ALPHA, BETA]\nhelp:\n  brief: |\n    List things\n  more: Lists all the things\n",
        "\x00\x01S -> a",
    ],
)
def test_configuration_is_no_grammar(text):
    assert read(text).refusal.code == "not-a-grammar"


@pytest.mark.parametrize(
    "text", ["", "\n\n", "# to do\n", "S", "S -", "S ->", "expr :", "expr = term", "<s> ::", "S -> a\nT"]
)
def test_a_grammar_just_begun_is_one(text):
    assert read(text).refusal is None


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("S -> aSb | A\nA -> bA | ε\n", "Foo -> if A then b"),
        ("S -> if E then S | T\nE -> id\nT -> num\n", "U -> Sa ; (x)* 'q' # note"),
        ("s : 'a' t ;\nt : ( 'b' )* ;\n", "u : t '+' ( s | 'x' ) ; // note"),
        ("A -> a B ;\nB -> b ;\n", "C -> c | A ;"),
        ("s:\n  | a t\nt:\n  | b\n  | EPSILON\n", "u: s | t"),
        ("S -> a T | $\nT -> b | $\nU -> $\n", "V -> S $"),
    ],
)
def test_the_reading_does_not_flip_while_a_line_is_typed(text, line):
    before = read(text).rules.rules
    for length in range(len(line) + 1):
        after = read(text + line[:length]).rules.rules
        assert [after[name].alternatives for name in before] == [r.alternatives for r in before.values()], (
            length
        )
