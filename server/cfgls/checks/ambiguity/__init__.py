"""Ambiguity: the shapes that prove it, and the search for the rest."""
