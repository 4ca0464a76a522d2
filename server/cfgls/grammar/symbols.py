"""Symbols and EBNF groups, the items that alternatives are made of."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Literal, NamedTuple, TypeAlias

EPSILON = "ε"


class Quoted(str):
    """A quoted terminal. It compares by its text, so 'a' equals "a", but remembers its spelling."""

    __slots__ = ("spelling",)
    spelling: str

    def __new__(cls, text: str, spelling: str) -> Quoted:
        self = super().__new__(cls, f'"{text}"')
        self.spelling = spelling
        return self

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        return self.text, self.spelling

    @property
    def text(self) -> str:
        return self[1:-1]


class Pattern(str):
    """A character class or a /regex/: one opaque terminal."""

    __slots__ = ()


class Distinct(Quoted):
    """One that is not the same as others with its text, as Lark's `"if"i` is not."""

    __slots__ = ()

    def __new__(cls, text: str, spelling: str) -> Distinct:
        self = str.__new__(cls, f'"{text}"\u200b')
        self.spelling = spelling
        return self

    @property
    def text(self) -> str:
        return self[1:-2]


class Matching(Pattern):
    """A pattern in a tool's own syntax, with Python's regular expression for it if there is one."""

    regex: str | None

    def __new__(cls, text: str, regex: str | None = None) -> Matching:
        self = super().__new__(cls, text)
        self.regex = regex
        return self


class Instance(str):
    """The use of a template, such as `list{item}`."""

    template: str
    arguments: tuple[str, ...]

    def __new__(cls, template: str, arguments: tuple[str, ...] = ()) -> Instance:
        self = super().__new__(
            cls, f"{template}{{{', '.join(map(spelling, arguments))}}}" if arguments else template
        )
        self.template, self.arguments = template, arguments
        return self


Operator: TypeAlias = Literal["", "?", "*", "+"]


class Group(NamedTuple):
    """An EBNF group, option or repetition. It acts as a rule without a name."""

    alternatives: tuple[Alternative, ...]
    operator: Operator

    @property
    def optional(self) -> bool:
        return self.operator in ("?", "*")

    @property
    def repeats(self) -> bool:
        return self.operator in ("*", "+")

    def unfold(self) -> tuple[Alternative, ...]:
        """The group's alternatives as a rule would have them, a repetition unrolled once."""
        body = self.alternatives
        if self.repeats:
            more = Group(body, "*")
            body = tuple((*alternative, more) for alternative in body)
        return (*body, ()) if self.optional else body


Item: TypeAlias = "str | Group"
Alternative: TypeAlias = "tuple[Item, ...]"
# An alternative's index and an item's index in it, repeated for each group entered.
Path: TypeAlias = tuple[int, ...]


def spelling(symbol: str) -> str:
    """The symbol as its author wrote it."""
    return symbol.spelling if isinstance(symbol, Quoted) else symbol


def in_quotes(symbol: str) -> bool:
    """An escaped bar has a text apart from its spelling too, but no quotes."""
    return isinstance(symbol, Quoted) and not symbol.spelling.startswith("\\")


def text_of(symbol: str) -> str:
    """The symbol without its quotes."""
    return symbol.text if isinstance(symbol, Quoted) else symbol


def walk(alternatives: Iterable[Alternative], path: Path = ()) -> Iterator[tuple[Path, Item]]:
    """Every item in reading order, a group before its contents."""
    for i, alternative in enumerate(alternatives):
        for j, item in enumerate(alternative):
            yield (*path, i, j), item
            if isinstance(item, Group):
                yield from walk(item.alternatives, (*path, i, j))


def symbols_in(alternatives: Iterable[Alternative]) -> Iterator[str]:
    """Every symbol in reading order, also those inside groups."""
    for alternative in alternatives:
        for item in alternative:
            if isinstance(item, str):
                yield item
            else:
                yield from symbols_in(item.alternatives)


def show(items: Iterable[Item]) -> str:
    """A sequence of items for a message."""
    return " ".join(map(_show_item, items)) or EPSILON


def _show_item(item: Item) -> str:
    if isinstance(item, str):
        return spelling(item)
    if item == Group(((),), ""):
        # Bison's action in the middle of a rule.
        return "{…}"
    body = " | ".join(map(show, item.alternatives))
    (first, *others) = item.alternatives
    if item.operator and not others and len(first) == 1 and isinstance(first[0], str):
        return body + item.operator
    return f"( {body} ){item.operator}"


def choices(
    alternatives: tuple[Alternative, ...], grouped: bool
) -> Iterator[tuple[Path, tuple[Alternative, ...]]]:
    """A rule's alternatives, and then those of each of its groups if it has any."""
    yield (), alternatives
    if grouped:
        yield from ((path, item.alternatives) for path, item in walk(alternatives) if isinstance(item, Group))


def alternative_at(alternatives: tuple[Alternative, ...], path: Path) -> Alternative:
    items = alternatives[path[0]]
    for position, index in zip(path[1::2], path[2::2], strict=True):
        group = items[position]
        assert isinstance(group, Group)
        items = group.alternatives[index]
    return items


def replaced_at(
    alternatives: tuple[Alternative, ...], path: Path, length: int, new: Alternative
) -> tuple[Alternative, ...]:
    """With other items in the place of `length` items from the one at a path."""
    i, j, *deeper = path
    items, group = alternatives[i], alternatives[i][j]
    if deeper:
        assert isinstance(group, Group)
        new, length = (Group(replaced_at(group.alternatives, tuple(deeper), length, new), group.operator),), 1
    return (*alternatives[:i], items[:j] + new + items[j + length :], *alternatives[i + 1 :])


def mapped(alternatives: Iterable[Alternative], new: Callable[[str], str]) -> tuple[Alternative, ...]:
    """With another symbol for each, inside groups too."""
    return tuple(
        tuple(
            new(item) if isinstance(item, str) else Group(mapped(item.alternatives, new), item.operator)
            for item in items
        )
        for items in alternatives
    )
