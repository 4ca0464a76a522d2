"""A document under its settings and comments, with its findings. Nothing here knows of fixing."""
