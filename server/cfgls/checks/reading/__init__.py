"""Findings about the text itself."""
