"""How a text is taken: its format, and what is unsure about that."""

from __future__ import annotations

from typing import NamedTuple

from cfgls.grammar.wording import clipped
from cfgls.syntax.format import Format
from cfgls.syntax.text.lines import Edit, Span

# It is quoted within a message of one line.
_LONGEST_EXCERPT = 40


class Option(NamedTuple):
    """One way to settle a doubt."""

    # In the author's terms: "`+` is a terminal".
    title: str
    pins: str
    format: Format


class Doubt(NamedTuple):
    span: Span
    message: str
    # The reading that was taken, and the others that cfgls can take, the likeliest first.
    kept: Option
    others: tuple[Option, ...]
    # The rules whose meaning depends on it, in file order.
    rules: tuple[str, ...]
    # It is about something that any new rule is written with, such as the bar.
    is_about_style: bool = False


class Refusal(NamedTuple):
    """Why a file is not analysed: `not-a-grammar`, `unsupported-notation` or `too-large`."""

    code: str
    message: str


class Reading(NamedTuple):
    format: Format
    doubts: tuple[Doubt, ...] = ()
    refusal: Refusal | None = None
    # Why the file is checked but never rewritten, as the end of a sentence that begins with "since".
    ban: str = ""

    def after(self, edit: Edit) -> Reading:
        """The same reading of an edited text. A doubt goes with the text that it was about."""
        shift = len(edit.text) - (edit.end - edit.start)
        doubts = [
            doubt._replace(span=doubt.span.shifted(shift)) if edit.end <= doubt.span.start else doubt
            for doubt in self.doubts
            if edit.end <= doubt.span.start or doubt.span.end <= edit.start
        ]
        return self._replace(doubts=tuple(doubts))


def excerpt(text: str) -> str:
    """Some of the file's text, for a message."""
    return clipped(" ".join(text.split()), _LONGEST_EXCERPT)


def pin_keys(pins: str) -> set[str]:
    """The aspects that some pins settle. `terminals` pins add up, so each of those stands for itself."""
    return {pin if pin.startswith("terminals=") else pin.partition("=")[0] for pin in pins.split()}
