- id: cfgls-check
  name: cfgls check
  description: Report problems in context-free grammars. Configuration files are skipped.
  entry: cfgls check --skip-other-files
  language: python
  files: \.cfg$
- id: cfgls-check-tools
  name: cfgls check (Bison, ANTLR, Lark, GBNF)
  description: Report problems in Bison, ANTLR, Lark and GBNF grammars.
  entry: cfgls check --skip-other-files
  language: python
  files: \.(y|yy|g4|lark|gbnf)$
- id: cfgls-format
  name: cfgls format
  description: Align the arrows and bars of context-free grammars. Configuration files are skipped.
  entry: cfgls format --skip-other-files
  language: python
  files: \.cfg$
