"""Text that cannot be read, or can be read in two ways."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from cfgls.checks.finding import Code, Context, Finding, Fix, TextChange
from cfgls.grammar.wording import as_code, clipped, listed_code
from cfgls.syntax.document import Document
from cfgls.syntax.reader import read
from cfgls.syntax.style import Style
from cfgls.syntax.text.lines import Edit, Span, apply_edits

# One pin can bring out the need for another.
_MOST_PINNINGS = 4

SYNTAX_ERROR = Code(
    "syntax-error",
    "error",
    """Text that cannot be read.

The message says what was expected. The other rules, and the other lines of the same rule, are still
analysed. A rule that has an unreadable part, or that an unreadable line may continue, is never rewritten.
Nor is any rule of a file that is largely unreadable.
""",
)
NOTATION = Code(
    "notation",
    "warning",
    """A reading that is in doubt, or a `cfgls:` comment that makes no sense.

In `B -> B # C | C` the `#` may be a terminal or start a comment. cfgls takes the likelier reading and
says which. Each quick fix says what the text means, and adds a comment that pins that reading.

Text that looks like notation which cfgls does not know is a doubt too, such as `...` or the `%` of
`list -> item % ','`. Its pin, `# cfgls: terminals=%`, says that it is a terminal after all.

Until a pin settles it, a rule in doubt is not rewritten, reformatted or renamed, and verdicts say what they
rest on. The rules that lead to it get only the fixes that are right in the other reading too. Ignoring
this code does not change that. While it is reported, findings that the other reading would not have wait.
""",
)
UNSUPPORTED = Code(
    "unsupported-notation",
    "error",
    """A grammar in a notation that cfgls does not read.

The one finding names it: ABNF, a parsing expression grammar, a feature grammar, a definite clause grammar,
yacc with actions, or the notation of ANTLR, JSGF, Lezer, nearley, pest or SableCC.
""",
)
NOT_A_GRAMMAR = Code(
    "not-a-grammar",
    "error",
    """A configuration file, or other text with no rules.

It is reported only for a file named on the command line. In a folder such a file is skipped, and in an
editor it gets no findings. To have a file read all the same, give it any `cfgls:` comment, such as
`# cfgls: arrow==`.
""",
)
TOO_LARGE = Code(
    "too-large",
    "error",
    """A file past the limits on size or nesting.

The message names the limit. The file is not analysed.
""",
)


MORE_FINDINGS = Code(
    "more-findings",
    "information",
    """How many findings an editor did not get.

An editor gets the most important ones, up to the setting `max-findings`. `cfgls check` lists all.
""",
)


def refusal(document: Document) -> Finding | None:
    if not document.refusal:
        return None
    codes = {known.name: known for known in (UNSUPPORTED, NOT_A_GRAMMAR, TOO_LARGE)}
    return Finding(codes[document.refusal.code], Span(0, 0), document.refusal.message)


def syntax_errors(context: Context) -> Iterator[Finding]:
    for span, message in context.document.problems:
        yield Finding(SYNTAX_ERROR, span, clipped(message, 200))


def doubts(context: Context) -> Iterator[Finding]:
    for span, message, kept, others, rules, _ in context.document.doubts:
        fixes = [Fix(f"Keep this reading: {kept.title}", "selected", edits=partial(_kept, kept.pins))]
        fixes += (Fix(other.title, "manual", edits=partial(_changed, other.pins)) for other in others)
        note = f"Until a comment says what it is, {listed_code(rules)} cannot be rewritten:"
        for option in (kept, *others):
            note += f"\n    {as_code(f'# cfgls: {option.pins}')} if {option.title}"
        if not others:
            note += "\nAnything else must be written another way."
        yield Finding(NOTATION, span, message, note, fixes=fixes, key=kept.pins)


def _pinned(pins: str, style: Style) -> list[Edit]:
    from cfgls.syntax.edits import pin_edit

    return [pin_edit(style.document, pins)]


def _changed(pins: str, style: Style) -> TextChange:
    return TextChange(_pinned(pins, style), pins="other")


def _kept(pins: str, style: Style) -> TextChange:
    """With one aspect pinned, another can come out differently. Then that is pinned too."""
    old = style.document
    for _ in range(_MOST_PINNINGS):
        new = read(apply_edits(old.text, _pinned(pins, style)), old)
        if new.rules.says_the_same(old.rules):
            break
        pins = " ".join(dict.fromkeys(f"{pins} {style.pins_to_keep(new, ())}".split()))
    return TextChange(_pinned(pins, style), pins="same")
