"""Choices that an LL(1) or an LALR(1) parser cannot make."""
