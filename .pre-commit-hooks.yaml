- id: cfgls-check
  name: cfgls check
  description: Report problems in context-free grammars. Configuration files are skipped.
  entry: cfgls check --skip-other-files
  language: python
  files: \.cfg$
- id: cfgls-format
  name: cfgls format
  description: Align the arrows and bars of context-free grammars. Configuration files are skipped.
  entry: cfgls format --skip-other-files
  language: python
  files: \.cfg$
