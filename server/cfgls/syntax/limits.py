"""How much text is read. Past a limit a file gets `too-large` and nothing else."""

import re
from itertools import islice

# A file at any of these limits still fits in 2 GB.
MAX_BYTES = 40 * 2**20
MAX_LINES = 500_000
MAX_TOKENS = 3_000_000
MAX_BLOCK_TOKENS = 600_000
# Groups are walked by recursion, which this keeps far from Python's own limit.
MAX_NESTING = 50


class TooLarge(Exception):
    """The message names the limit."""


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise TooLarge(f"The file is larger than {MAX_BYTES // 2**20} MB, the most that cfgls reads")


def check_counts(text: str, compact: bool) -> None:
    """Lines and tokens are what take memory."""
    if max(text.count("\n"), text.count("\r")) > MAX_LINES:
        raise TooLarge(f"The file has more than {MAX_LINES:,} lines, the most that cfgls reads")
    tokens = re.finditer(r"\S" if compact else r"""["']\w+["']|\w+|->|\S""", text)
    if len(text) > MAX_TOKENS and next(islice(tokens, MAX_TOKENS, None), None):
        raise TooLarge(f"The file has more than {MAX_TOKENS:,} words and marks, the most that cfgls reads")
