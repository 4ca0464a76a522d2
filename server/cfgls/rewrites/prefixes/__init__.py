"""Common prefixes, written or behind rules."""
