"""Facts about a grammar."""
