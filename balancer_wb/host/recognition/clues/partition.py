"""Things in sets that can only be joined."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from itertools import combinations
from typing import Generic, TypeVar

_Thing = TypeVar("_Thing", bound=Hashable)


class Partition(Generic[_Thing]):
    """Each thing is in a set of its own until it is joined. Indexing gives its set's leader."""

    def __init__(self) -> None:
        self._leaders: dict[_Thing, _Thing] = {}

    def __getitem__(self, thing: _Thing) -> _Thing:
        leader = thing
        while leader in self._leaders:
            leader = self._leaders[leader]
        if leader is not thing:
            self._leaders[thing] = leader
        return leader

    def join(self, first: _Thing, *others: _Thing) -> bool:
        """Whether any was apart. The first one's leader leads them all."""
        apart = {self[other] for other in others} - {leader := self[first]}
        self._leaders |= dict.fromkeys(apart, leader)
        return bool(apart)

    def sets(self, things: Iterable[_Thing]) -> list[list[_Thing]]:
        """These things by their sets, in the order in which they are given."""
        found: dict[_Thing, list[_Thing]] = {}
        for thing in dict.fromkeys(things):
            found.setdefault(self[thing], []).append(thing)
        return list(found.values())


def join_doubly_pinned(
    rigid: Partition[_Thing], pivots: Sequence[tuple[Hashable, Sequence[_Thing]]]
) -> list[list[int]]:
    """Join what shares pivots on two axes. Each pivot is given as its axis and its members.

    Pivots that one rigid set has on one axis are the same pivot. It returns the rows of each.
    """
    same = Partition[int]()
    while True:
        first: dict[tuple[Hashable, _Thing], int] = {}
        for row, (axis, members) in enumerate(pivots):
            for member in members:
                same.join(first.setdefault((axis, rigid[member]), row), row)
        merged = same.sets(range(len(pivots)))
        leaders = (
            dict.fromkeys(rigid[m] for row in rows for m in pivots[row][1]) for rows in merged
        )
        pairs = Counter(frozenset(pair) for each in leaders for pair in combinations(each, 2))
        if not [rigid.join(*pair) for pair, count in pairs.items() if count > 1]:
            return merged
