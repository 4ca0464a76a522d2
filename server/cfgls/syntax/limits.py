"""How much text is read. Past a limit a file gets `too-large` and nothing else."""

MAX_BYTES = 40 * 2**20
MAX_LINES = 1_000_000
MAX_SYMBOLS = 3_000_000
# Groups are walked by recursion, which this keeps far from Python's own limit.
MAX_NESTING = 50


class TooLarge(Exception):
    """The message names the limit."""


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise TooLarge(f"The file is larger than {MAX_BYTES // 2**20} MB, the most that cfgls reads")


def check_counts(text: str) -> None:
    """Lines and symbols are what take memory. Both are estimated, since that must be quick."""
    if max(text.count("\n"), text.count("\r")) > MAX_LINES:
        raise TooLarge(f"The file has more than {MAX_LINES:,} lines, the most that cfgls reads")
    if len(text) > MAX_SYMBOLS and text.count(" ") - text.count("  ") + text.count("|") > MAX_SYMBOLS:
        raise TooLarge(f"The file has more than {MAX_SYMBOLS:,} symbols, the most that cfgls reads")
