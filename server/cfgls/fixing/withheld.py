"""The failure of an edit that should have been right."""


class Withheld(Exception):
    """An edit failed its check, which is a fault of cfgls. The message says how."""

    @property
    def as_obstacle(self) -> str:
        """The end of a sentence that begins with "since"."""
        return f"{self}. This is a fault of cfgls"
