"""Parts in groups that move as one, while the groups are still growing."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from ..parts import Part
from .connections import Connections, Pivot

Group = tuple[Part, ...]


class Groups:
    """Groups of parts. Pins are kept apart until the end, as a pin makes no joint by itself."""

    def __init__(self, parts: Sequence[Part], connections: Connections) -> None:
        self.parts, self._slides, self._held = parts, connections.slides, connections.held
        self.free_pins: dict[Part, Pivot] = {}  # each with the parts on its axis
        self._order = {part: count for count, part in enumerate(parts)}
        self._group: dict[Part, Group] = {part: (part,) for part in parts}
        self._pivots: dict[Part, list[Pivot]] = {part: [] for part in parts}
        for pivot in connections.pivots:
            for part in pivot:
                self._pivots[part].append(pivot)

    def __getitem__(self, part: Part) -> Group:
        return self._group[part]

    def among(self, parts: Iterable[Part] | None = None) -> list[Group]:
        """The groups of these parts, or of all, without the free pins."""
        listed = self.parts if parts is None else parts
        groups = (self._group[part] for part in listed if part not in self.free_pins)
        return list({group[0]: group for group in groups}.values())

    def ordered(self, groups: Iterable[Group]) -> list[Group]:
        return sorted(groups, key=lambda group: self._order[group[0]])

    def merge(self, parts: Iterable[Part]) -> None:
        groups = {self._group[part][0]: self._group[part] for part in parts}
        members = [member for group in groups.values() for member in group]
        group = tuple(sorted(members, key=self._order.__getitem__))
        for member in group:
            self._group[member] = group
            self.free_pins.pop(member, None)

    def pivots(self, group: Group) -> list[Pivot]:
        return list({id(pivot): pivot for part in group for pivot in self._pivots[part]}.values())

    def hinges(self, group: Group) -> list[Pivot]:
        """The pivots at which it meets another group."""
        return [p for p in self.pivots(group) if any(g[0] not in group for g in self.among(p))]

    def neighbours(self, group: Group) -> list[Group]:
        """The groups to which it is hinged."""
        parts = (part for pivot in self.pivots(group) for part in pivot if part not in group)
        return self.among(parts)

    def guided_by(self, group: Group) -> list[Group]:
        """The groups on which it slides."""
        pairs = (slide.parts for slide in self._slides if not set(slide.parts).isdisjoint(group))
        return self.among(part for pair in pairs for part in pair if part not in group)

    def joint_count(self, group: Group) -> int:
        own = {*group, *(p for pivot in self.pivots(group) for p in pivot if p in self.free_pins)}
        slides = [s for s in self._slides if (s.parts[0] in group) != (s.parts[1] in own)]
        # Parallel rails are one joint.
        ways = {(slide.kind, *np.abs(slide.direction).round(3)) for slide in slides}
        held = sum(part in group for part in self._held)
        return len(self.hinges(group)) + len(ways) + held


def bulk(group: Iterable[Part]) -> float:
    return sum(part.bulk.size for part in group)
