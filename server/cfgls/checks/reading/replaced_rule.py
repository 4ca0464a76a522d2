"""A rule that is defined twice, in a format where definitions do not add up."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from cfgls.checks.finding import Code, Context, Finding, Fix, Related, TextChange
from cfgls.grammar.rules import Place
from cfgls.grammar.wording import as_code
from cfgls.syntax.locate import Located, statements_in
from cfgls.syntax.style import Style

REPLACED = Code(
    "replaced-rule",
    "warning",
    """A definition that a later one of the same name replaces.

llama.cpp takes the last in silence, and Lark and ANTLR refuse the file. cfgls analyses the last one.

**Remove the replaced definition** leaves its comments. If both were meant, join them with a bar instead.
""",
)


def check(context: Context) -> Iterator[Finding]:
    document = context.document
    overriding = {name for _, (name,), _ in document.declarations("override")}
    for name, blocks in document.replaced.items() if document.replaced else ():
        for statement in (
            own for block in blocks for own in statements_in(document, block) if name not in overriding
        ):
            title = f"Remove the replaced definition of {as_code(name)}"
            fixes = [Fix(title, "selected", edits=partial(_removal, statement))] * (
                not (statement.block.has_actions or statement.block.problems)
            )
            message = f"{as_code(name)} is defined again below, and only that definition counts"
            yield Finding(
                REPLACED,
                statement.name_span,
                message,
                related=[Related(Place(name), "the later definition")],
                fixes=fixes,
            )


def _removal(statement: Located, style: Style) -> TextChange:
    from cfgls.syntax.edits import removal

    return TextChange([removal(style, statement)])
