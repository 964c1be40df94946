"""Holes and shafts, and the axes that they share."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import Part as OCC

from ...core.arrays import Reals
from ...words import tr
from ..notes import Hint
from ..parts import Part
from ..plane import PARALLEL, degrees, offset, tilt

FIT = 1.1  # a shaft this much wider than a hole is still meant to be in it
_SECTORS = 36


@dataclass(frozen=True, eq=False)
class Cylinder:
    part: Part
    middle: Reals
    direction: Reals
    radius: float
    length: float
    is_hole: bool

    def span(self, direction: Reals) -> tuple[float, float]:
        middle = float(self.middle @ direction)
        return middle - self.length / 2, middle + self.length / 2

    def engagement(self, other: Cylinder) -> float:
        """The length that two coaxial cylinders share; negative for a gap between them."""
        (low, high), (other_low, other_high) = (c.span(self.direction) for c in (self, other))
        return min(high, other_high) - max(low, other_low)

    def is_coaxial(self, middle: Reals, direction: Reals) -> bool:
        return tilt(self.direction, direction) < PARALLEL and (
            offset(middle, self.middle, self.direction) < _play(self.radius)
        )


def cylinders_of(part: Part) -> list[Cylinder]:
    """The cylinders that reach well over half way round: no fillets, round ends or slots."""
    pieces: list[tuple[Cylinder, set[int]]] = []
    for face in part.shape.Faces:
        surface = face.Surface
        if not isinstance(surface, OCC.Cylinder):
            continue
        start, end, low, high = face.ParameterRange
        direction = np.array(surface.Axis)
        middle = np.array(surface.Center) + direction * (low + high) / 2
        outward = np.array(surface.value(start, low)) - middle
        is_hole = bool(outward @ np.array(face.normalAt(start, low)) < 0)
        new = Cylinder(part, middle, direction, surface.Radius, high - low, is_hole)
        count = next((n for n, (old, _) in enumerate(pieces) if _same(old, new)), len(pieces))
        if count == len(pieces):
            pieces.append((new, set()))
        old, sectors = pieces[count]
        rim = [surface.value(u, low) for u in np.linspace(start, end, 2 * _SECTORS)]
        pieces[count] = _joined(old, new), sectors | _sectors(np.array(rim) - middle, old.direction)
    return [cylinder for cylinder, sectors in pieces if len(sectors) > 0.6 * _SECTORS]


def shared_axes(cylinders: Sequence[Cylinder]) -> list[list[Cylinder]]:
    """The holes and shafts on each axis where a hole meets another part's hole or shaft."""
    axes, table, taken = [], _Table(cylinders), set[int]()
    for count, first in enumerate(cylinders):
        if not first.is_hole or count in taken:
            continue
        rows = [row for row in table.near(first, PARALLEL, _play(first.radius)) if row not in taken]
        taken.update(rows)
        near = [cylinders[row] for row in rows]
        mating = [
            cylinder
            for cylinder in near
            if cylinder.is_hole
            or any(
                hole.is_hole and hole.part is not cylinder.part
                for hole in near
                if cylinder.radius <= FIT * hole.radius
            )
        ]
        if len({cylinder.part for cylinder in mating}) > 1:
            axes.append(mating)
    return axes


def near_misses(cylinders: Sequence[Cylinder]) -> list[Hint]:
    """Holes and shafts that seem meant for each other, and are not coaxial."""
    found: dict[frozenset[Part], Hint] = {}
    table = _Table(cylinders)
    for first in (cylinder for cylinder in cylinders if cylinder.is_hole):
        for second in (cylinders[row] for row in table.near(first, 0.8, 2 * first.radius)):
            pair = frozenset((first.part, second.part))
            alike = len(pair) == 2 and 0.8 < first.radius / second.radius < 1.25
            close = first.engagement(second) > -max(first.length, second.length, 2 * first.radius)
            if not (alike and close) or first.is_coaxial(second.middle, second.direction):
                continue
            labels = first.part.label, second.part.label
            if (sine := tilt(first.direction, second.direction)) >= PARALLEL:
                text = tr(
                    "The axes of '{}' and '{}' are not parallel: they differ by {}.",
                    *labels,
                    degrees(sine),
                )
            else:
                apart = offset(second.middle, first.middle, first.direction)
                text = tr("The axes of '{}' and '{}' miss each other by {:.3g} mm.", *labels, apart)
            found.setdefault(pair, Hint(text, labels))
    return list(found.values())


class _Table:
    """Cylinders as arrays, since a model has thousands and each is held against all."""

    def __init__(self, cylinders: Sequence[Cylinder]) -> None:
        self._middles = np.array([c.middle for c in cylinders]).reshape(-1, 3)
        self._directions = np.array([c.direction for c in cylinders]).reshape(-1, 3)

    def near(self, cylinder: Cylinder, sine: float, distance: float) -> list[int]:
        tilts = np.linalg.norm(np.cross(self._directions, cylinder.direction), axis=1)
        arms = np.cross(self._middles - cylinder.middle, cylinder.direction)
        close = (tilts < sine) & (np.linalg.norm(arms, axis=1) < distance)
        return [int(row) for row in np.flatnonzero(close)]


def _play(radius: float) -> float:
    """How far a pin may lie off the axis of its hole."""
    return min(0.1 * radius, 0.5)


def _same(first: Cylinder, second: Cylinder) -> bool:
    return (
        first.is_hole == second.is_hole
        and abs(first.radius - second.radius) < 1e-6
        and tilt(first.direction, second.direction) < 1e-7
        and offset(second.middle, first.middle, first.direction) < 1e-5
    )


def _joined(first: Cylinder, second: Cylinder) -> Cylinder:
    ends = (*first.span(first.direction), *second.span(first.direction))
    shift = (min(ends) + max(ends)) / 2 - first.middle @ first.direction
    return replace(
        first, middle=first.middle + shift * first.direction, length=max(ends) - min(ends)
    )


def _sectors(rim: Reals, direction: Reals) -> set[int]:
    x = np.cross(direction, np.eye(3)[np.abs(direction).argmin()])
    turns = np.arctan2(rim @ np.cross(direction, x), rim @ x) / math.tau
    return set((np.floor(turns * _SECTORS).astype(int) % _SECTORS).tolist())
