"""The usual precedence and associativity of well-known operators, and the names that tokens give them."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from cfgls.grammar.symbols import Quoted, text_of
from cfgls.grammar.vocabulary import Vocabulary
from cfgls.rewrites.draft import Fixity

# Loosest first. Operators are matched in lower case.
_USUAL: Sequence[tuple[Fixity, str]] = (
    ("left", "; semi semicolon"),
    ("left", ", comma"),
    ("prefix", "(mixfix)"),
    ("right", "= := += -= *= /= %= &= |= ^= <<= >>= <- ← assign"),
    ("right", "? if question qmark"),
    ("left", "<-> <=> ↔ ⇔ iff"),
    ("right", "-> => → ⇒ implies arrow rarrow"),
    ("left", "|| or ∨ orelse oror lor"),
    ("left", "xor ⊕"),
    ("left", "&& and ∧ andalso andand land"),
    ("prefix", "not ¬"),
    ("left", "| ∪ pipe bitor"),
    ("left", "& ∩ amp ampersand bitand"),
    ("left", "== != <> ≠ === !== eq ne neq equals eqeq"),
    ("left", "< > <= >= ≤ ≥ lt gt le ge leq geq lte gte less greater relop in instanceof"),
    ("left", "<< >> >>> shl shr lshift rshift"),
    ("left", "+ - − plus minus add sub addop"),
    ("left", "* / % // × ÷ · ∗ times mul mult multiply div divide mod modulo mulop star slash percent"),
    ("prefix", "- + − ! ~ ++ -- * & minus plus neg sizeof sub add bang tilde"),
    ("right", "^ ** ↑ pow power exp caret starstar"),
    ("left", "(juxtaposition)"),
    ("left", ". dot"),
    ("postfix", "( [ . -> ! ++ -- ' * + ? % lparen lpar lbracket dot"),
)
RANKS: Mapping[tuple[str, str], tuple[float, Fixity]] = {
    (text, fixity if fixity in ("prefix", "postfix") else "binary"): (float(rank), fixity)
    for rank, (fixity, texts) in enumerate(_USUAL)
    for text in texts.split()
}
_KNOWN = {text for text, _ in RANKS}
# As in T_PLUS and PLUS_OP.
_AFFIX = re.compile(r"^(?:t|tk|tok|token|op|kw)?_|_(?:op|tok|token|t)$")


def usual_word(symbol: str, vocabulary: Vocabulary) -> str:
    """The operator that a symbol is, as `RANKS` has it: by the text of a named token, or else by its name."""
    texts = [
        alias.text
        for alias, name in vocabulary.aliases.items()
        if name == symbol and isinstance(alias, Quoted)
    ]
    for items in vocabulary.definitions.get(symbol, ()):
        texts += [items[0].text] if len(items) == 1 and isinstance(items[0], Quoted) else []
    words = [text.lower() for text in texts]
    # A token for several operators of different levels has no usual place.
    if len({RANKS.get((word, "binary")) for word in words if word in _KNOWN}) > 1:
        return symbol
    word = text_of(symbol).lower()
    return next((each for each in [*words, word, _AFFIX.sub("", word)] if each in _KNOWN), word)
