"""The immutable grammar: rules as written, and their plain BNF."""
