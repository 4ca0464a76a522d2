"""The same rules in another form: without ε, or with or without EBNF."""
