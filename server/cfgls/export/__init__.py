"""A grammar in other tools' formats, and as pictures."""
