"""Lists: their direction, their separators and their ends."""
