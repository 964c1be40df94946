"""The connections that holes and shafts show, in a model without declared joints."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

import numpy as np

from ....core.arrays import Reals
from ...geometry.cylinders import Cylinder, CylinderTable, play
from ...geometry.plane import PARALLEL, tilt
from ...parts import Part
from ..connections import Axis, Connections, Pivot
from .partition import Partition

_ADJOINING = 0.5  # mm along the axis


def directions(
    axes: Sequence[Axis], cylinders: Sequence[Cylinder], given: Reals | None
) -> list[Reals]:
    """The directions that the pivots may have, the likeliest first."""
    bundles: list[list[Axis]] = []
    for axis in axes:
        bundle = next(
            (b for b in bundles if tilt(b[0][0].direction, axis[0].direction) < PARALLEL), []
        )
        if not bundle:
            bundles.append(bundle)
        bundle.append(axis)

    for cylinder in cylinders:  # pins may only stand on their links
        if all(
            tilt(bundle[0][0].direction, cylinder.direction) >= PARALLEL for bundle in bundles[:50]
        ):
            bundles.append([[cylinder]])

    def rank(bundle: list[Axis]) -> tuple[bool, int, int, int, float]:
        is_given = given is not None and tilt(bundle[0][0].direction, given) < 0.06
        members = [set(pivot_on(axis)) for axis in bundle]
        # The bolts of one pair of parts count once.
        distinct = sum(
            all(len(a & b) < 2 for b in members[:n]) for n, a in enumerate(members) if len(a) > 1
        )
        sizes = sum(min(c.radius for c in axis) for axis in bundle)
        owners = {c.part for c in cylinders if tilt(c.direction, bundle[0][0].direction) < PARALLEL}
        return is_given, _hinged_pairs(bundle), distinct, len(owners), sizes

    found = [bundle[0][0].direction for bundle in sorted(bundles, key=rank, reverse=True)]
    return found[: 1 if given is not None else None] or [np.array([0.0, 0.0, 1.0])]


def from_geometry(
    parts: Sequence[Part], cylinders: Sequence[Cylinder], axes: Sequence[Axis], normal: Reals
) -> Connections:
    """Each hole or shaft along the normal is in a pivot, if only by itself. Others are bolts."""
    fused = [part for part in parts if part.place.is_fused]
    bonds = [(a, b) for a, b in pairwise(fused) if a.anchor == b.anchor]
    bonds += [(c.part, c.other_half) for c in cylinders if c.other_half]
    bolts = [
        (first.part, second.part)
        for axis in axes
        if tilt(axis[0].direction, normal) >= PARALLEL
        for first, second in combinations(axis, 2)
        if first.part is not second.part and first.engagement(second) > -1.0
    ]
    return Connections(normal, pivots_along(cylinders, normal), bonds=bonds, bolts=bolts)


def pivots_along(cylinders: Sequence[Cylinder], normal: Reals) -> list[Pivot]:
    """Parts meet where a shaft is in a hole or two holes adjoin. Being coaxial is not enough."""
    found = []
    for line in _lines([c for c in cylinders if tilt(c.direction, normal) < PARALLEL]):
        meeting = Partition[Part]()
        holes = [cylinder for cylinder in line if cylinder.is_hole]
        pairs = [(h, c) for h in holes for c in line if c.part is not h.part]
        fitted = [(h, c) for h, c in pairs if c.fits_into(h) and h.engagement(c) > 1e-3]
        filled = {hole for hole, _ in fitted}
        for hole, other in (pair for pair in pairs if pair[1].is_hole):
            # Where the pin is left out, so are its washers.
            room = 0.0 if filled & {hole, other} else 1.5 * min(hole.radius, other.radius)
            fitted += [(hole, other)] * (hole.engagement(other) > -max(room, _ADJOINING))
        for hole, other in fitted:
            meeting.join(hole.part, other.part)
        mating = {cylinder for pair in fitted for cylinder in pair}
        for parts in meeting.sets(cylinder.part for cylinder in line):
            own = [c for c in line if c.part in parts]
            found.append(pivot_on([c for c in own if c in mating] or own))
    return found


def pivot_on(axis: Axis) -> Pivot:
    """The parts on an axis. Their order breaks ties, so it must not depend on round-off."""
    return {c.part: c.middle for c in sorted(axis, key=lambda c: (c.is_hole, -round(c.radius, 6)))}


def _lines(cylinders: Sequence[Cylinder]) -> Iterator[Axis]:
    table, taken = CylinderTable(cylinders), set[int]()
    for count in sorted(range(len(cylinders)), key=lambda row: not cylinders[row].is_hole):
        if count not in taken:
            first = cylinders[count]
            rows = [
                r for r in table.near(first, 2 * PARALLEL, play(first.radius)) if r not in taken
            ]
            taken.update(rows)
            yield [cylinders[row] for row in rows]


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
