"""Evidence that two parts belong together: fits, touching faces, a common container."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
import Part as OCC

from ...common.messages import tr
from ...common.progress import working_on
from ...core.arrays import Reals
from ..parts import Part, box_of
from ..recognition.connections import Axis
from ..tree import is_folder
from .measure import surfaces
from .plane import tilt

TOUCHING = 1e-3  # mm


class Touch(NamedTuple):
    """Areas of contact; greater is firmer. Faces in the plane of motion may just be rubbing."""

    firm_area: float
    flat_area: float


class Fit(NamedTuple):
    """How a shaft sits in a hole, or two parts share an axis. Greater is tighter."""

    engaged: bool
    tightness: float  # minus the play
    length: float  # negative for a gap along the axis


NO_FIT = Fit(False, 0.0, -float("inf"))


class Contacts:
    def __init__(self, normal: Reals, parts: Sequence[Part]) -> None:
        self._normal, self._parts = normal, parts
        self._rows = {part: row for row, part in enumerate(parts)}
        boxes = np.array([box_of(part.shape) for part in parts])
        self._low, self._high = boxes[:, 0] - TOUCHING, boxes[:, 1] + TOUCHING
        self._touch, self._beside = cache(self._measure), cache(self._boxed_with)

    def near(self, parts: Iterable[Part]) -> list[Part]:
        """The parts that may touch these, in the model's order."""
        found = {other for part in parts for other in self._beside(part)}
        return sorted(found, key=self._rows.__getitem__)

    def touch(self, firsts: Sequence[Part], seconds: Sequence[Part]) -> Touch | None:
        others = set(seconds)
        found = (self._touch(a, b) for a in firsts for b in self._beside(a) if b in others)
        return max(filter(None, found), default=None)

    def _boxed_with(self, part: Part) -> list[Part]:
        row = self._rows[part]
        meets = ((self._low <= self._high[row]) & (self._high >= self._low[row])).all(axis=1)
        return [self._parts[other] for other in np.flatnonzero(meets).tolist() if other != row]

    def _measure(self, first: Part, second: Part) -> Touch | None:
        box = second.shape.BoundBox
        box.enlarge(TOUCHING)
        faces = [face for face in first.shape.Faces if box.intersect(face.BoundBox)]
        if not faces:
            return None
        working_on(tr("Finding what '{}' touches", first.label))
        near, areas = OCC.makeCompound(faces), [0.0, 0.0]
        for face, surface in surfaces(near.common(second.shape)):
            areas[self._is_flat(surface)] += face.Area
        if not any(areas) and near.distToShape(second.shape)[0] > TOUCHING:
            return None
        return Touch(round(areas[0], 6), round(areas[1], 6))

    def _is_flat(self, surface: object) -> bool:
        return isinstance(surface, OCC.Plane) and tilt(np.array(surface.Axis), self._normal) < 1e-3


def fit(axes: Iterable[Axis], firsts: Iterable[Part], seconds: Iterable[Part]) -> Fit:
    ours, theirs = set(firsts), set(seconds)
    fits = [NO_FIT]
    for axis in axes:
        for first in (cylinder for cylinder in axis if cylinder.part in ours):
            for second in (cylinder for cylinder in axis if cylinder.part in theirs):
                length = round(first.engagement(second), 4)
                hole, shaft = (first, second) if first.is_hole else (second, first)
                engaged = length > 0 and first.is_hole != second.is_hole
                play = round(max(hole.radius - shaft.radius, 0.0), 4) if engaged else 0.0
                fits.append(Fit(engaged, -play, length))
    return max(fits)


def kinship(firsts: Iterable[Part], seconds: Iterable[Part]) -> int:
    """The depth of the innermost container that holds a part of each. Folders do not count."""
    ours = {level for part in firsts for level in part.place.chain[:-1] if not is_folder(level.obj)}
    shared = (level for part in seconds for level in part.place.chain[:-1] if level in ours)
    return max((len(level.chain) for level in shared), default=0)
