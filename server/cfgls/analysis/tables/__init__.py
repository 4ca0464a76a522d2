"""FIRST and FOLLOW, and the tables of LL and LR parsers."""
