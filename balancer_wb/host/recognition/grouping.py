"""Decide which parts move as one link.

Parts that are bonded, or share two pivots, are one link. A group that then has fewer than two
joints cannot be a link of a closed chain, and joins the link that holds it. Pins are assigned last.
Where the evidence is weak and the choice changes the loads, there is a warning.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ...common.errors import quoted
from ...common.messages import Message, joined, message, tr
from ...core.constraints import JointKind
from ..geometry.contact import Contacts, fit, kinship
from ..geometry.cylinders import Cylinder
from ..geometry.measure import Volume, combined
from ..geometry.plane import PARALLEL, offset, tilt
from ..parts import Part
from .connections import Axis, Connections, Pivot, pivot_on
from .groups import Group, Groups


@dataclass(frozen=True)
class Grouping:
    links: list[Group]  # each with its main part first
    pins: set[Part]  # pins and other centred parts that move with a link
    unconnected: list[Part]  # connected to nothing
    warnings: list[Message]
    merges: list[str]  # why parts were taken as one, in case that has locked the linkage


@dataclass(frozen=True)
class Evidence:
    parts: Sequence[Part]
    connections: Connections
    cylinders: Sequence[Cylinder]
    axes: Sequence[Axis]
    contacts: Contacts


def group_parts(
    evidence: Evidence,
    ground: Sequence[Part],
    driver: Sequence[Part],
    frame_of: Callable[[Sequence[Group]], Group],
    *,
    open_ends: bool = False,
) -> Grouping:
    """Sort the parts into links. `frame_of` tells which group is likely to be the frame.

    With `open_ends`, what hangs on one pivot stays a link: the chain may lack its frame.
    """
    sorter = _Sorter(evidence, {*ground, *driver, *evidence.connections.separate}, frame_of)
    groups = sorter.groups
    for members in (*evidence.connections.bonds, ground, driver):
        groups.merge(members)
    sorter.merge_doubly_pinned()
    sorter.find_pins()
    sorter.root_pins()
    while sorter.merge_touching():
        sorter.merge_doubly_pinned()
    if not open_ends:
        sorter.merge_hanging()
    pins = sorter.assign_pins()
    while sorter.merge_touching(late=True):
        pass
    sorter.merge_contained()

    def rank(part: Part) -> tuple[bool, ...]:
        spans = len(groups.pivots((part,))) > 1
        return part not in pins, spans, part in ground, part in evidence.connections.declared

    links = [
        tuple(sorted(group, key=lambda p: (rank(p), round(p.bulk.size, 3)), reverse=True))
        for group in groups.among()
        if groups.joint_count(group) or sorter.named.intersection(group)
    ]
    linked = {part for group in links for part in group}
    unconnected = [part for part in evidence.parts if part not in linked]
    return Grouping(links, pins, unconnected, sorter.warnings, sorter.merges)


class _Sorter:
    def __init__(
        self, evidence: Evidence, named: set[Part], frame_of: Callable[[Sequence[Group]], Group]
    ) -> None:
        self.groups, self.named = Groups(evidence.parts, evidence.connections), named
        self.warnings: list[Message] = []
        self.merges: list[str] = []
        self._connections, self._frame_of = evidence.connections, frame_of
        self._normal = normal = evidence.connections.normal
        self._contacts = evidence.contacts
        self._axes = [axis for axis in evidence.axes if tilt(axis[0].direction, normal) < PARALLEL]
        self._holes = [
            c for c in evidence.cylinders if c.is_hole and tilt(c.direction, normal) < PARALLEL
        ]

    def merge_doubly_pinned(self) -> None:
        while True:
            pairs = Counter(
                frozenset(pair)
                for pivot in self._connections.pivots
                for pair in combinations(self.groups.among(pivot), 2)
            )
            rigid = [pair for pair, count in pairs.items() if count > 1]
            if not rigid:
                return
            for pair in rigid:
                labels = quoted(sorted(map(_label, pair)))
                self.merges.append(tr("{} share two axes, so they are taken as one link.", labels))
                self.groups.merge(group[0] for group in pair)

    def find_pins(self) -> None:
        """Find pins, bushes, washers, nuts and wheels: whatever is centred on its only axis."""
        slides = self._connections.slides
        guided = {part for s in slides for part in s.parts[: 2 if s.kind is JointKind.SLIDE else 1]}
        guided.update(self._connections.held)
        seen = [pivot_on(axis) for axis in self._axes]
        for group in self.groups.among():
            pivots = self.groups.pivots(group) or [p for p in seen if p.keys() & set(group)]
            if len(pivots) == 1 and (self.named | guided).isdisjoint(group):
                volume = _volume(group)
                if self._eccentricity(volume, group, pivots[0]) < 5e-3 * volume.size ** (1 / 3):
                    self.groups.free_pins.update(dict.fromkeys(group, pivots[0]))

    def root_pins(self) -> None:
        """A pin that only a loose link turns on belongs to the part on which it stands."""
        groups = self.groups
        for pin, pivot in list(groups.free_pins.items()):
            turning = groups.among(pivot)
            if pin not in groups.free_pins or len(turning) != 1 or not self._is_loose(turning[0]):
                continue
            touches = {
                group: touch
                for group in self._near([pin])
                if group != turning[0] and (touch := self._contacts.touch([pin], group))
            }
            if touches and self._has_several_holes(turning[0]):
                groups.merge((pin, *max(touches, key=touches.__getitem__)))

    def merge_touching(self, late: bool = False) -> bool:
        """Join one loose group to what it touches most firmly, away from their own pivots.

        With `late`, it may touch only a pin, but not just its end, as a guard does.
        """
        groups, options = self.groups.among(), []
        frame = self._frame_of(groups)
        for group in filter(self._is_loose, groups):
            # A link that has lost a joint still rubs on its old neighbour.
            is_link = bool(self.groups.hinges(group)) and self._has_several_holes(group)
            hinged = self.groups.neighbours(group) + self.groups.guided_by(group)
            for other in (o for o in self._near(group) if o is not group and o not in hinged):
                if self._runs_on(other, group, frame) or self._runs_on(group, other, frame):
                    continue
                touch = self._contacts.touch(group, other)
                if touch and (touch.firm_area or not (is_link or (late and touch.flat_area))):
                    strength = (kinship(group, other), touch.firm_area > 0, self._is_loose(other))
                    options.append(((*strength, other is frame, touch), group, other))
        if not options:
            return False
        best = max(options, key=lambda option: option[0])
        # Groups that touch only one of those two are merged now as well, which saves rounds.
        counts = Counter(id(loose) for _, loose, _ in options)
        leaves = [
            (strength, loose, other)
            for strength, loose, other in options
            if strength[:3] == best[0][:3] and counts[id(loose)] == 1
            if any(other is each for each in best[1:])
            and not any(loose is each for each in best[1:])
            if not self.groups.joint_count(loose)
        ]
        for (kin, is_firm, both_loose, stands, _), group, holder in (best, *leaves):
            rivals = [
                other
                for strength, loose, other in (options if group is best[1] else ())
                if loose is group and other is not holder
                if strength[:2] == (kin, is_firm) or (other is frame and strength[0] == kin)
            ]
            rivals += [] if is_firm else self.groups.neighbours(group)
            is_kin = kin > 0 and any(kinship(group, other) < kin for other in groups)
            if not both_loose and (rivals or not (is_firm or is_kin or stands or late)):
                self._doubt(group, holder, rivals)
            self.merges.append(
                tr(
                    "'{}' is taken as fixed to '{}', which it touches.",
                    _label(group),
                    _label(holder),
                )
            )
        self.groups.merge(group[0] for option in (best, *leaves) for group in option[1:])
        return True

    def merge_hanging(self) -> None:
        """A group with only one hole is clamped on that pivot, and is not a link."""
        groups = self.groups
        for part in groups.parts:
            group = groups[part]
            if part in groups.free_pins or not self._is_loose(group) or not groups.hinges(group):
                continue
            if len(groups.pivots(group)) > 1 or self._has_several_holes(group):
                continue
            frame, others = self._frame_of(groups.among()), groups.neighbours(group)
            if group is frame and self._connections.held:
                continue  # its other joints are declared
            touches = {other: self._contacts.touch(group, other) for other in others}
            ranks = {
                other: (kinship(group, other), bool(touch), other is not frame, touch or ())
                for other, touch in touches.items()
            }
            holder = max(others, key=ranks.__getitem__)
            rivals = [o for o in others if o is not holder and ranks[o][0] == ranks[holder][0]]
            if rivals or len(others) == 1:
                self._doubt(group, holder, rivals)
            groups.merge((*group, *holder))

    def assign_pins(self) -> set[Part]:
        """Give each pin to a link: by container, else by tightest fit, else to one that turns."""
        groups, pins = self.groups, set(self.groups.free_pins)
        for pivot in {id(pivot): pivot for pivot in groups.free_pins.values()}.values():
            while free := [groups[pin] for pin in pivot if pin in groups.free_pins]:
                frame, links, options = self._frame_of(groups.among()), groups.among(pivot), []
                for pin, link in ((pin, link) for pin in free for link in links):
                    engaged, tightness, length = fit(self._axes, pin, link)
                    turns = engaged and link is not frame
                    options.append(
                        ((kinship(pin, link), engaged, tightness, turns, length), pin, link)
                    )
                if not options:
                    break
                (kin, *_), pin, link = max(options, key=lambda option: option[0])
                rivals = [o for o in links if o is not link and kinship(pin, o) == kin]
                if rivals and any(self._matters(pin, pivot, o) for o in links if o is not frame):
                    self._doubt(pin, link, rivals)
                groups.merge((*pin, *link))
        groups.free_pins.clear()
        return pins

    def merge_contained(self) -> None:
        """A part that touches nothing joins a link if they have a container to themselves."""
        links = [group for group in self.groups.among() if self.groups.joint_count(group)]
        for group in [g for g in self.groups.among() if g not in links and self._is_loose(g)]:
            depth = [kinship(group, link) for link in links]
            if depth and max(depth) > 0 and depth.count(max(depth)) == 1:
                self.groups.merge((*group, *links[depth.index(max(depth))]))

    def _near(self, parts: Sequence[Part]) -> list[Group]:
        """The groups that may touch these parts, in the order of all groups, which breaks ties."""
        return self.groups.ordered(self.groups.among(self._contacts.near(parts)))

    def _runs_on(self, runner: Group, other: Group, frame: Group) -> bool:
        """Whether the runner has a declared ground joint, and the other is on the frame."""
        if runner is frame or not any(each.part in runner for each in self._connections.supports):
            return False
        return other is frame or bool(self._contacts.touch(other, frame))

    def _is_loose(self, group: Group) -> bool:
        settled = self.named | self._connections.declared
        return settled.isdisjoint(group) and self.groups.joint_count(group) < 2

    def _has_several_holes(self, group: Group) -> bool:
        """Whether it has holes on several axes, counting the pivots that it has a shaft in."""
        points = [hole.middle for hole in self._holes if hole.part in group]
        points += [
            pivot[part] for pivot in self.groups.pivots(group) for part in group if part in pivot
        ]
        return any(offset(point, points[0], self._normal) > 0.5 for point in points)

    def _eccentricity(self, volume: Volume, group: Group, pivot: Pivot) -> float:
        point = next(pivot[part] for part in group if part in pivot)
        return offset(volume.centre, point, self._normal)

    def _matters(self, pin: Group, pivot: Pivot, link: Group) -> bool:
        """Whether a link's loads change by about a percent, if this pin turns with it."""
        own, other = _volume(pin), _volume(link)
        spins = [float(self._normal @ volume.inertia @ self._normal) for volume in (own, other)]
        unbalance = own.size * self._eccentricity(own, pin, pivot)
        return bool(spins[0] > 0.05 * spins[1] or unbalance > 5e-3 * np.sqrt(other.size * spins[1]))

    def _doubt(self, group: Group, holder: Group, rivals: Sequence[Group]) -> None:
        others = (
            tr("It could also belong to {}.", quoted(map(self._name, rivals))) if rivals else ""
        )
        cure = joined([others, tr("If that is wrong, name its link {--attach}.")])
        self.warnings.append(
            message(
                "attachment-guessed",
                "'{}' is taken to be fixed to '{}'. {}",
                _label(group),
                self._name(holder),
                cure,
            )
        )

    def _name(self, group: Group) -> str:
        return max(group, key=lambda p: (len(self.groups.pivots((p,))) > 1, p.bulk.size)).label


def _volume(group: Group) -> Volume:
    return combined([part.bulk for part in group], [1.0] * len(group))


def _label(group: Group) -> str:
    return max(group, key=lambda part: part.bulk.size).label
