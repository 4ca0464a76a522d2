"""The marks and aliases with which a rewritten Lark rule builds the tree that it did before.

e: e "+" e | N        ⇒        ?e: e "+" e1 -> e | e1
                               ?e1: N -> e
"""

from __future__ import annotations

from collections.abc import Sequence

from cfgls.grammar.symbols import Alternative, Item, Quoted


def name_for(name: str, role: str, source: str) -> str:
    """A part of an alternative is inlined in the tree. A rule of whole alternatives makes their nodes."""
    is_whole = role in ("level", "matched", "unmatched", "closed", "form")
    return name if is_whole and not source.startswith("_") else f"_{name}"


def shaping(
    name: str, source: str, marks: str, alternatives: Sequence[Alternative], is_new: Sequence[bool]
) -> tuple[str, list[str]]:
    """The marks before a rule's name, and each alternative's alias.

    `marks` are those of its source, and `is_new` says which alternatives the source did not have.
    """
    keeps_tokens = "!" * ("!" in marks)
    # A new alternative that only leads to another rule must leave no node.
    passes = [new and _is_one_rule(items) for items, new in zip(alternatives, is_new, strict=True)]
    if name.startswith("_") or (name == source and ("?" in marks or not any(passes))):
        return marks if name == source else keeps_tokens, [""] * len(alternatives)
    aliases = [
        "" if is_passing or ("?" in marks and _children(items, bool(keeps_tokens)) == 1) else f" -> {source}"
        for items, is_passing in zip(alternatives, passes, strict=True)
    ]
    return f"{keeps_tokens}?", aliases


def _is_one_rule(items: Alternative) -> bool:
    return len(items) == 1 and type(items[0]) is str and items[0][0].islower()


def _children(items: Alternative, keeps_tokens: bool) -> int:
    """The fewest that its node has. An inlined rule counts as one."""

    def of(item: Item) -> int:
        if not isinstance(item, str):
            return 0 if item.optional else min(_children(inner, keeps_tokens) for inner in item.alternatives)
        is_dropped = isinstance(item, Quoted) or (item.startswith("_") and item.isupper())
        return 1 if keeps_tokens or not is_dropped else 0

    return sum(map(of, items))
