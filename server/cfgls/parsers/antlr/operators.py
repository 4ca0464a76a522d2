"""How ANTLR turns a left-recursive rule into a loop, where an earlier alternative binds tighter.

e : e '*' e | '-' e | N ;        e[p] : ('-' e[2] | N) ({3 >= p}? '*' e[4])* ;
"""

from __future__ import annotations

from typing import NamedTuple

from cfgls.parsers.antlr.source import Alternative, Element, Rule


class Form(NamedTuple):
    alternative: Alternative
    # Less the left operand.
    elements: tuple[Element, ...]
    precedence: int
    # The index among them of the right operand, and the loosest operator that it may take in.
    operand: tuple[int, int] | None = None


class Operators(NamedTuple):
    # The alternatives that begin a phrase, and those that go on from one.
    primaries: list[Form]
    continuations: list[Form]


def operators_of(rule: Rule) -> Operators:
    """A rule that is not left-recursive has only primaries."""
    primaries, binary, suffixes = list[Form](), list[Form](), list[Form]()

    def recurs(element: Element) -> bool:
        return element.kind == "name" and element.text == rule.name

    is_recursive = any(each.elements and recurs(each.elements[0]) for each in rule.alternatives)
    for index, alternative in enumerate(rule.alternatives):
        elements, precedence = alternative.elements, len(rule.alternatives) - index
        last = max((at for at, element in enumerate(elements) if not element.is_code), default=0)
        has_right = is_recursive and last > 0 and recurs(elements[last])
        if not (elements and recurs(elements[0])):
            primaries.append(
                Form(alternative, elements, precedence, (last, precedence) if has_right else None)
            )
        elif has_right:
            loosest = precedence if alternative.is_right_associative else precedence + 1
            binary.append(Form(alternative, elements[1:], precedence, (last - 1, loosest)))
        else:
            suffixes.append(Form(alternative, elements[1:], precedence))
    return Operators(primaries, binary + suffixes)
