"""What a check reports, and what it is given."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

from cfgls.analysis.structure.facts import Facts
from cfgls.grammar.rules import Place
from cfgls.grammar.symbols import Alternative
from cfgls.parsers.parser import Parser
from cfgls.syntax.document import Document
from cfgls.syntax.style import Style
from cfgls.syntax.text.lines import Edit, Span

if TYPE_CHECKING:
    from cfgls.rewrites.draft import Declared, Rewrite

Severity = Literal["error", "warning", "information"]
# When `cfgls fix` applies a fix: always; with --disambiguate or --select; with --select; with --select if no
# reading is in doubt; never.
Safety = Literal["safe", "disambiguating", "reshaping", "selected", "manual"]


class Code(NamedTuple):
    name: str
    severity: Severity
    # The manual page, in Markdown. Its first line is the summary.
    doc: str
    # The one kind of parser that it matters to, if not to all.
    parser: str = ""
    # The general code that it is a case of. Ignoring that ignores this too.
    refines: str = ""

    def page(self) -> str:
        scope = f", under `parser={self.parser}` only" if self.parser else ""
        general = f" Ignoring `{self.refines}` ignores it too." if self.refines else ""
        return f"## {self.name}\n\n{self.doc}\nSeverity: {self.severity}{scope}.{general}\n"


class Context(NamedTuple):
    document: Document
    facts: Facts
    # The codes that are being reported.
    active: frozenset[str]
    declared: Declared
    parser: Parser


class TextChange(NamedTuple):
    """Edits of the text, with what they are meant to do. The safety net holds them to that."""

    edits: list[Edit]
    # The new alternatives of each rule that changes. None at all removes the rule.
    rules: Mapping[str, Sequence[Alternative]] = {}
    # The new start symbol, if that changes.
    start: str = ""
    # The symbol that gets another name, and that name.
    renamed: tuple[str, str] | None = None
    # It pins a notation: the one that was taken, or another, under which the rules may be any.
    pins: Literal["", "same", "other"] = ""
    # It changes the value of a setting in a `cfgls:` comment.
    sets_option: bool = False
    # It mends a slip, such as a misspelt name, and so is meant to change what the parser accepts.
    is_correction: bool = False
    # The user asked for this very change of the rules, though no finding did.
    is_refactoring: bool = False


class Fix(NamedTuple):
    """A rewrite of rules, or else a plain edit of the text."""

    # A title that takes work, or depends on other rules, is made when it is shown.
    title: str | Callable[[Context], str]
    safety: Safety
    rewrite: Rewrite | None = None
    # The rules that the fix is sure to change. Findings that share a fix give the same ones.
    rules: Sequence[str] = ()
    edits: Callable[[Style], TextChange] | None = None
    keeps_weights: bool = False
    # It writes out what `%left` and `%prec` say, so it may change the rules that they bear on.
    takes_precedence: bool = False
    # Of the rules that it does not name, it only asks which derive ε, which nothing, and which lead back.
    is_local: bool = False
    # In place of a rewrite: the rules whose conflicts a search towards LALR(1) was seen to end.
    searched: Sequence[str] = ()
    # The part of a rule that it works on, where its title does not tell.
    place: Place | None = None

    def title_in(self, context: Context) -> str:
        title = self.title if isinstance(self.title, str) else self.title(context)
        return context.document.links.spoken(title)


class Related(NamedTuple):
    where: Place | Span
    message: str


class Finding(NamedTuple):
    code: Code
    where: Place | Span
    message: str
    # What follows from it, or why there is no fix.
    note: str = ""
    related: Sequence[Related] = ()
    fixes: Sequence[Fix] = ()
    # The alternatives, or whole rules, whose ambiguity or conflict this explains.
    causes: Sequence[Place] = ()
    # Tells apart one rule's findings of one code, so that a fix can be seen to have removed its own.
    key: object = None
    # The causes that its witness should be about, if not all.
    example: Sequence[Place] = ()
    # The terminals of a whole sentence that shows it.
    witness: tuple[str, ...] | None = None

    @property
    def rule(self) -> str | None:
        return self.where.rule if isinstance(self.where, Place) else None


Check = Callable[[Context], Iterable[Finding]]
