"""Other people's grammars, which live beside the checkout and are never committed."""

import json
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
CORPUS = ROOT.parent / "shared" / "corpus"
ABSENT = "needs the grammar corpus in ../shared/corpus"
needs_corpus = pytest.mark.skipif(not CORPUS.is_dir(), reason=ABSENT)


def cases(folder, where=lambda label: True, root=CORPUS):
    """A (path, label) parameter for each file of a folder, or one that skips."""
    index = root / folder / "expected.json"
    if not index.exists():
        return [pytest.param(None, None, marks=pytest.mark.skip(reason=ABSENT))]
    labels = json.loads(index.read_text(encoding="utf-8"))
    return [pytest.param(root / folder / n, label, id=n) for n, label in labels.items() if where(label)]
