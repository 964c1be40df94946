"""How parts are connected, before it is known which of them move as one link."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from ...common.messages import tr
from ...common.notes import Hint
from ...core.arrays import Reals
from ...core.constraints import JointKind
from ..geometry.cylinders import Cylinder, near_misses
from ..geometry.plane import PARALLEL, degrees, offset, tilt
from ..parts import Part

Pivot = dict[Part, Reals]  # the parts on one axis, each with its own point of that axis
Axis = list[Cylinder]


@dataclass(frozen=True, eq=False)
class Slideway:
    """A slide or slot: the second part runs along a line of the first."""

    kind: JointKind
    parts: tuple[Part, Part]
    point: Reals  # on the second part
    direction: Reals
    limits: tuple[float, float] = (-math.inf, math.inf)  # of its travel from here, in mm
    line: Reals | None = None  # a point of the first part's line, if `point` is off it


class Guide(NamedTuple):
    """Slides that the solids suggest, which are accepted or rejected together."""

    slides: tuple[Slideway, ...]
    travel: float  # that they seem to allow, in mm
    released: frozenset[frozenset[Part]] = frozenset()  # pairs that were taken as bolted
    is_sure: bool = True  # False if the slider only lies against one face


class Support(NamedTuple):
    """A joint of a part with the ground, where the ground has no solid to show it."""

    kind: JointKind
    part: Part
    point: Reals
    direction: Reals


class DeclaredLink(NamedTuple):
    """A link without a solid. An end on no part turns on the ground."""

    name: str
    ends: tuple[tuple[Part | None, Reals], ...]


class Stop(NamedTuple):
    """How far the second part may turn about an axis of the first, back and forth."""

    joint: str
    parts: tuple[Part, Part]
    axis: Reals
    limits: tuple[float, float]


@dataclass(eq=False)
class Connections:
    normal: Reals
    pivots: list[Pivot] = field(default_factory=list)
    slides: list[Slideway] = field(default_factory=list)
    supports: list[Support] = field(default_factory=list)
    bars: list[DeclaredLink] = field(default_factory=list)
    stops: list[Stop] = field(default_factory=list)
    bonds: list[tuple[Part, Part]] = field(default_factory=list)  # parts that move as one
    declared: set[Part] = field(default_factory=set)  # parts whose joints the user has made
    separate: set[Part] = field(default_factory=set)  # parts that the user calls links
    hints: list[Hint] = field(default_factory=list)  # likely causes, if no linkage results

    @property
    def held(self) -> list[Part]:
        """A part for each joint that it has with something that is no solid."""
        ends = (part for bar in self.bars for part, _ in bar.ends if part)
        return [*(support.part for support in self.supports), *ends]

    def add_pin(self, pivot: Pivot, within: float) -> None:
        """Add a pin. Pins that share a part and an axis become one pivot."""
        apart = []
        for old in self.pivots:
            shared = old.keys() & pivot.keys()
            if any(offset(old[part], pivot[part], self.normal) < within for part in shared):
                pivot = pivot | old
            else:
                apart.append(old)
        self.pivots = [*apart, pivot]


def from_geometry(
    parts: Sequence[Part], cylinders: Sequence[Cylinder], axes: Sequence[Axis], normal: Reals | None
) -> Connections:
    """Pivots where holes and shafts are coaxial. Those across the plane are bolts.

    `normal` is the direction of a pivot that the user has given.
    """
    hints = near_misses(cylinders)[:5]
    fused = [part for part in parts if part.place.is_fused]
    bonds = [(a, b) for a, b in pairwise(fused) if a.anchor == b.anchor]
    if not axes:
        none = tr("No two parts have coaxial holes or pins, and there is no Assembly with joints.")
        return Connections(np.array([0.0, 0.0, 1.0]), bonds=bonds, hints=[Hint(none), *hints])
    bundles: list[list[Axis]] = []
    for axis in axes:
        bundle = next(
            (b for b in bundles if tilt(b[0][0].direction, axis[0].direction) < PARALLEL), []
        )
        if not bundle:
            bundles.append(bundle)
        bundle.append(axis)

    def rank(bundle: list[Axis]) -> tuple[bool, int, int, float]:
        is_given = normal is not None and tilt(bundle[0][0].direction, normal) < 0.06
        members = [set(pivot_on(axis)) for axis in bundle]
        # The bolts of one pair of parts count once.
        distinct = sum(all(len(a & b) < 2 for b in members[:n]) for n, a in enumerate(members))
        return (
            is_given,
            _hinged_pairs(bundle),
            distinct,
            sum(min(c.radius for c in axis) for axis in bundle),
        )

    parallel = max(bundles, key=rank)
    found = Connections(parallel[0][0].direction, [pivot_on(axis) for axis in parallel])
    found.bonds = bonds + [(c.part, c.other_half) for c in cylinders if c.other_half]
    for axis in (axis for bundle in bundles if bundle is not parallel for axis in bundle):
        pairs = [
            (first.part, second.part)
            for first, second in combinations(axis, 2)
            if first.part is not second.part and first.engagement(second) > -1.0
        ]
        found.bonds += pairs
        if pairs:
            labels = pairs[0][0].label, pairs[0][1].label
            text = tr(
                "The axis between '{}' and '{}' is not parallel to the others, by {}, so it is "
                "taken as a bolt. All pivots must be parallel.",
                *labels,
                degrees(tilt(axis[0].direction, found.normal)),
            )
            found.hints.append(Hint(text, labels))
    found.hints = hints + list(dict.fromkeys(found.hints))[:3]
    return found


def pivot_on(axis: Axis) -> Pivot:
    """The parts on an axis. Their order breaks ties, so it must not depend on round-off."""
    return {c.part: c.middle for c in sorted(axis, key=lambda c: (c.is_hole, -round(c.radius, 6)))}


def _hinged_pairs(bundle: Sequence[Axis]) -> int:
    """How many pairs of parts share just one axis. Bolted parts share more; bolts have one."""
    members = [list(pivot_on(axis)) for axis in bundle]
    uses = Counter(part for parts in members for part in parts)
    pairs = Counter(
        frozenset(pair)
        for parts in members
        for pair in combinations([part for part in parts if uses[part] > 1], 2)
    )
    return sum(count == 1 for count in pairs.values())
