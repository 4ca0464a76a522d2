"""What cfgls's engines give, in the form in which the real tools' judges give it."""

from cfgls.analysis.budget import Budget
from cfgls.parsers.parsing import Request, parse_text
from cfgls.parsers.run import Node


def as_lists(tree):
    """[rule, label, child, ...], with [offset, end] for a token."""
    if isinstance(tree, Node):
        return [tree.name, tree.label, *map(as_lists, tree.children)]
    return tree and [tree.start, tree.end]


def outcome(snapshot, text, start=""):
    """The tool's tree, or the offset of the error."""
    parsed = parse_text(snapshot.parser, Request(text, start, is_typed=False, most_trees=0), Budget(60))
    assert parsed.engine, parsed.run.caveats
    if parsed.run.rejection:
        return parsed.run.rejection.offset
    assert parsed.trees(), "the tool's tree is no tree of the rules"
    return as_lists(parsed.run.tree)
