"""What it takes to give the textbook's answer."""

from cfgls.syntax.reader import read
from tests import judges
from tests.corpus import cases
from tests.support import DATA, bag

TEXTBOOK = cases("textbook", root=DATA)


def grouping(document, sentence):
    """The sentence's only tree by Lark, with brackets round each inner phrase of several parts."""
    earley = judges.Earley(judges.productions(document), trees=True)
    words = {letter: terminal for terminal, letter in earley.letters.items()}

    def shown(node):
        if isinstance(node, str):
            return words[node]
        assert node.data != "_ambig"
        parts = [shown(child) for child in node.children]
        return parts[0] if len(parts) == 1 else f"[{' '.join(parts)}]"

    return shown(earley.parser.parse("".join(earley.letters[word] for word in sentence.split())))[1:-1]


def assert_expected(label, before, after):
    old, new = (judges.productions(read(text)) for text in (before, after))
    assert judges.language(old, 6) == judges.language(new, 6)
    if "fixed" in label:
        assert bag(after) == bag(label["fixed"])
    for sentence, expected in label.get("grouping", {}).items():
        assert grouping(read(after), sentence) == expected
    if label["codes"].startswith("ambiguous"):
        assert max(judges.tree_counts(new, 6).values()) == 1
