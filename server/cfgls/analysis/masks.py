"""Sets of terminals as bit masks.

The mask of the n-th terminal alone takes n bits, so to store all would take memory in the square of their
number. Where they are many, each is made when it is asked for.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, MutableMapping
from itertools import chain, count
from typing import TypeVar

N = TypeVar("N")
# So many masks take 1 MB, and a plain dict is several times as fast.
_MOST_STORED = 4000


class _Lazy(MutableMapping[N, int]):
    def __init__(self, places: Mapping[N, int], stored: dict[N, int]) -> None:
        self.places, self.stored = places, stored

    def __getitem__(self, key: N) -> int:
        return self.stored[key] if key in self.stored else 1 << self.places[key]

    def __setitem__(self, key: N, mask: int) -> None:
        self.stored[key] = mask

    def __delitem__(self, key: N) -> None:
        del self.stored[key]

    def __iter__(self) -> Iterator[N]:
        return chain(self.places, (key for key in self.stored if key not in self.places))

    def __len__(self) -> int:
        return len(self.places.keys() | self.stored.keys())


def single_bits(terminals: Collection[str], lowest: int = 0) -> Mapping[str, int]:
    """Each terminal's own bit, in order from the `lowest` on."""
    places = zip(terminals, count(lowest))
    if len(terminals) > _MOST_STORED:
        return _Lazy(dict(places), {})
    return {terminal: 1 << place for terminal, place in places}


def writable(masks: Mapping[N, int]) -> MutableMapping[N, int]:
    """A copy that is as lazy."""
    return _Lazy(masks.places, dict(masks.stored)) if isinstance(masks, _Lazy) else dict(masks)
