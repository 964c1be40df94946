"""Places and directions as users give them, in the frames of their parts, where they are stored."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

import numpy as np

from ...common.errors import BalancerError
from ...common.messages import tr
from ...common.units import Kind, is_quantity, parse
from ...core.arrays import Reals
from ...core.constraints import JointKind
from ..geometry.cylinders import Cylinder, cylinders_in, play, shared_axes
from ..geometry.plane import offset, placed, turned, written
from ..parts import Part
from ..picking import Pick, axis_of
from ..tree import Occurrence

Given = str | Sequence[float | str]
_ELEMENT = re.compile(r"(Edge|Face)\d+")
_ASKEW = 0.06  # a part may be saved a little off its axis


def vector(given: Given, kind: Kind, unit: str, what: str) -> Reals:
    """From three numbers, or a text such as "0,30,5" or "0;1,5 in;0"."""
    listed = given
    if isinstance(given, str):
        text = given.strip().strip("()")
        listed = text.split(";" if ";" in text else "," if text.count(",") == 2 else None)
    is_triple = isinstance(listed, Sequence | np.ndarray) and len(listed) == 3
    values = [parse(value, kind, unit) for value in listed] if is_triple else [math.nan]
    if not all(map(math.isfinite, values)):
        raise BalancerError(
            tr("{} is '{}', which is no x, y and z. Write it like 0,30,5.", what, given)
        )
    return np.array(values)


def direction(given: Given, what: str) -> Reals:
    """A unit vector, from three numbers or a world axis such as "-y"."""
    if (named := _world_axis(given)) is not None:
        return named
    found = vector(given, Kind.LENGTH, "mm", what)
    if not found.any():
        raise BalancerError(tr("{} has no direction. Give x, y, z or three numbers.", what))
    return np.asarray(found / np.linalg.norm(found))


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
        point, along = part.bulk.centre, direction(given, what)
    elif (named := _world_axis(given)) is not None:
        journal = _journal(part, named, parts)
        point, along = journal.middle, journal.direction
    elif isinstance(given, str) and not is_quantity(given.strip().lstrip("(")):
        raise BalancerError(
            tr(
                "{} is at '{}', which gives no axis. Give x, y or z, a point such as 0,30,5, an "
                "element such as Face3, or the label of a datum line.",
                what,
                given,
            ),
            [part.label],
        )
    else:
        point, along = vector(given, Kind.LENGTH, "mm", what), np.zeros(3)
        if bearing := bearing_at(point, [part]):
            point, along = bearing.middle, bearing.direction
    return (*placed(own, point).tolist(), *turned(own, along).tolist())


def bearing_at(point: Reals, parts: Sequence[Part]) -> Cylinder | None:
    """The hole or shaft whose axis passes through a point, so that a rounded point will do."""
    near = [c for c in cylinders_in(parts) if offset(point, c.middle, c.direction) < play(c.radius)]
    # A piston's own axis may pass through the point too.
    return min(near, key=lambda c: (not c.is_hole, c.radius), default=None)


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
        raise BalancerError(
            tr(
                "'{}' has {} free holes or shafts along {}, so its axis is undecided. Give a "
                "point of the axis. {}",
                part.label,
                len(distinct),
                written(along),
                " ".join(written(cylinder.middle) for cylinder in distinct[:12]),
            ).strip(),
            [part.label],
        )
    return distinct[0]


def _world_axis(given: Given) -> Reals | None:
    match = re.fullmatch(r"\s*([-+]?)([xyz])\s*", given.lower()) if isinstance(given, str) else None
    return np.eye(3)["xyz".index(match[2])] * float(f"{match[1]}1") if match else None
