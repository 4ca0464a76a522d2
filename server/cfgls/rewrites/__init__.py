"""Language-preserving changes to rules. Nothing here knows text."""
