"""A language server and command line for context-free grammars."""

__version__ = "0.1.0"
