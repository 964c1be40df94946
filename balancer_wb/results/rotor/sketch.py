"""A rotor without its corrections, as a sketch in which it turns once."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ...common.messages import tr
from ...core.arrays import Reals, Vectors, cross
from ...host.parts import Part
from ...planning.rotor.model import Rotor
from ..sketch import Mark, Sign, Sketch, SketchedBody, sketched

_STEPS = 72
_MOST_FACES = 10


def sketch_of(rotor: Rotor) -> Sketch:
    geometry = rotor.geometry

    def body(name: str, parts: Iterable[Part], turn: Vectors, mark: Mark) -> SketchedBody:
        listed = sorted(parts, key=lambda part: -part.bulk.size)
        surfaces = [rotor.axis.local(part.surface) for part in listed]
        return SketchedBody(name, [part.label for part in listed], surfaces, 0 * turn, turn, [mark])

    turn = np.exp(2j * np.pi * np.arange(_STEPS) / _STEPS)
    ground = body(tr("Ground"), geometry.standing, turn**0, Mark(Sign.AXIS, [0j]))
    turning = body(tr("Rotor"), geometry.densities, turn, Mark(Sign.ZERO, [0j, geometry.radius]))
    sketch = sketched([ground, replace(turning, faces=_faces(geometry.triangles))], None)
    low, high = sketch.side.low.real, sketch.side.high.real
    sketch.side.marks[0].append(Mark(Sign.AXIS, [low, high]))
    return sketch


def _faces(triangles: Reals) -> list[Reals]:
    """The largest flat ones. They show the lugs, pockets and blades that a round outline hides."""
    flat = triangles[np.ptp(triangles[..., 2], axis=1) < 1e-3]
    corners = flat[..., 0] + 1j * flat[..., 1]
    areas = cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    flat[areas < 0] = flat[areas < 0, ::-1]
    _, level = np.unique(flat[:, 0, 2].round(2), return_inverse=True)
    largest = np.argsort(-np.bincount(level, np.abs(areas)))[:_MOST_FACES]
    return [flat[level == each] for each in largest]
