"""How near a moving point comes to a part, within one level of the mechanism."""

from __future__ import annotations

import numpy as np

from .arrays import Reals, Vectors, dot


def level_edges(triangles: Reals, low: float, high: float) -> Vectors:
    """The edges (n x 2 ends), seen along z, of what lies between two heights.

    `triangles` (n x 3 corners x 3) is the surface of a solid.
    """
    heights = triangles[..., 2]
    triangles = triangles[(heights.max(axis=1) > low) & (heights.min(axis=1) < high)]
    start, z = triangles[..., 0] + 1j * triangles[..., 1], triangles[..., 2]
    run, rise = np.roll(start, -1, axis=1) - start, np.roll(z, -1, axis=1) - z
    rise = np.where(rise == 0, 1e-30, rise)
    at_low, at_high = (low - z) / rise, (high - z) / rise
    enter, leave = np.minimum(at_low, at_high).clip(0), np.maximum(at_low, at_high).clip(None, 1)
    inside = enter < leave
    ends = [(start + run * share.clip(0, 1))[inside] for share in (enter, leave)]
    edges = [np.stack(ends, axis=-1)]
    for share, height in ((at_low, low), (at_high, high)):
        crosses = (z < height) != (np.roll(z, -1, axis=1) < height)  # none or two in a triangle
        edges.append((start + run * share.clip(0, 1))[crosses].reshape(-1, 2))
    return np.unique(np.sort(np.concatenate(edges).round(9), axis=1), axis=0)


def distances(path: Vectors, edges: Vectors, within: float) -> Reals:
    """From each point of a path to the nearest edge, or `within` where that is less."""
    nearest = np.full(len(path), within, float)
    start, run = edges[:, 0], edges[:, 1] - edges[:, 0]
    for first in range(0, len(path), 24):  # a short stretch of path has few edges in reach
        points = path[first : first + 24, None]
        reach = within + np.abs(points - points[0]).max()
        near = _to_edges(points[0], start, run) < reach
        if near.any():
            nearest[first : first + 24] = _to_edges(points, start[near], run[near]).min(axis=1)
    return np.asarray(np.minimum(nearest, within))


def _to_edges(points: Vectors, start: Vectors, run: Vectors) -> Reals:
    share = dot(points - start, run) / np.maximum(np.abs(run) ** 2, 1e-30)
    return np.asarray(np.abs(start + share.clip(0, 1) * run - points))
