"""A limit on slow work."""

from __future__ import annotations

from collections.abc import Callable
from time import monotonic
from typing import TypeAlias

Cancelled: TypeAlias = Callable[[], bool]


def never() -> bool:
    return False


class OutOfBudget(Exception):
    """The time ran out, or the result is no longer wanted."""


class Budget:
    """A deadline that long loops poll."""

    def __init__(
        self,
        seconds: float,
        cancelled: Cancelled = never,
        progress: Callable[[str], None] = lambda stage: None,
    ) -> None:
        self.deadline = monotonic() + seconds
        self.cancelled = cancelled
        # Called with a few words when a long stage begins.
        self.progress = progress

    @property
    def remaining(self) -> float:
        return max(0.0, self.deadline - monotonic())

    def spent(self) -> bool:
        return monotonic() >= self.deadline or self.cancelled()

    def check(self) -> None:
        if self.spent():
            raise OutOfBudget

    def share(self, fraction: float) -> Budget:
        """A budget for one stage: this part of the time that is left."""
        return Budget(self.remaining * fraction, self.cancelled, self.progress)
