"""The one place that chooses a parser for a document."""

from __future__ import annotations

from cfgls.parsers.antlr import AntlrParser
from cfgls.parsers.bison import BisonParser
from cfgls.parsers.gbnf import GbnfParser
from cfgls.parsers.lark import LarkParser
from cfgls.parsers.parser import Parser
from cfgls.syntax.document import Document

_BY_TOOL = {"ANTLR": AntlrParser, "Bison": BisonParser, "Lark": LarkParser, "llama.cpp": GbnfParser}


def parser_type(document: Document) -> type[Parser]:
    return _BY_TOOL.get(document.format.tool, Parser)
