"""A file's notation: the one value that the reader and the printer share."""

from __future__ import annotations

from typing import NamedTuple

# These mean "is defined as" in any file. The others also occur in configuration files and as terminals.
CLEAR_ARROWS = ("->", "→", "-->", "::=", ":==", "⟶", "–>", "⩴")
# Without a space before them, these are part of a name of several letters.
SPACED_ARROWS = (">", "~")
ARROWS = tuple(
    sorted((*CLEAR_ARROWS, "=>", "==>", "⇒", "⟹", ":=", ":", "=", *SPACED_ARROWS), key=len, reverse=True)
)
# In `expr expr PLUS term` only white space follows the name.
NO_ARROW = ""
# Besides `|`. Any other mark can be pinned as a bar, but is never taken for one without a doubt.
KNOWN_BARS = ("/", "||")
# Words that stand in for the bar, or look like it.
BAR_WORDS = ("or", "OR", "l", "I")
ELLIPSES = ("...", "…", ". . .", "..", "⋯", "\\dots", "\\ldots", "\\cdots")
SIGILS = "#$@%"
EBNF_MARKS = ("()", "[]", "{}", "?", "*", "+")
LINE_COMMENTS = ("#", "//", "--", ";", "%")

# These are ε wherever they stand, the others only as a whole alternative.
ALWAYS_EMPTY = frozenset(
    {"ε", "ϵ", "ɛ", "𝜀", "𝜖", "𝛆", "𝜺", "epsilon", "<epsilon>", "<ε>", "<ϵ>", "\\e", "%empty"}
    | {form.format(macro) for macro in ("\\epsilon", "\\varepsilon") for form in ("{}", "${}$")}
)
EMPTY_WORDS = frozenset(
    {w for word in ("λ", "eps", "lambda", "empty") for w in (word, f"<{word}>")} | {"\\lambda", "\\eps"}
)
EMPTY_MARKS = frozenset("#$~∈€єԑ℮∊ℇ")
# Some courses write these for ε, but more often they are terminals. So can any mark be.
RARELY_EMPTY = frozenset(
    {
        "e",
        "null",
        "nul",
        "nil",
        "none",
        "nothing",
        "_",
        "ø",
        "ξ",
        "φ",
        "îµ",
        "vacio",
        "vacío",
        "vazio",
        "vide",
    }
    | {
        "<>",
        "leer",
        "空",
        "epsilion",
        "epsylon",
        "epsilom",
        "ep",
        "lamda",
        "<null>",
        "<nil>",
        "<vazio>",
        "<vacio>",
    }
)


class Notation(NamedTuple):
    arrows: tuple[str, ...] = ("->",)
    # What parts alternatives besides `|`.
    bars: tuple[str, ...] = ()
    terminator: str = ""
    # Each character is a symbol: `S -> aSb`.
    compact: bool = False
    ebnf: bool = False
    # Items are separated by commas, as in ISO 14977.
    commas: bool = False
    # Another mark that only stands between symbols, as the dot of `a . b` does.
    separator: str = ""
    # Names hold spaces, as ISO's can: `white space`.
    spaced_names: bool = False
    quotes: bool = True
    # Quote marks besides the usual ones, each an opening and a closing one: `«»`.
    quote_marks: tuple[str, ...] = ()
    # A backslash keeps a quote from closing. In NLTK it does not.
    escapes: bool = True
    primes: bool = True
    # Names in angle brackets may hold spaces, and be glued to words.
    angles: bool = False
    # Where they may not, `<any letter>` is one terminal, described in words.
    prose: bool = True
    # Punctuation that joins the parts of one name.
    joiners: str = "-/"
    # A `$`, `#`, `@` or `%` before a word is part of it. Otherwise `$B` is a terminal and a name.
    sigils: bool = True
    # Other ways than EBNF's to say how often a symbol comes, with an x in its place: `x_opt`, `*x`, `x...`.
    optional: tuple[str, ...] = ()
    zero_or_more: tuple[str, ...] = ()
    one_or_more: tuple[str, ...] = ()
    comments: frozenset[str] = frozenset({"#", "//", "--"})
    trailing_comments: frozenset[str] = frozenset({"#", "//"})
    empty: frozenset[str] = EMPTY_WORDS
    # A bar before the first alternative is layout, not ε.
    leading_bar: bool = False
    # Each line of a rule is an alternative, as in the C standard.
    line_alternatives: bool = False
    # Whole numbers in brackets, and bare decimals, are weights too.
    weights: bool = False
    # A number before a rule's name is its weight.
    leading_weights: bool = False
    # `(1)` at the end of a line, and a bare number before a name, only label the rule.
    labels: bool = False
    # Braces hold program code.
    actions: bool = False
    latex: bool = False
    # What stands in brackets that are a character class though it has no range: the `eE` of `[eE]`.
    classes: frozenset[str] = frozenset()
    # Marks that are terminals, however much they look like notation.
    terminals: frozenset[str] = frozenset()
    # Rule names that would otherwise be split up or read as ε.
    names: frozenset[str] = frozenset()

    @property
    def arrowless(self) -> bool:
        return self.arrows[0] == NO_ARROW

    @property
    def affixes(self) -> dict[str, str]:
        """Each form such as `x_opt`, with EBNF's mark for the same."""
        marks = {"?": self.optional, "*": self.zero_or_more, "+": self.one_or_more}
        return {form: mark for mark, forms in marks.items() for form in forms}

    @property
    def ebnf_marks(self) -> str:
        """Those that are notation here. A bracket that is a terminal makes its partner one too."""
        if not self.ebnf:
            return ""
        return "".join(marks for marks in EBNF_MARKS if self.terminals.isdisjoint(marks))

    def with_bars(self, bars: tuple[str, ...]) -> Notation:
        """A bar joins no names."""
        return self._replace(bars=bars, joiners="".join(m for m in self.joiners if m not in bars))
