"""The failure of an edit that should have been right."""


class Withheld(Exception):
    """An edit failed its check, which is a fault of cfgls. The message says how."""
