"""Precedence and associativity."""
