"""Terminals as characters: classes, regular expressions and tokens."""
