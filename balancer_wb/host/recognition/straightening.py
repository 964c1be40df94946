"""Put parts that are saved slightly askew back into the plane. The model itself is not changed."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import FreeCAD as App
import numpy as np

from ...common.errors import quoted
from ...common.messages import message
from ...common.notes import Notes
from ...core.arrays import Reals
from ..geometry.contact import TOUCHING
from ..geometry.cylinders import Cylinder, near_pairs
from ..geometry.plane import PARALLEL, degrees, offset, tilt
from ..parts import Part
from ..types import Placement

# A greater tilt is taken as a modelling error. An Assembly's joints show the intent, so allow more.
ASKEW_IN_ASSEMBLY, ASKEW_LOOSE = np.sin(np.radians([3.0, 1.5]))


class JointSide(NamedTuple):
    """One side of a hinge. `unit` holds the parts that move as one with it."""

    unit: tuple[Part, ...]
    point: Reals
    axis: Reals


Hinge = tuple[JointSide, JointSide]


def loose_hinges(cylinders: Sequence[Cylinder]) -> list[Hinge]:
    """The hinges near the commonest direction. The other axes are bolts."""
    pairs = [
        (first, second)
        for first, second in near_pairs(cylinders, ASKEW_LOOSE)
        if offset(second.middle, first.middle, first.direction) < 0.3 * first.radius
    ]
    directions = np.array([first.direction for first, _ in pairs]).reshape(-1, 3)
    alike = np.abs(directions @ directions[:200].T) > 0.99
    return [
        (
            JointSide((first.part,), first.middle, first.direction),
            JointSide((second.part,), second.middle, second.direction),
        )
        for count, (first, second) in enumerate(pairs)
        if alike[count, alike.sum(axis=0).argmax()]
    ]


def straightened(
    parts: list[Part], hinges: Sequence[Hinge], still: Iterable[Part], most: float, notes: Notes
) -> list[Part]:
    """The parts, aligned. It is the same list if none is askew, or aligning does not help."""
    sides = [side for hinge in hinges for side in hinge]
    own_axis = {side.unit: side.axis for side in sides}
    if not sides or any(tilt(each.axis, own_axis[each.unit]) >= PARALLEL for each in sides):
        return parts
    fixed = set(still)
    base = max(own_axis, key=lambda u: (not fixed.isdisjoint(u), sum(p.bulk.size for p in u)))
    normal = own_axis[base]
    worst = max(tilt(axis, normal) for axis in own_axis.values())
    if not PARALLEL <= worst <= most:
        return parts
    nudges = {unit: None for unit, axis in own_axis.items() if tilt(axis, normal) < PARALLEL}
    moved = _nudges(hinges, normal, dict(nudges))
    hinged = {part for unit in own_axis for part in unit}
    for part in (part for part in parts if part not in hinged and part not in fixed):
        touched = {moved.get(o) is None or o for o in hinged if _touches(part, o)}
        if touched and True not in touched:
            moved[part] = moved[next(o for o in parts if o in touched)]
    notes.warnings.append(
        message(
            "parts-askew",
            "These parts are up to {} askew of their joints: {}. They are analysed as if "
            "straight, and each weight is aligned with its own link. Align them with their joints "
            "to be sure of the clearance.",
            degrees(worst),
            quoted(part.label for part in parts if part in moved),
        )
    )
    return [part.nudged(moved[part]) if part in moved else part for part in parts]


def _nudges(
    hinges: Sequence[Hinge], normal: Reals, nudges: dict[tuple[Part, ...], Placement | None]
) -> dict[Part, Placement]:
    """The moves that align the parts, outwards from the straight ones. Like tilts move as one."""
    pairs = [*hinges, *((second, first) for first, second in hinges)]
    while pair := next((p for p in pairs if p[0].unit in nudges and p[1].unit not in nudges), None):
        held, loose = pair
        if tilt(held.axis, loose.axis) < PARALLEL:
            nudges[loose.unit] = nudges[held.unit]
        else:
            upright = App.Vector(*(normal * np.sign(normal @ loose.axis)))
            turn = App.Rotation(App.Vector(*loose.axis), upright)
            nudges[loose.unit] = App.Placement(App.Vector(), turn, App.Vector(*loose.point))
    return {part: nudge for unit, nudge in nudges.items() if nudge is not None for part in unit}


def _touches(first: Part, second: Part) -> bool:
    box = first.shape.BoundBox
    box.enlarge(TOUCHING)
    return bool(
        box.intersect(second.shape.BoundBox) and first.shape.distToShape(second.shape)[0] < TOUCHING
    )
