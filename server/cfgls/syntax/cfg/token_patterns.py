"""The regular expression of each kind of token, in a given notation. The first kind that matches wins."""

from __future__ import annotations

import re

from cfgls.syntax.cfg import latex, patterns
from cfgls.syntax.cfg.notation import SIGILS, Notation
from cfgls.syntax.cfg.patterns import REST_OF_LINE, SPACE, any_of, many, masked
from cfgls.syntax.directives import BLOCK_COMMENTS
from cfgls.syntax.tokens import REPEATS


def _markers(markers: frozenset[str]) -> str:
    return any_of(markers - BLOCK_COMMENTS.keys()) + "|(?:#|//|--)[ \\t]*cfgls:"


def line_comment(notation: Notation) -> str:
    """The marker of a comment that has its line to itself."""
    others = rf"-->|%[ \t]*start\b|%[a-z]|(?<=[ \t]){patterns.CHARACTER_CODE}"
    return f"(?!{others})(?:{_markers(notation.comments)})"


def comment(notation: Notation) -> str:
    """A comment that may follow code."""
    # In a file of bare terminals, a marker that is glued on, or has no text after it, is one of them.
    text_follows = "" if notation.ebnf else rf"(?!{SPACE}*(?:[\r\n|]|\Z|/ |[.;]{SPACE}*(?:[\r\n]|\Z)))"
    # In any file, the `#` of `| # |` is an alternative.
    apart = r"(?!(?<=[^\w\s'\")\]}*+?] )# [|/] )" if notation.ebnf else r"(?<![^\s;'\"|>→=:])"
    marker = rf"(?!-->|{patterns.CHARACTER_CODE})(?:{_markers(notation.trailing_comments)})"
    trailing = rf"{apart}{marker}{text_follows}{REST_OF_LINE}"
    label = rf"|(?<!\S)(?:{patterns.LABEL})(?={SPACE}*(?:[\r\n#]|//|/\*|\Z))" if notation.labels else ""
    if notation.latex:
        label += f"|{latex.NUMBER}"
    return f"{trailing}|{patterns.block_comment(notation.comments)}{label}"


def bar(notation: Notation) -> str:
    others = [rf"(?<!\S){b}(?!\S)" if b.isalpha() else re.escape(b) for b in notation.bars]
    operator = _bar_operator(notation)
    plain = "(?!)" if "|" in notation.terminals else rf"(?!{operator})\|"
    return "|".join([*others, *[latex.BAR] * notation.latex, plain])


def _bar_operator(notation: Notation) -> str:
    """Terminals that begin with a bar: `||` and `|=`."""
    if "||" in notation.terminals:
        return r"\|\|"
    if notation.ebnf or "||" in notation.bars:
        return "(?!)"
    return r"(?<=[\s>→=:])(?<!\n)\|[|=]=?(?!\S)"


def _word(notation: Notation, primes: str) -> str:
    if notation.compact:
        word = rf"(?i:epsilon|lambda|empty|eps(?![a-z]))|id|num|[A-Z]{primes}|\w"
    elif notation.spaced_names:
        word = rf"{patterns.SPACED_NAME}|\w++"
    else:
        joiners = re.escape(notation.joiners)
        joined = many(rf"(?!->)[{joiners}]+\w+") if joiners else ""
        apostrophe = r"(?:(?<=[a-z])'[a-z]+(?![\w']))?" if notation.primes else ""
        # NLTK's names can end in any joiner, as `A<B>` does.
        closed = rf"(?:>+|(?!->)[{joiners}]+(?![^\s|]))?" if ">" in notation.joiners else ""
        sigil = rf"[{SIGILS}\\]" if notation.sigils else r"\\"
        word = rf"\d+\.\d+|(?:{sigil}(?=[^\W\d])(?<!\w.))?\w++{joined}{closed}{apostrophe}{primes}"
    if notation.names:
        boundary = "′″" + patterns.PRIMES * notation.primes
        boundary += "" if notation.compact else rf"\w{re.escape(notation.joiners)}"
        word = f"(?:{any_of(map(masked, notation.names))})(?![{boundary}])|{word}"
    if suffix := _suffix(notation):
        word = rf"\w[\w-]*?(?={suffix})|{word}"
    return word


def _suffix(notation: Notation) -> str:
    """The `_opt` of `x_opt`. A mark that runs on, as the `^` of `^*` does, is another suffix."""
    suffixes = [form[1:] for form in notation.affixes if form.startswith("x")]
    return rf"(?<=\S)(?:{any_of(suffixes)})(?![\w*+?])" if suffixes else ""


def _prefix(notation: Notation) -> str:
    prefixes = [form[:-1] for form in notation.affixes if not form.startswith("x")]
    return rf"(?<![\w'\"])(?:{any_of(prefixes)})(?=[\w(<{patterns.QUOTE_MARKS}`])" if prefixes else ""


def _in_other_quotes(notation: Notation) -> str:
    pairs = [map(re.escape, pair) for pair in notation.quote_marks]
    return "|".join(rf"{opening}\S[^{closing}\r\n]*+{closing}" for opening, closing in pairs)


def _layout(notation: Notation) -> str:
    """A backslash that joins two lines, and the marks that only stand between symbols."""
    separators = [notation.separator, "," if notation.commas else ""]
    return rf"\\(?={SPACE}*(?:[\r\n]|\Z))|{any_of(separators)}"


def _ebnf_mark(notation: Notation) -> str:
    marks = notation.ebnf_marks
    repeats = any_of(mark for mark in marks if mark in REPEATS)
    return rf"(?<=\S):(?:{repeats})|{any_of(marks)}" if marks else ""


def _weight(notation: Notation) -> str:
    whole = r"|\[[01]\]|\([01]\)|(?<=\w):\d+|(?<=\s)(?<![|>=:→] )[01]?\.\d+" if notation.weights else ""
    return rf"(?:{patterns.WEIGHT}{whole})(?={SPACE}*(?:[|;.#\r\n]|//|--|/\*|\Z))"


def _pattern(notation: Notation) -> str:
    """Terminals that stand for many texts: classes, regular expressions, and prose."""
    forms = [patterns.CHARACTER_CLASS, patterns.REGEX]
    if notation.classes:
        forms.append(rf"\[(?:{any_of(notation.classes)})\]")
    if "[" in notation.ebnf_marks:
        forms.append(r"\[[^\w\s\]'\"<(\[]+\]|\[(?: |\"'|'\")\]")
    begins = r"(?:(?<=[=|,(\[{>→:] )|(?<=[=|(\[{→])|(?<=\s\s))"
    if "?" in notation.ebnf_marks:
        forms.append(rf"{begins}\?(?: [^?\n]+ |\w[^?\n]*)\?")
    else:
        forms.append(rf"{begins}\? [^\W\d][\w -]* \?(?={SPACE}*(?:[|;\r\n]|\Z))")
    if notation.prose and not notation.angles:
        forms.append(r"(?<!\w)<[^\W\d][\w-]* [^<>|\n]*(?<![\s=-])>")
    return "|".join(forms)


def _action() -> str:
    braces = r"\{[^{}]*+\}"
    for _ in range(2):
        braces = r"\{" + many(rf"[^{{}}]++|{braces}") + r"\}"
    return braces


def _other(notation: Notation) -> str:
    """Any other mark. In a file of words, marks run together as in `<=`."""
    operator = _bar_operator(notation)
    if len(notation.terminator) > 1:
        operator += f"|{re.escape(notation.terminator)}"
    if notation.compact:
        return rf"{operator}|\\e|%empty|\.\.\.|\. \. \.|->|\S"
    joining = set("-=<>!&/%^~:@#$−∗+*?").difference(
        notation.ebnf_marks, notation.bars, [notation.terminator], "$&~" * notation.latex
    )
    marks = re.escape("".join(sorted(joining)))
    # A run stops before a comment or an angle name.
    return rf"{operator}|[{marks}](?:(?!/\*|<\w[^<>|\n]*>)[{marks}])*|\.\.+|\. \. \.|\S"


def tokens(notation: Notation) -> str:
    primes = f"[{patterns.PRIMES}]*" if notation.primes else "[′″]*"
    angle = patterns.ANGLE_NAME if notation.angles else r"(?<!\w)<\w[\w-]*>"
    quoted = patterns.quoted(notation.escapes)
    again = rf">?(?:{any_of(notation.arrows)})"
    if notation.latex:
        again = rf"{many(f'{SPACE}|{latex.FRAME}')}(?P<again>{again}|{latex.ARROW})"
    else:
        again = f"(?P<again>{again})"
    # In NLTK's format `r'a'` is a name and a terminal.
    raw = r"""r(?=["'][^"'\n]*[\\\[.+*])""" if notation.arrows[0] == "->" else "r"
    line = rf"(?:\A|\n){SPACE}*+(?:(?P<full>{line_comment(notation)}){REST_OF_LINE}|{again})"
    parts = {
        "prec": rf"(?<!\S)%prec[ \t]+(?:{patterns.quoted(True)}|\w+|[^\s|;]+)",
        "comment": comment(notation),
        "action": notation.actions and _action(),
        "bar": bar(notation),
        "styled": notation.latex and latex.STYLED,
        "empty": rf"{latex.EMPTY}|\\(?:var)?epsilon(?![a-zA-Z])",
        "frame": notation.latex and latex.FRAME,
        "macro": latex.MACRO if notation.latex else notation.compact and r"\\lambda",
        "weight": _weight(notation),
        "code": patterns.CHARACTER_CODE,
        "requoted": _in_other_quotes(notation),
        "suffix": _suffix(notation),
        "prefix": _prefix(notation),
        "count": "{" in notation.ebnf_marks and patterns.COUNT,
        "times": "*" in notation.ebnf_marks
        and rf"(?<![\w'\"])\d+(?: \* {'| ?[*] ?' * notation.commas})(?=[\w'\"(\[{{<])",
        "raw": notation.ebnf and notation.quotes and rf"{raw}(?=['\"])(?:{patterns.quoted(False)})",
        "word": _word(notation, primes),
        "range": notation.quotes and patterns.RANGE,
        "quoted": notation.quotes and quoted,
        "unclosed": notation.quotes and f"[{patterns.QUOTE_MARKS}]{REST_OF_LINE}",
        "angle": rf"(?:{angle}){primes}",
        "pattern": _pattern(notation),
        "escaped": r"(?:\\\|)+",
        "layout": _layout(notation),
        "mark": _ebnf_mark(notation),
        "other": _other(notation),
    }
    visible = "|".join(f"(?P<{name}>{pattern})" for name, pattern in parts.items() if pattern)
    # The lookahead saves trying every kind at each space.
    return rf"(?P<line>{line})|(?=\S)(?:{visible})"
