"""Lark: LALR(1) that shifts in silence, or Earley. Python code chooses, not the file."""

from __future__ import annotations

from cfgls.parsers.parser import Parser


class LarkParser(Parser):
    usual_kind = "bottom-up"
    has_trees = True
