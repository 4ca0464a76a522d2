"""For each format, a grammar that its tool takes, with most of what its syntax has."""

SAMPLES = {
    ".lark": r"""// A comment, with "a quote
start: (item ";")~1..3 _list{NAME, ","}?   # another
?item: "let"i NAME ["=" sum] -> binding
     // between
     | sum
     | loud
sum.2: sum "+" _atom | _atom
_atom: /[0-9]+\/x/i | "a".."f" | "(" sum ")"
!loud: "#" "//" INDENT
_list{element, separator}: element (separator element)*
NAME.1: WORD ("_" WORD)*
%import common (WORD, WS)
%declare INDENT
%ignore WS
""",
    ".g4": r"""/** A comment: with 'a quote */
grammar G;
options { language = Java; }
tokens { INDENT }
@header { import java.util.*; /* } */ }
@parser::members { String brace = "}"; }

file : items+=item* EOF ;
item
    : 'let' NAME ('=' sum)?? ';'  # Binding
    | {true}? call[1] ';'         # Calling
    | INDENT ~(';' | NAME) .      # Other
    ;
sum returns [int value] locals [int[] seen]
@init { $value = 0; }
    : <assoc=right> left=sum '^' sum { $value = $left.value; }
    | NAME { System.out.println($NAME.text); }
    ;
    catch [RecognitionException e] { throw e; }
    finally { }
call[int depth] : NAME '(' sum ')' ;

NAME : LETTER (LETTER | [0-9\]'])* ;
fragment LETTER : 'a'..'z' ;
COMMENT : '/*' .*? '*/' -> channel(HIDDEN) ;
""",
    ".gbnf": r"""# A comment, with "a quote
root ::= item ("," item){0,2} nothing  # another
item ::=
    word-2 |
    "\x41\u00e9#" [^\]"]+ |
    ( "(" # within
    | . )
word-2 ::= [a-z]{2} "|"?
nothing ::= ""
""",
    ".y": r"""%{
#include <stdio.h> /* %% */
%}
%union { int number; struct { char *text; } word; }
%define parse.error verbose
%token <number> NUMBER 300 "number"
%token LET "let"
%type <number> sum
%left '+' '-'
%precedence NEGATION
%start input
%%
input: %empty
     | input line
line: '\n' | "let" { puts("}"); } sum '\n' { printf("%d", $sum); } | error '\n' ;
sum[result]
    : sum[a] '+' sum[b]       { $result = $a + $b; /* } */ }
    | '-' sum[a] %prec NEGATION  { $$ = -$a; }
    | NUMBER  // a comment
    ;
%%
int main(void) { label: return '{'; }
""",
}

# What is typed into them at random.
_WORDS = "/* */ // ::= -> .. %% %{ %} r0 r1 start root 'a' \"a\" {2} ~2 .2 EOF"
_OPENERS = (
    "x: r0: r1 ::= | fragment import options{ tokens{ catch[e] "
    "%import %extend %override %declare %ignore %token %left %type %start %expect"
)
MARKS = [
    *"\"'()[]{}<>|;:,.=~?*+!@$#%/\\-_\n\n\r\t   aN1é",
    *_WORDS.split(),
    *(f"\n{word} " for word in _OPENERS.split()),
    *(" %prec ", " %empty "),
]
