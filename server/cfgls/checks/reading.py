"""Text that cannot be read, or can be read in two ways."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from cfgls.checks.finding import Code, Context, Finding, Fix, Safety, clipped
from cfgls.syntax.document import Document
from cfgls.syntax.text.lines import Edit, Span

if TYPE_CHECKING:
    from cfgls.syntax.cfg.style import Style

SYNTAX_ERROR = Code(
    "syntax-error",
    "error",
    """Text that cannot be read.

The message says what was expected. The other rules, and the other lines of the same rule, are still
analysed. A rule with an unreadable part is never rewritten.
""",
)
NOTATION = Code(
    "notation",
    "warning",
    """A reading that is in doubt, or a `cfgls:` comment that makes no sense.

In `B -> B # C | C` the `#` may be a terminal or start a comment. cfgls takes the likelier reading and
says which. Each quick fix adds a comment that pins one reading, such as `# cfgls: trailing-comments=none`.
""",
)
UNSUPPORTED = Code(
    "unsupported-notation",
    "error",
    """A grammar in a notation that cfgls does not read.

Rules without arrows, feature grammars, SableCC, yacc with actions and parsing expression grammars get this
one finding.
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
    code = next(
        code for code in (UNSUPPORTED, NOT_A_GRAMMAR, TOO_LARGE) if code.name == document.refusal.code
    )
    return Finding(code, Span(0, 0), document.refusal.message)


def syntax_errors(context: Context) -> Iterator[Finding]:
    for span, message in context.document.problems:
        yield Finding(SYNTAX_ERROR, span, clipped(message, 200))


def doubts(context: Context) -> Iterator[Finding]:
    for span, message, taken, other in context.document.doubts:
        fixes = [
            _pin("Keep this reading", taken, "selected"),
            _pin("Take the other reading", other, "manual"),
        ]
        note = f"The comment `# cfgls: {taken}` confirms that, and `# cfgls: {other}` changes it."
        yield Finding(NOTATION, span, message, note, fixes=fixes)


def _pin(title: str, pin: str, safety: Safety) -> Fix:
    def edits(style: Style) -> list[Edit]:
        from cfgls.syntax.edits import pin_edit

        return [pin_edit(style, pin)]

    return Fix(f"{title}: pin {pin}", safety, edits=edits)
