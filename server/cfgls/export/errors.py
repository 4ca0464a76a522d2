"""Why a grammar cannot be written for a tool."""


class ExportError(Exception):
    """The tool cannot express the grammar. The message is for the user."""


class NeedsNoLeftRecursion(ExportError):
    """The tool would take the grammar with its left recursion eliminated."""
