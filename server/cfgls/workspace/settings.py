"""Settings, from a TOML file, then the editor or the command line, then the file's own comments."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from cfgls.checks.catalog import CODES
from cfgls.syntax.reader import FORMATS

PARSERS = ("top-down", "bottom-up", "general")


class SettingError(Exception):
    """The message names the key or value, and what was expected."""


class Settings(NamedTuple):
    parser: str = "top-down"
    # None selects every code.
    select: frozenset[str] | None = None
    ignore: frozenset[str] = frozenset()
    budget: float = 5.0
    # None leaves it to the editor.
    inlay_hints: bool | None = None
    max_findings: int = 200
    # Empty leaves the format to the extension.
    read_as: str = ""
    # Of the files that a folder stands for.
    extensions: tuple[str, ...] = (".cfg",)
    # `parser` is what `--for` aims at, and need not be the one that the user runs today.
    is_parser_a_goal: bool = False

    def reports(self, code: str) -> bool:
        return (
            (self.select is None or code in self.select)
            and code not in self.ignore
            and (CODES[code].refines not in self.ignore or code in (self.select or ()))
            and CODES[code].parser in ("", self.parser)
        )

    def updated(self, values: Mapping[str, Any]) -> Settings:
        """With a stronger layer on top. Keys may be in camelCase, and None leaves a setting as it is."""
        parsed: dict[str, Any] = {}
        for given, value in values.items():
            key = re.sub("([A-Z])", r"-\1", given).lower().replace("_", "-")
            if key not in _READERS:
                raise SettingError(unknown("setting", given, _READERS))
            if value is not None:
                parsed[key.replace("-", "_")] = _READERS[key](given, value)
        if "select" in parsed and "ignore" not in parsed:
            parsed["ignore"] = self.ignore - (parsed["select"] or set())
        return self._replace(**parsed)


def unknown(what: str, given: object, known: Iterable[str]) -> str:
    from difflib import get_close_matches

    known = list(known)
    close = get_close_matches(str(given), known, n=1)
    return f"Unknown {what} `{given}`" + (
        f": did you mean {close[0]}?" if close else f": expected one of {', '.join(known)}"
    )


def codes(key: str, value: Any) -> frozenset[str]:
    names = value.split(",") if isinstance(value, str) else value
    if not isinstance(names, list | tuple) or not all(isinstance(name, str) for name in names):
        raise SettingError(f"{key} takes a list of codes, not `{value}`")
    found = frozenset(filter(None, map(str.strip, names)))
    for name in sorted(found - CODES.keys()):
        raise SettingError(unknown("code", name, CODES))
    return found


def _parser(key: str, value: Any) -> str:
    if value not in PARSERS:
        raise SettingError(unknown("parser", value, PARSERS))
    return str(value)


def _read_as(key: str, value: Any) -> str:
    if value not in ("auto", "cfg", *FORMATS):
        raise SettingError(unknown("format", value, ("auto", "cfg", *FORMATS)))
    return str(value).removeprefix("auto")


def _extensions(key: str, value: Any) -> tuple[str, ...]:
    names = value.split(",") if isinstance(value, str) else value
    if not isinstance(names, list | tuple) or not all(
        isinstance(name, str) and name.strip(". ") for name in names
    ):
        raise SettingError(f"{key} takes a list such as .cfg, .y, not `{value}`")
    return tuple("." + name.strip(". ").lower() for name in names)


def _positive(key: str, value: Any) -> float:
    try:
        if not isinstance(value, bool) and 0 < float(value) < float("inf"):
            return float(value)
    except (TypeError, ValueError):
        pass
    raise SettingError(f"{key} takes a number above 0, not `{value}`")


def _flag(key: str, value: Any) -> bool:
    if str(value).lower() not in ("true", "false", "on", "off"):
        raise SettingError(f"{key} takes true or false, not `{value}`")
    return str(value).lower() in ("true", "on")


_READERS: dict[str, Callable[[str, Any], Any]] = {
    "parser": _parser,
    "select": lambda key, value: codes(key, value) or None,
    "ignore": codes,
    "budget": _positive,
    "read-as": _read_as,
    "extensions": _extensions,
    "inlay-hints": _flag,
    "max-findings": lambda key, value: max(1, int(_positive(key, value))),
}
KEYS = tuple(_READERS)


def settings_for(folder: str) -> Settings:
    """From the nearest `cfgls.toml`, or `pyproject.toml` with a `[tool.cfgls]`, in a folder or above it."""
    folder = os.path.abspath(folder)
    while True:
        for name in ("cfgls.toml", "pyproject.toml"):
            path = os.path.join(folder, name)
            if os.path.isfile(path) and (found := _read(path, name == "cfgls.toml")):
                return found
        folder, below = os.path.split(folder)
        if not below:
            return Settings()


def _read(path: str, own: bool) -> Settings | None:
    try:
        with open(path, encoding="utf-8-sig") as file:
            text = file.read()
        if not own and not re.search(r"tool\s*\.\s*\"?cfgls", text):
            return None
        import tomllib

        table = tomllib.loads(text)
        table = table if own else table.get("tool", {}).get("cfgls")
        if table is not None and not isinstance(table, dict):
            raise SettingError("tool.cfgls must be a table")
        return None if table is None else Settings().updated(table)
    except (OSError, ValueError, SettingError) as error:
        raise SettingError(f"{path}: {error}") from error
