"""Decide which parts move as one link.

Parts that are bonded, or share two pivots, are one. What then hangs on fewer than two joints is
no link of a closed chain, and joins the link that holds it. Pins come last, and ride on a link.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations

from ..core.errors import quoted
from ..core.linkage import JointKind
from .connections import Axis, Connections, Pivot, pivot_on
from .contact import Contacts, Fit, fit, kinship
from .cylinders import Cylinder
from .measure import measure
from .notes import Notes
from .parts import Part
from .plane import PARALLEL, offset, tilt

Group = tuple[Part, ...]


@dataclass(frozen=True)
class Grouping:
    links: list[Group]
    pins: set[Part]  # round parts that ride on a link
    adrift: list[Part]  # connected to nothing


def group_parts(
    parts: Sequence[Part],
    connections: Connections,
    cylinders: Sequence[Cylinder],
    axes: Sequence[Axis],
    ground: Sequence[Part],
    driver: Sequence[Part],
    notes: Notes,
) -> Grouping:
    sorter = _Sorter(parts, connections, axes, {*ground, *driver, *connections.separate}, notes)
    for members in (*connections.bonds, ground, driver):
        sorter.merge(members)
    sorter.merge_doubly_pinned()
    sorter.find_pins()
    sorter.root_pins()
    while sorter.merge_touching():
        sorter.merge_doubly_pinned()
    sorter.merge_hanging(cylinders)
    pins = sorter.seat_pins()
    while sorter.merge_touching():  # now also what touches only a pin
        pass
    sorter.merge_contained()
    links = [g for g in sorter.groups if sorter.joint_count(g) or sorter.named.intersection(g)]
    linked = {part for group in links for part in group}
    return Grouping(links, pins, [part for part in parts if part not in linked])


class _Sorter:
    def __init__(
        self,
        parts: Sequence[Part],
        connections: Connections,
        axes: Sequence[Axis],
        named: set[Part],
        notes: Notes,
    ) -> None:
        self.named, self._connections, self._notes = named, connections, notes
        self._order = {part: count for count, part in enumerate(parts)}
        self._group: dict[Part, Group] = {part: (part,) for part in parts}
        self._axes = [a for a in axes if tilt(a[0].direction, connections.normal) < PARALLEL]
        self._contacts = Contacts(connections.normal)
        self._pins: dict[
            Part, Pivot
        ] = {}  # pins that ride on nothing yet, and who is on their axis
        self._pivots_of: dict[Part, list[Pivot]] = {part: [] for part in parts}
        for pivot in connections.pivots:
            for part in pivot:
                self._pivots_of[part].append(pivot)

    @property
    def groups(self) -> list[Group]:
        """Without the pins that ride on nothing yet."""
        return self._groups_of(self._order)

    def merge(self, parts: Iterable[Part]) -> None:
        members = {member for part in parts for member in self._group[part]}
        group = tuple(sorted(members, key=self._order.__getitem__))
        self._group.update(dict.fromkeys(group, group))

    def joint_count(self, group: Group) -> int:
        slides = [s for s in self._connections.slides if len(set(s.parts) & set(group)) == 1]
        return len(self._hinges(group)) + len(slides)

    def merge_doubly_pinned(self) -> None:
        while True:
            pairs = Counter(
                frozenset(pair)
                for pivot in self._connections.pivots
                for pair in combinations(self._groups_of(pivot), 2)
            )
            rigid = [pair for pair, count in pairs.items() if count > 1]
            if not rigid:
                return
            for pair in rigid:
                self.merge(group[0] for group in pair)

    def find_pins(self) -> None:
        """Pins, bushes, washers and nuts: whatever is centred on its only axis."""
        slides = self._connections.slides
        guided = {part for s in slides for part in s.parts[: 2 if s.kind is JointKind.SLIDE else 1]}
        seen = [pivot_on(axis) for axis in self._axes]
        for group in self.groups:
            pivots = self._pivots(group) or [p for p in seen if not p.keys().isdisjoint(group)]
            if len(pivots) != 1 or not (self.named | guided).isdisjoint(group):
                continue
            volume = measure([solid for part in group for solid in part.solids], quick=True)
            point = next(pivots[0][part] for part in group if part in pivots[0])
            if offset(volume.centre, point, self._connections.normal) < 5e-3 * volume.size ** (
                1 / 3
            ):
                self._pins.update(dict.fromkeys(group, pivots[0]))

    def root_pins(self) -> None:
        """A pin that only a loose link turns on belongs to the part on which it stands."""
        for pin, pivot in list(self._pins.items()):
            turning = self._groups_of(pivot)
            if pin in self._pins and len(turning) == 1 and self._is_loose(turning[0]):
                touches = {
                    group: touch
                    for group in self.groups
                    if group != turning[0] and (touch := self._contacts.touch([pin], group))
                }
                if touches and self._hinges(turning[0]):
                    self._ride(pin, max(touches, key=touches.__getitem__))

    def merge_touching(self) -> bool:
        """Join one loose group to what it touches most firmly, away from their own pivots."""
        options = []
        groups = self.groups
        for group in filter(self._is_loose, groups):
            hinged = {other for pivot in self._pivots(group) for other in self._groups_of(pivot)}
            for other in groups:
                touch = (
                    None
                    if other is group or other in hinged
                    else self._contacts.touch(group, other)
                )
                if touch:
                    strength = (kinship(group, other), touch.firm_area > 0, self._is_loose(other))
                    options.append(((*strength, touch), group, other))
        if not options:
            return False
        best, group, holder = max(options, key=lambda option: option[0])
        rivals = [o for s, g, o in options if g is group and o is not holder and s[:3] == best[:3]]
        rivals += [
            other
            for pivot in self._hinges(group)
            for other in self._groups_of(pivot)
            if other is not group and not best[1]
        ]
        if rivals and not best[2]:
            self._doubt(group, holder, rivals)
        self.merge((*group, *holder))
        return True

    def merge_hanging(self, cylinders: Sequence[Cylinder]) -> None:
        """What has one hole, and no other, is clamped on that pivot and is not a link."""
        normal = self._connections.normal
        for part in self._order:
            group = self._group[part]
            if part in self._pins or not self._is_loose(group) or len(self._hinges(group)) != 1:
                continue
            (pivot,) = self._hinges(group)
            point = next(pivot[member] for member in group if member in pivot)
            holes = [
                hole
                for hole in cylinders
                if hole.is_hole and hole.part in group and tilt(hole.direction, normal) < PARALLEL
            ]
            if len(self._pivots(group)) > 1 or not all(h.is_coaxial(point, normal) for h in holes):
                continue
            others = [other for other in self._groups_of(pivot) if other is not group]
            holder = max(
                others,
                key=lambda other: (
                    kinship(group, other),
                    self._contacts.touch(group, other) or (),
                    self._fit(group, other),
                ),
            )
            rivals = [o for o in others if kinship(group, o) == kinship(group, holder)]
            self._doubt(group, holder, [other for other in rivals if other is not holder])
            self.merge((*group, *holder))

    def seat_pins(self) -> set[Part]:
        """Each pin rides on the link in its own container, else on the one it fits most tightly."""
        pins = set(self._pins)
        for pivot in {id(pivot): pivot for pivot in self._pins.values()}.values():
            while options := [
                ((kinship(self._group[pin], link), self._fit(self._group[pin], link)), pin, link)
                for pin in pivot
                if pin in self._pins
                for link in self._groups_of(pivot)
            ]:
                _, pin, link = max(options, key=lambda option: option[0])
                self._ride(pin, link)
        self._pins.clear()
        return pins

    def merge_contained(self) -> None:
        """What touches nothing belongs to a link if they have a container to themselves."""
        links = [group for group in self.groups if self.joint_count(group)]
        for group in [g for g in self.groups if g not in links and self._is_loose(g)]:
            depth = [kinship(group, link) for link in links]
            if depth and max(depth) > 0 and depth.count(max(depth)) == 1:
                self.merge((*group, *links[depth.index(max(depth))]))

    def _groups_of(self, parts: Iterable[Part]) -> list[Group]:
        groups = (self._group[part] for part in parts if part not in self._pins)
        return list({group[0]: group for group in groups}.values())

    def _pivots(self, group: Group) -> list[Pivot]:
        return list({id(p): p for part in group for p in self._pivots_of[part]}.values())

    def _hinges(self, group: Group) -> list[Pivot]:
        return [pivot for pivot in self._pivots(group) if len(self._groups_of(pivot)) > 1]

    def _is_loose(self, group: Group) -> bool:
        settled = self.named | self._connections.declared
        return settled.isdisjoint(group) and self.joint_count(group) < 2

    def _fit(self, group: Group, other: Group) -> Fit:
        fits = (fit(axis, group, other) for axis in self._axes)
        return max(filter(None, fits), default=Fit(False, 0.0, -float("inf")))

    def _ride(self, pin: Part, link: Group) -> None:
        for part in self._group[pin]:
            del self._pins[part]
        self.merge((pin, *link))

    def _doubt(self, group: Group, holder: Group, rivals: Sequence[Group]) -> None:
        other = f" It could also belong to {quoted(_label(rival) for rival in rivals)}."
        self._notes.warnings.append(
            f"'{_label(group)}' has no joints of its own, and is taken to be fixed to "
            f"'{_label(holder)}'.{other if rivals else ''} If that is wrong, name its link "
            "(--attach)."
        )


def _label(group: Group) -> str:
    return max(group, key=lambda part: part.bulk.size).label
