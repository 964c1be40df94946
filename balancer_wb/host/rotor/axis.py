"""A rotor's axis: the frame that it gives, and how it is found among the journals."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import FreeCAD as App
import numpy as np
import Part as OCC

from ...common.errors import BalancerError
from ...common.messages import message, tr
from ...common.notes import Notes
from ...core.arrays import Reals
from ...core.rotor.unbalance import Unbalance
from ..geometry.cylinders import Cylinder, CylinderTable
from ..geometry.measure import Volume, combined, surfaces
from ..geometry.plane import PARALLEL, Plane, coordinates, offset, placed, tilt, turned
from ..parts import Part
from ..types import Placement

COAXIAL = 1e-3  # mm
_MOST_LINES = 200
Line = tuple[Reals, Reals]  # a point and a direction


@dataclass(frozen=True, eq=False)
class Axis:
    """A rotor's axis. Its local coordinates are x, y and the axial position, in mm."""

    origin: Reals
    plane: Plane

    @classmethod
    def along(cls, line: Line, moved: Placement) -> Axis:
        """The axis on a line, with the world's positions and angles from before it was `moved`."""
        point, direction = line
        home = Plane.normal_to(turned(moved.inverse(), direction), np.zeros(3))
        plane = Plane(np.array([turned(moved, each) for each in home.axes]))
        return cls(
            point - plane.normal * plane.axial_position(point - placed(moved, (0, 0, 0))), plane
        )

    @cached_property
    def placement(self) -> Placement:
        """The placement from local to world coordinates."""
        x, y, z = (App.Vector(*each) for each in self.plane.axes)
        return App.Placement(App.Vector(*self.origin), App.Rotation(x, y, z, "ZXY"))

    def local(self, world: Reals) -> Reals:
        return self.plane.local(world - self.origin)

    def world(self, point: complex, position: float) -> Reals:
        return self.origin + self.plane.world(point, position)

    def holds(self, cylinder: Cylinder) -> bool:
        normal = self.plane.normal
        return (
            tilt(cylinder.direction, normal) < PARALLEL
            and offset(cylinder.middle, self.origin, normal) < COAXIAL
        )

    def span(self, cylinder: Cylinder) -> tuple[float, float]:
        middle = float(self.local(cylinder.middle)[2])
        return round(middle - cylinder.length / 2, 9), round(middle + cylinder.length / 2, 9)

    def unbalance(self, volume: Volume, density: float) -> Unbalance:
        """The unbalance of a volume, from its first moment and its products of inertia."""
        own = replace(volume, centre=volume.centre - self.origin)
        return Unbalance.of_body(self.plane.body(own, 1.0)) * density


def proposed_line(
    parts: Sequence[Part], cylinders: Sequence[Cylinder], notes: Notes, named: Line | None = None
) -> Line:
    """The axis that the journals suggest. With `named`, only those along that world axis count."""
    rounds = [*cylinders, *(each for part in parts for each in _stand_ins(part, cylinders))]
    lines = _ranked(
        parts, [c for c in rounds if not named or tilt(c.direction, named[1]) < PARALLEL]
    )
    cure = tr("If that is wrong, give a face, an edge or a datum line {--axis}.")
    is_near = bool(named and _passes_through(parts, named))
    if named:
        is_own = any(offset(line[0].middle, *named) < COAXIAL for _, line in lines[:1])
        if is_own or not lines or (is_near and not _is_shaft(lines[0][1])):
            if lines and not is_own:
                notes.warnings.append(
                    message(
                        "no-journal",
                        "No journal is found, so the axis goes through the origin. {}",
                        cure,
                    )
                )
            if not is_near:
                notes.warnings.append(
                    message("axis-misses-solids", "The axis misses the solids. {}", cure)
                )
            return named
    if not lines:
        raise BalancerError.because(
            "no-rotor-axis",
            "No journal or bore shows the rotor's axis. Give x, y, z, a face, an edge or a datum "
            "line {--axis}.",
        )
    (score, (best, *_)), *rivals = lines
    if is_near or score < 0.3 or any(other > score - 0.35 for other, _ in rivals):
        text = message(
            "rotor-axis-uncertain",
            "The axis is taken through {}, but the solids leave that in doubt. {}",
            coordinates(best.middle),
            cure,
        )
        notes.warnings.append(text)
    return best.middle, best.direction


def _stand_ins(part: Part, cylinders: Sequence[Cylinder]) -> Iterator[Cylinder]:
    """Equivalent cylinders for what else shows an axis: a taper, a square or hexagonal bar."""
    for face, cone in surfaces(part.shape):
        if isinstance(cone, OCC.Cone):
            start, end, low, high = face.ParameterRange
            direction, along = np.array(cone.Axis), math.cos(cone.SemiAngle)
            middle = np.array(cone.Center) + direction * along * (low + high) / 2
            radius = abs(cone.Radius + math.sin(cone.SemiAngle) * (low + high) / 2)
            if end - start > 3 and along > 0.75:  # no chamfer
                yield Cylinder(part, middle, direction, radius, along * (high - low), False)
    (least, second, most), axes = np.linalg.eigh(part.bulk.inertia)
    if second > max(0.999 * most, 4 * least) and not any(c.part is part for c in cylinders):
        direction = axes[:, 0]
        length = float(np.ptp(part.surface @ direction))
        yield Cylinder(
            part, part.bulk.centre, direction, math.sqrt(2 * least / part.bulk.size), length, False
        )


def _ranked(
    parts: Sequence[Part], cylinders: Sequence[Cylinder]
) -> list[tuple[float, list[Cylinder]]]:
    """The cylinders of each line with a score, the likeliest axis first."""
    table, taken, lines = CylinderTable(cylinders), set[int](), []
    for count, first in enumerate(cylinders):
        if count not in taken:
            rows = [row for row in table.near(first, PARALLEL, COAXIAL) if row not in taken]
            taken.update(rows)
            lines.append([cylinders[row] for row in rows])
    body = combined([part.bulk for part in parts], [1.0] * len(parts))
    corners = np.concatenate([part.surface.reshape(-1, 3) for part in parts])
    lengths: dict[tuple[float, ...], float] = {}

    def pattern(line: list[Cylinder]) -> tuple[object, ...]:
        return tuple(sorted((round(c.radius, 2), round(c.length, 2), c.is_hole) for c in line))

    patterns = Counter(map(pattern, lines))

    def score(line: list[Cylinder]) -> float:
        """Journals reach from end to end, near the centre of mass. Bolts come in sets."""
        direction, key = line[0].direction, tuple(line[0].direction.round(4))
        whole = lengths.get(key) or lengths.setdefault(key, float(np.ptp(corners @ direction)))
        reach = float(np.ptp([end for c in line for end in c.span(direction)])) / whole
        gyration = math.sqrt(direction @ body.inertia @ direction / body.size)
        off = offset(body.centre, line[0].middle, direction) / gyration
        is_bore = any(c.is_hole and c.length > 0.7 * whole for c in line)
        is_bolt = patterns[pattern(line)] > 1 and off > 1e-3
        # A cross hole reaches from side to side too, but the rotor is not even about it.
        is_across = len(line) == 1 and line[0].is_hole and body.evenness(direction) <= 0.7
        is_drawn_on = offset(np.zeros(3), line[0].middle, direction) < COAXIAL
        return (
            reach
            - min(off, 0.6)
            + 0.25 * is_drawn_on
            + 0.15 * (len(line) > 1)
            + 0.5 * is_bore
            - is_bolt
            - 0.9 * is_across
        )

    return sorted(((score(line), line) for line in lines), key=lambda each: -each[0])


def _is_shaft(line: Sequence[Cylinder]) -> bool:
    return len(line) > 1 or (not line[0].is_hole and line[0].length > 2 * line[0].radius)


def _passes_through(parts: Sequence[Part], line: Line) -> bool:
    plane = Plane.normal_to(line[1], line[1])
    corners = plane.local(np.concatenate([part.surface.reshape(-1, 3) for part in parts]) - line[0])
    return bool((corners.min(axis=0) * corners.max(axis=0))[:2].max() <= 0)


def _fits(line: Sequence[Cylinder]) -> list[tuple[Cylinder, Cylinder]]:
    """Each shaft with the bore in which it sits."""
    return [
        (shaft, hole)
        for hole in line
        for shaft in (line if hole.is_hole else ())
        if shaft.part is not hole.part and shaft.fits_into(hole) and hole.engagement(shaft) > 0
        if hole.radius - shaft.radius < max(0.6, 0.3 * shaft.radius)
    ]


def _hubs(line: Sequence[Cylinder]) -> list[tuple[Cylinder, Cylinder]]:
    """The fits at which either part is a wheel, unlike a washer or a tube in a tube."""
    return [
        (shaft, hole)
        for shaft, hole in _fits(line)
        if any(
            rim.part in (hole.part, shaft.part) and min(rim.radius / 3, rim.length) > shaft.radius
            for rim in line
        )
    ]


def _has_bearing(line: Sequence[Cylinder]) -> bool:
    """Whether a shaft carries a wheel, and runs in a further part."""
    fits = _fits(line)
    return any(
        other.part is shaft.part and bore.part is not hole.part
        for shaft, hole in _hubs(line)
        for other, bore in fits
    )


def likeliest_line(parts: Sequence[Part], cylinders: Sequence[Cylinder]) -> Line | None:
    """Before it is known what turns: the line with the most that is balanced or has a journal."""
    rounds = [*cylinders, *(each for part in parts for each in _stand_ins(part, cylinders))]

    def weight(part: Part, line: Sequence[Cylinder]) -> float:
        bulk, (middle, direction) = part.bulk, (line[0].middle, line[0].direction)
        gyration = math.sqrt(direction @ bulk.inertia @ direction / bulk.size)
        holes = [c for c in line if c.is_hole and c.part is not part]
        shafts = [
            c
            for c in line
            if c.part is part
            and any(
                c.fits_into(h) and h.radius - c.radius < 0.6 and h.engagement(c) > 0 for h in holes
            )
        ]
        if any(c.radius > gyration and c.length < 4 * c.radius for c in shafts):
            return 0.0  # a piston
        is_balanced = (
            offset(bulk.centre, middle, direction) < 0.1 * gyration
            and bulk.evenness(direction) > 0.7
        )
        return bulk.size * (1.0 if is_balanced else 0.5 if shafts else 0.02)

    lines = _ranked(parts, rounds) if rounds else []
    least = 0.03 * sum(part.bulk.size for part in parts)
    weights = [
        sum(weight(p, line) for p in dict.fromkeys(c.part for c in line)) for _, line in lines
    ]
    # A round mast or foot is no rotor, if another axis has a wheel and a bearing.
    running = [row for row, (_, line) in enumerate(lines[:_MOST_LINES]) if _has_bearing(line)]
    for row, (_, line) in enumerate(lines):
        is_outdone = any(weights[each] > 0.02 * weights[row] for each in running)
        weights[row] *= 0.02 if is_outdone and not _hubs(line) else 1.0
    best = max(
        range(len(lines)),
        key=lambda row: (round(weights[row] / least, 3) * (weights[row] > 0.1 * least), -row),
        default=None,
    )
    return None if best is None else (lines[best][1][0].middle, lines[best][1][0].direction)
