"""How near a moving outline comes to a part, within one axial layer of the mechanism."""

from __future__ import annotations

import struct
from collections.abc import Iterable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...common.errors import has_library
from ..arrays import Reals, Vectors, cross

_LINE, _POLYGON, _LINES = 2, 3, 5  # in well-known binary


class Poses(NamedTuple):
    """A sequence of poses. Each takes a point to `shift + turn * point`."""

    shift: Vectors
    turn: Vectors

    def between(self, step: float, near: complex) -> tuple[complex, complex]:
        """The pose at a fractional step, interpolated most exactly for the point `near`."""
        steps = np.arange(len(self.turn))
        turn = complex(np.interp(step, steps, self.turn))
        turn /= abs(turn)
        return complex(np.interp(step, steps, self.shift + self.turn * near)) - turn * near, turn


def has_shapely() -> bool:
    return has_library("shapely")


class Outline:
    """The outline of a solid between two axial positions, seen along z.

    `triangles` (n x 3 corners x 3) is the solid's surface. Edges that stay within `ignored`
    of the point `about` are left out.
    """

    def __init__(
        self, triangles: Reals, low: float, high: float, about: complex = 0j, ignored: float = 0.0
    ) -> None:
        self._triangles, self._span, self._about = triangles, (low, high), about
        positions = triangles[..., 2]
        triangles = triangles[(positions.max(axis=1) > low) & (positions.min(axis=1) < high)]
        pieces = [_section(triangles, z) for z in (low, high)]
        pieces += [_between(rims(triangles, sign), low, high) for sign in (1, -1)]
        edges = np.unique(np.sort(np.concatenate(pieces).round(9), axis=1), axis=0)
        self.edges: Vectors = edges[np.abs(edges - about).max(axis=1) > ignored]

    def __bool__(self) -> bool:
        return len(self.edges) > 0

    def gaps(self, rim: Vectors, poses: Poses, reach: float, stop: float = -1.0) -> Reals:
        """The distance to the polygon `rim` in each pose, or `reach` where that is less.

        Poses that the rim cannot have travelled far enough to matter are skipped, and the search
        ends at the first gap below `stop`.
        """
        centre, tip = rim.mean(), rim[np.abs(rim - self._about).argmax()]
        radius = np.abs(rim - centre).max()
        travel = np.abs(np.diff(poses.shift + poses.turn * centre))
        travel = np.append(0.0, np.cumsum(travel + radius * np.abs(np.diff(poses.turn))))
        found, step = np.full(len(travel), float(reach)), 0
        while step < len(travel):
            gap = self._lines.distance(_polygon(poses.shift[step] + poses.turn[step] * rim))
            if gap and not step and self._covers(poses.shift[0] + poses.turn[0] * tip):
                return 0 * found
            found[step] = min(gap, reach)
            if gap < stop:
                break
            step = max(step + 1, int(np.searchsorted(travel, travel[step] + gap - reach)))
        return found

    def _covers(self, point: complex) -> bool:
        """Whether the solid covers a point, which edges alone cannot tell."""
        low, high = self._span
        spans = filled_spans(self._triangles, np.array([point]), 1)
        return any(start < high and end > low for start, end in spans)

    @cached_property
    def _lines(self) -> Any:
        from shapely.ops import linemerge

        lines = np.zeros(len(self.edges), "u1, <u4, <u4, (2,)<c16")
        lines["f0"], lines["f1"], lines["f2"], lines["f3"] = 1, _LINE, 2, self.edges
        return linemerge(_geometry(struct.pack("<BII", 1, _LINES, len(lines)) + lines.tobytes()))


def swept(triangles: Reals, poses: Poses) -> list[Vectors]:
    """The closed borders of the region that a solid passes over, seen along z."""
    from shapely.affinity import affine_transform

    flat = triangles[..., 0] + 1j * triangles[..., 1]
    size = np.abs(flat - flat.mean()).max()
    facing = flat[_areas(triangles) > 1e-9 * size**2]
    # Slivers between the triangles are closed, as unions fail on them.
    shadow = _union(_polygon(each).buffer(1e-3 * size, 1) for each in facing).simplify(2e-3 * size)
    every = max(1, len(poses.turn) // 180)
    region = _union(
        affine_transform(shadow, [t.real, -t.imag, t.imag, t.real, s.real, s.imag])
        for s, t in zip(poses.shift[::every], poses.turn[::every], strict=True)
    )
    region = region.buffer(0.05 * size).buffer(-0.05 * size).simplify(1e-3 * size)  # no scallops
    return [
        np.array(border.coords) @ [1, 1j]
        for polygon in getattr(region, "geoms", [region])
        for border in (polygon.exterior, *polygon.interiors)
    ]


def filled_spans(triangles: Reals, points: Vectors, fewest: int) -> list[tuple[float, float]]:
    """The axial spans in which a solid has material over at least `fewest` of these points."""
    flat, crossings = triangles @ np.array([1, 1j, 0]), list[tuple[float, float]]()
    ahead, behind = np.roll(flat, -1, axis=1), np.roll(flat, -2, axis=1)
    for point in points + 1e-7 * (1 + 2.7j):  # off any edge
        shares = cross(ahead - point, behind - point)
        pierced = (shares > 0).all(axis=1) | (shares < 0).all(axis=1)
        areas = shares[pierced].sum(axis=1)
        positions = (shares[pierced] * triangles[pierced, :, 2]).sum(axis=1) / areas
        crossings += zip(positions.tolist(), -np.sign(areas), strict=True)
    positions, steps = np.reshape(sorted(crossings), (-1, 2)).T
    changes = np.diff(np.abs(np.cumsum(steps)) >= fewest, prepend=False)
    return list(
        zip(positions[changes][::2].tolist(), positions[changes][1::2].tolist(), strict=False)
    )


def rims(triangles: Reals, facing: int = 1) -> Reals:
    """The edges (n x 2 ends x 3) around the faces that look up z; with -1, down."""
    areas = facing * _areas(triangles)
    triangles = triangles[areas > 1e-9 * np.abs(areas).max(initial=0.0)]
    points, corners = np.unique(triangles.reshape(-1, 3).round(8), axis=0, return_inverse=True)
    edges = np.sort(corners.reshape(-1, 3)[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1)
    edges, uses = np.unique(edges, axis=0, return_counts=True)
    return np.asarray(points[edges[uses == 1]])


def _areas(triangles: Reals) -> Reals:
    flat = triangles[..., 0] + 1j * triangles[..., 1]
    return cross(flat[:, 1] - flat[:, 0], flat[:, 2] - flat[:, 0])


def _section(triangles: Reals, z: float) -> Vectors:
    start, end = triangles, np.roll(triangles, -1, axis=1)
    crosses = (start[..., 2] < z) != (end[..., 2] < z)  # none or two in a triangle
    return _at_position(start[crosses], end[crosses], np.array(z)).reshape(-1, 2)


def _between(edges: Reals, low: float, high: float) -> Vectors:
    positions = edges[..., 2]
    edges = edges[(positions.max(axis=1) > low) & (positions.min(axis=1) < high)]
    ends = (
        _at_position(edges[:, end], edges[:, 1 - end], edges[:, end, 2].clip(low, high))
        for end in (0, 1)
    )
    return np.stack(list(ends), axis=1)


def _at_position(start: Reals, end: Reals, z: Reals) -> Vectors:
    rise = end[:, 2] - start[:, 2]
    share = (z - start[:, 2]) / np.where(rise == 0, 1.0, rise)
    return np.asarray((start + share[:, None] * (end - start)) @ np.array([1, 1j, 0]))


def _polygon(rim: Vectors) -> Any:
    closed = np.concatenate([rim, rim[:1]]).astype("<c16")
    return _geometry(struct.pack("<BIII", 1, _POLYGON, 1, len(closed)) + closed.tobytes())


def _geometry(binary: bytes) -> Any:
    """A shapely geometry from well-known binary: a hundred times faster than its constructors."""
    from shapely.wkb import loads

    return loads(binary)


def _union(shapes: Iterable[Any]) -> Any:
    from shapely.ops import unary_union

    return unary_union(list(shapes))
