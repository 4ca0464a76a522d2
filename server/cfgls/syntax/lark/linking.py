"""A `.lark` file's imports and templates, as more rules."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from importlib.resources import files
from itertools import islice

from cfgls.grammar.rules import Rule
from cfgls.grammar.symbols import Alternative, Instance, Pattern, Quoted, mapped, symbols_in
from cfgls.grammar.vocabulary import Vocabulary
from cfgls.syntax.blocks import Block, Definition
from cfgls.syntax.exact.format import pinned_start
from cfgls.syntax.exact.imports import imported
from cfgls.syntax.format import Format
from cfgls.syntax.links import Links
from cfgls.syntax.outline import Outline
from cfgls.syntax.text.lines import Span

# A template that uses itself with ever longer arguments has no end of instances.
_MOST_INSTANCES, _LONGEST_INSTANCE = 2000, 300
# Each takes a walk through the grammar, at every keystroke.
_MOST_ROOTS = 8


def links(outline: Outline, blocks: Sequence[Block], format: Format) -> Links:
    linker = _Linker(outline, format)
    imports = [(*each, span) for _, words, span in outline.declarations("import") for each in _imports(words)]
    for module, name, _, span in imports:
        linker.add_import(module, name, {there: here for m, there, here, _ in imports if m == module}, span)
    for block in blocks:
        for definition in block.definitions:
            linker.define(definition, block, extends=not format.replaces(block))
    for _, (name,), _ in outline.declarations("extend"):
        # Its other alternatives are in another file, and places in the text could not tell them apart.
        if name in linker.foreign:
            linker.unread.add(name)
    linker.instantiate()
    declared = {name for _, names, _ in outline.declarations("token") for name in names}
    tokens = {name: own.alternatives for name, own in linker.definitions.items() if not own.parameters}
    sole = {name: own[0][0] for name, own in tokens.items() if len(own) == len(own[0]) == 1}
    vocabulary = Vocabulary(
        declared | tokens.keys() | linker.unread | linker.missing,
        aliases={text: name for name, text in sole.items() if isinstance(text, Quoted | Pattern)},
        definitions=tokens,
        instances=frozenset(name for name in linker.foreign if isinstance(name, Instance)),
        priorities={name: int(number) for _, (name, number), _ in outline.declarations("priority")},
        spells_out=True,
        unread=frozenset(linker.unread),
    )
    start = pinned_start(outline) or "start" * ("start" in outline.homes)
    foreign = {name: own for name, own in linker.foreign.items() if name not in outline.homes}
    return Links(vocabulary, foreign, start or _widest(outline.own_rules), not start, mangled=linker.mangled)


def _widest(rules: Mapping[str, Rule]) -> str:
    """Python code names the start.

    Of the rules that no other uses, it is likely the one that leads to most.
    """
    used = {symbol for name, rule in rules.items() for symbol in rule.symbols if symbol != name}

    def reach(root: str) -> int:
        seen, work = {root}, [root]
        for name in work:
            fresh = (rules[name].symbols & rules.keys()) - seen
            seen |= fresh
            work += fresh
        return len(seen)

    first = list(rules)[:1]
    return max(
        [*first, *islice((name for name in rules if name not in used), _MOST_ROOTS)], key=reach, default=""
    )


def _imports(words: Sequence[str]) -> Iterator[tuple[Sequence[str], str, str]]:
    """For each import: its module's path, with a dot first if relative, its name there, and its name here."""
    path = list(words[: next((at for at, word in enumerate(words) if word in ("(", "->")), len(words))])
    module = path[:1] * (path[0] == ".") + [word for word in path if word != "."]
    if "(" in words:
        yield from ((module, name, name) for name in words[len(path) + 1 : -1 : 2])
    else:
        yield module[:-1], module[-1], words[-1]


def _mapped(alternatives: Sequence[Alternative], new: Callable[[str], str]) -> tuple[Alternative, ...]:
    def symbol(old: str) -> str:
        return (
            Instance(new(old.template), tuple(map(symbol, old.arguments)))
            if isinstance(old, Instance)
            else new(old)
        )

    return mapped(alternatives, symbol)


class _Linker:
    def __init__(self, outline: Outline, format: Format) -> None:
        self.outline, self.format = outline, format
        self.definitions: dict[str, Definition] = {}
        self.foreign: dict[str, tuple[Rule, Span]] = {}
        # Imported rules and terminals whose files are not there.
        self.unread: set[str] = set()
        self.missing: set[str] = set()
        self.mangled: dict[str, str] = {}
        self._anchors: dict[str, Span] = {}

    def define(self, definition: Definition, block: Block, extends: bool) -> None:
        name, earlier = definition.name, self.definitions.get(definition.name)
        self._anchors[name] = (
            Span(*block.syntax.tokens.spans[0]).shifted(self.outline.offset(block))
            if definition.parameters
            else Span(0, 0)
        )
        more = earlier.alternatives if earlier and extends else ()
        self.definitions[name] = definition._replace(alternatives=definition.alternatives + more)

    def add_import(
        self, module: Sequence[str], name: str, local_names: Mapping[str, str], span: Span
    ) -> None:
        """With all that it needs, which Lark names after the module unless that is imported too."""
        local = local_names[name]
        folder = os.path.dirname(self.outline.source.path)
        folders = [folder] if module[:1] == ["."] else [str(files("lark") / "grammars"), folder]
        paths = (
            os.path.join(own, *module[module[:1] == ["."] :]) + ".lark"
            for own in folders
            if module[-1:] not in ([], ["."])
        )
        other = next(filter(None, (imported(path, self.format) for path in paths)), None)
        definitions = _definitions(other) if other else {}
        if not other or not (name in other.rules.rules or name in definitions):
            (self.unread if name.islower() else self.missing).add(local)
            return
        prefix = "__".join(word for word in module if word != ".")

        def renamed(symbol: str) -> str:
            if type(symbol) is not str:
                return symbol
            if symbol in local_names:
                return local_names[symbol]
            mangled = f"{'_' * symbol.startswith('_')}{prefix}__{symbol.lstrip('_')}"
            self.mangled[mangled] = f"{module[-1]}.{symbol}"
            return mangled

        work, seen = [name], {name}
        for each in work:
            rule, definition = other.rules.rules.get(each), definitions.get(each)
            alternatives = rule.alternatives if rule else definition.alternatives if definition else ()
            if rule and not isinstance(each, Instance):
                self.foreign[renamed(each)] = Rule(renamed(each), _mapped(alternatives, renamed)), span
            elif definition:
                parameters = tuple(map(renamed, definition.parameters))
                self.definitions[renamed(each)] = Definition(
                    renamed(each), _mapped(alternatives, renamed), parameters
                )
                self._anchors[renamed(each)] = span
            else:
                self.missing.add(renamed(each))
            new = [part for symbol in symbols_in(alternatives) for part in _parts(symbol) if part not in seen]
            work += dict.fromkeys(new)
            seen.update(new)

    def instantiate(self) -> None:
        outline = self.outline
        users = (block for block in outline.notable if any(key == "uses" for key, *_ in block.declarations))
        work = [
            s for block in users for _, alternatives in block.statements for s in symbols_in(alternatives)
        ]
        work += [symbol for rule, _ in self.foreign.values() for symbol in rule.symbols]
        for use in work:
            if not isinstance(use, Instance) or use in self.foreign or use in self.unread:
                continue
            template = self.definitions.get(use.template)
            fits = template and len(template.parameters) == len(use.arguments)
            if template and fits and len(self.foreign) < _MOST_INSTANCES and len(use) < _LONGEST_INSTANCE:
                values = dict(zip(template.parameters, use.arguments, strict=True))
                rule = Rule(use, _mapped(template.alternatives, lambda s: values.get(s, s)))  # noqa: B023
                self.foreign[use] = rule, self._anchors[use.template]
                work += symbols_in(rule.alternatives)
            elif fits or use.template in self.unread:
                self.unread.add(use)


def _parts(symbol: str) -> Iterator[str]:
    if isinstance(symbol, Instance):
        yield symbol.template
        yield from (part for argument in symbol.arguments for part in _parts(argument))
    elif type(symbol) is str:
        yield symbol


def _definitions(outline: Outline) -> Mapping[str, Definition]:
    tokens = {name: Definition(name, own) for name, own in outline.rules.vocabulary.definitions.items()}
    return tokens | {
        own.name: own for block in outline.notable for own in block.definitions if own.parameters
    }
