"""Gears in mesh. Their teeth touch, but they are not one link."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ....core.arrays import Reals
from ....core.geometry.voxels import contains
from ...geometry.contact import Contacts
from .bodies import Body, Seat

_FEWEST_TEETH = 6
_PROBES = 3000
_MOST_AXES = 12  # of a gear, with its bolt holes


class Meshing(NamedTuple):
    gears: tuple[Body, Body]
    seats: tuple[Seat, Seat]


class _Teeth(NamedTuple):
    number: int
    tip: float  # radius
    levels: tuple[float, float]

    @property
    def module(self) -> float:
        return self.tip * 2 / (self.number + 2)


def meshings(bodies: Sequence[Body], contacts: Contacts) -> list[Meshing]:
    wheels = [
        b
        for b in bodies
        if 0 < len(b.axes) <= _MOST_AXES and len(b.main.shape.Faces) > 2 * _FEWEST_TEETH
    ]
    rings = [(body, seat, teeth) for body in wheels for seat, teeth in _toothed(body, contacts)]
    found = []
    for (first, one, ours), (second, other, theirs) in combinations(rings, 2):
        depth = ours.tip + theirs.tip - abs(one.point - other.point)
        if (
            first is not second
            and min(ours.levels[1], theirs.levels[1]) > max(ours.levels[0], theirs.levels[0]) + 1e-3
            and 0.7 < ours.module / theirs.module < 1.4
            and 0 < depth < 4 * ours.module
        ):
            found.append(Meshing((first, second), (one, other)))
    return list({frozenset(each.gears): each for each in found}.values())


def _toothed(body: Body, contacts: Contacts) -> Iterator[tuple[Seat, _Teeth]]:
    """The tips of teeth are many corners at one radius."""
    mesh = np.concatenate([contacts.meshes[part] for part in body.parts])
    for seat in {seat.axis: seat for seat in body.seats}.values():
        radii = np.sort(np.abs(body.outline - seat.point))
        rings = radii[_FEWEST_TEETH:][radii[_FEWEST_TEETH:] < 1.0002 * radii[:-_FEWEST_TEETH]]
        tips = rings[np.diff(rings, append=np.inf) > 0.01 * rings][::-1][:3]
        if teeth := next(
            filter(None, (_teeth(mesh, seat.point, tip) for tip in tips.tolist())), None
        ):
            yield seat, teeth


def _teeth(mesh: Reals, centre: complex, tip: float) -> _Teeth | None:
    """A circle just inside the tips enters and leaves the material at even steps."""
    corners = mesh[..., 0] + 1j * mesh[..., 1] - centre
    heights = mesh[..., 2][np.abs(np.abs(corners) - tip) < 1e-3 * tip]
    low, high = float(heights.min()), float(heights.max())
    ring = centre + (0.985 * tip - 0.06) * np.exp(2j * np.pi * np.arange(_PROBES) / _PROBES)
    levels = np.full(_PROBES, low + 0.13 * (high - low))
    inside = contains(mesh, np.stack([ring.real, ring.imag, levels], axis=1))
    steps = np.diff(np.flatnonzero(inside & ~np.roll(inside, 1)))
    pitch = float(np.median(steps)) if len(steps) else 0.0
    is_even = np.count_nonzero(np.abs(steps - pitch) <= max(1.0, 0.05 * pitch)) >= _FEWEST_TEETH
    return _Teeth(round(_PROBES / pitch), tip, (low, high)) if is_even else None
