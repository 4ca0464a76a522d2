"""Precedence and associativity, read off a grammar with levels."""
