"""Convert points and directions that users give to the frames of their parts, for storing."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from ...common.errors import BalancerError
from ...common.messages import tr
from ...common.parsing import Given, direction, vector, world_axis
from ...common.units import Kind, is_quantity
from ...core.arrays import Reals
from ...core.constraints import JointKind
from ..geometry.cylinders import Cylinder, cylinders_in, play, shared_axes
from ..geometry.plane import offset, placed, turned, written
from ..parts import Part
from ..picking import Pick, axis_of
from ..tree import Occurrence

_ELEMENT = re.compile(r"(Edge|Face)\d+")
_ASKEW = 0.06  # a part may be saved a little off its axis


def line_of(
    kind: JointKind, part: Part, given: Given, parts: Sequence[Part], places: Sequence[Occurrence]
) -> str | tuple[float, ...]:
    """A joint's axis or line, as `AddedJoint.where` has it."""
    if isinstance(given, str) and _ELEMENT.fullmatch(given.strip()):
        return given.strip()
    own = part.frame.inverse()
    if not isinstance(given, str) and len(given) == 6:  # a point and a direction
        numbers = [float(value) for value in given]
        return (*placed(own, numbers[:3]).tolist(), *turned(own, numbers[3:]).tolist())
    what = tr("The added {} of '{}'", tr(kind.value), part.label)
    datum = next(
        (place for place in places if isinstance(given, str) and place.label == given), None
    )
    if datum and (axis := axis_of(Pick(datum.root, datum.subname))):
        point, along = axis
    elif kind is not JointKind.PIN:
        point, along = part.bulk.centre, np.array(direction(given, what))
    elif (named := world_axis(given)) is not None:
        journal = _journal(part, np.array(named), parts)
        point, along = journal.middle, journal.direction
    elif isinstance(given, str) and not is_quantity(given.strip().lstrip("(")):
        raise BalancerError.because(
            "joint-without-axis",
            "{} is at '{}', which gives no axis. Give x, y or z, a point such as 0,30,5, an "
            "element such as Face3, or the label of a datum line.",
            what,
            given,
            parts=[part.label],
        )
    else:
        point, along = np.array(vector(given, Kind.LENGTH, "mm", what)), np.zeros(3)
        if bearing := bearing_at(point, [part]):
            point, along = bearing.middle, bearing.direction
    return (*placed(own, point).tolist(), *turned(own, along).tolist())


def bearing_at(point: Reals, parts: Sequence[Part]) -> Cylinder | None:
    """The hole or shaft whose axis passes through a point, so that a rounded point will do."""
    near = [c for c in cylinders_in(parts) if offset(point, c.middle, c.direction) < play(c.radius)]

    # A piston's own axis may pass through the point too.
    def rank(cylinder: Cylinder) -> tuple[bool, float, float]:
        beyond = abs((point - cylinder.middle) @ cylinder.direction) - cylinder.length / 2
        return not cylinder.is_hole, max(float(beyond), 0.0), cylinder.radius

    return min(near, key=rank, default=None)


def _journal(part: Part, along: Reals, parts: Sequence[Part]) -> Cylinder:
    """The part's one hole or shaft in this direction that is no joint yet."""
    cylinders = [
        c for c in cylinders_in(parts) if np.linalg.norm(np.cross(c.direction, along)) < _ASKEW
    ]
    taken = [axis[0] for axis in shared_axes(cylinders) if any(c.part is part for c in axis)]
    own = [c for c in cylinders if c.part is part]
    free = [c for c in own if not any(t.is_coaxial(c.middle, c.direction) for t in taken)] or own
    distinct = [
        c
        for n, c in enumerate(free)
        if not any(o.is_coaxial(c.middle, c.direction) for o in free[:n])
    ]
    if len(distinct) != 1:
        points = " ".join(written(cylinder.middle) for cylinder in distinct[:12])
        raise BalancerError.because(
            "joint-axis-unclear",
            "'{}' has {} free holes or shafts along {}, so its axis is undecided. Give a point of "
            "the axis{}.",
            part.label,
            len(distinct),
            written(along),
            tr(", in mm: {}", points) if points else "",
            parts=[part.label],
        )
    return distinct[0]
