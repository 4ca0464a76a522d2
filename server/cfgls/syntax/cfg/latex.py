r"""Grammars as LaTeX sets them: `$$E \rightarrow E + \text{id} \mid \epsilon$$`."""

from __future__ import annotations

import re

from cfgls.syntax.cfg.patterns import any_of, many
from cfgls.syntax.cfg.spelled import Spelled

_END = "(?![a-zA-Z])"
ARROW = rf"\\(?:(?:long)?rightarrow|Rightarrow|Longrightarrow|to|mapsto|rarr|Coloneqq){_END}"
BAR = rf"\\(?:mid|vert){_END}"
EMPTY = r"(?<!\S)\$\\(?:var)?epsilon\$(?!\$)"
# What only sets the mode, the spacing or the alignment.
FRAME = (
    rf"\$++|&|~|\\\\|\\[()\[\],;:! ]|\\(?:q?quad|newline|item|space){_END}"
    r"|\\(?:begin|end)\{\w+\*?\}(?:\{\w+\})?|\\text\{ *\}"
)
_FONT = r"\\(?:text(?:tt|bf|it|rm|sf|sc)?|math(?:tt|bf|it|rm|sf)|mbox|emph|operatorname|underline) *\{"
_IN_FONT = _FONT + many(r"\\[^\n]|[^{}\\\n]") + r"\}"
_IN_ANGLES = rf"\\langle *(?:{_IN_FONT}|\w[\w -]*?) *\\rangle{_END}"
_SUFFIX = many(r"'|\^\{?\\prime\}?|_\{\w+\}")
_BRACKETS = {
    r"\lparen": "(",
    r"\rparen": ")",
    r"\lbrack": "[",
    r"\rbrack": "]",
    r"\lbrace": "{",
    r"\rbrace": "}",
}
# A symbol that is more than its text.
STYLED = rf"(?:{_IN_FONT}|{_IN_ANGLES}|\w++(?=\^\{{?\\prime)|[^\W_](?=_\{{)){_SUFFIX}|\\[{{}}$&%#_]"
STYLED += rf"|(?:{any_of(_BRACKETS)}){_END}"
# A formula's number, after its end.
NUMBER = r"(?:(?<=\$)|(?<=\$ )|(?<=\\\] ))\(\d+[a-z]?\)(?=[^\S\n]*(?:\n|\Z))|\\(?:tag|label)\{[^{}\n]*\}"
NAME = rf"{STYLED}|<\w[^<>|\n]*>'*|\w++'*"
MACRO = r"\\[a-zA-Z]++"


def symbol(written: str) -> str:
    r"""`\text{expr}^\prime` is the symbol `expr'`."""
    text = re.sub(r"\^\{?\\prime\}?", "'", _BRACKETS.get(written, written))
    text = re.sub(rf"{_FONT} *(.*?) *(?<!\\)\}}", r"\1", text)
    text = re.sub(r"\\langle *(.*?) *\\rangle", r"<\1>", text)
    text = re.sub(r"_\{(\w+)\}", r"_\1", text)
    text = re.sub(r"\\([{}$&%#_ ])", r"\1", text)
    # A text in quotes would pass for a quoted terminal, which it is not to the rest of cfgls.
    return written if text == written or text[:1] in ("", '"') else Spelled(text, written)


def set_like(name: str, model: str) -> str:
    """A new name in the font and brackets of another, as that is written."""
    bare, old = name.rstrip("'"), symbol(model).rstrip("'").strip("<>")
    stem, model = bare.strip("<>").replace("_", "\\_"), re.sub(r"(?:'|\^\{?\\prime\}?)+$", "", model)
    before, found, after = model.rpartition(old.replace("_", "\\_") + "}")
    if not found:
        return name
    return f"{before}{stem}}}{after}{name[len(bare) :]}"
