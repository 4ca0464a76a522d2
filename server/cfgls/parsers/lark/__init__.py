"""Lark: LALR(1) that shifts in silence, or Earley. Python code chooses, not the file."""

from __future__ import annotations

import os

from lark import GrammarError

from cfgls.analysis.budget import OutOfBudget
from cfgls.parsers.engine import Build, ToolError
from cfgls.parsers.parser import Parser


class LarkParser(Parser):
    usual_kind = "bottom-up"
    has_trees = has_lexer = True
    names_nodes = True

    @property
    def shifts_by_default(self) -> bool:
        return self.stated_kind != "general"

    @property
    def runs_regexes(self) -> bool:
        return True

    def _build(self) -> Build:
        """Unless the user says which, LALR and then Earley. Earley also stands in where LALR is refused."""
        from cfgls.parsers.lark.building import declared_tokens, loaded
        from cfgls.parsers.lark.engine import LarkEngine, first_line

        document = self.document
        try:
            grammar, declared = loaded(document), declared_tokens(document)
            lalr, earley = (
                LarkEngine(grammar, name, document.grammar, declared) for name in ("lalr", "earley")
            )
            if self.stated_kind != "general":
                try:
                    lalr.prepare()
                    return Build([lalr] if self.stated_kind == "bottom-up" else [lalr, earley])
                except GrammarError as error:
                    if not str(error).startswith("Reduce/Reduce"):
                        raise
            earley.prepare()
            earley.stands_in = self.stated_kind == "bottom-up"
            return Build([earley])
        except OSError as error:
            return Build(obstacle=f"{os.path.basename(error.filename or 'an import')} cannot be read")
        except (OutOfBudget, MemoryError, RecursionError):
            raise
        except Exception as error:
            # Lark also fails with assertions and errors of `re`.
            return Build(errors=[ToolError("Lark", first_line(error))])
