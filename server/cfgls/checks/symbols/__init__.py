"""Symbols that have no rule, and rules that are of no use."""
