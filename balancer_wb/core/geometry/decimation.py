"""Make a closed mesh coarser, by collapsing the edges of least quadric error (Garland, Heckbert).

A point is only ever merged into a neighbour, so all that remain lie on the original surface: flat
faces stay where they are, and a shaft never grows. FreeCAD's own decimation moves the points.
"""

from __future__ import annotations

import numpy as np

from ..arrays import Indices, Reals
from .mesh import Mesh, edge_keys, normals_of, sums

_UPPER = np.triu_indices(4)
_TWICE = np.where(_UPPER[0] == _UPPER[1], 1.0, 2.0)
_MOST_ROUNDS = 300


def decimated(mesh: Mesh, most: int) -> tuple[Mesh, float]:
    """A mesh of about `most` triangles on the same points, and how far the surface has moved."""
    middle = mesh.points.mean(axis=0)
    points, corners, kept = mesh.points - middle, mesh.corners, np.arange(len(mesh.points))
    quadrics, random, deviation = _quadrics(Mesh(points, corners)), np.random.default_rng(0), 0.0
    for _ in range(_MOST_ROUNDS):
        if len(corners) <= 1.02 * most:
            break
        coarse = Mesh(points, corners)
        target, errors = _targets(coarse, quadrics, random)
        due = np.argsort(errors)[: min(len(points) // 2, len(corners) - most)]
        going = _harmless(coarse, target, _apart(coarse, due, random))
        np.add.at(quadrics, target[going], quadrics[going])
        areas = quadrics[target[going]][:, [0, 4, 7]].sum(axis=1)
        deviation = max(deviation, float(np.sqrt(errors[going] / (areas + 1e-300)).max(initial=0)))
        corners = np.where(going, target, np.arange(len(points)))[corners]
        corners = (np.cumsum(~going) - 1)[corners[(corners != corners[:, [1, 2, 0]]).all(axis=1)]]
        points, quadrics, kept = points[~going], quadrics[~going], kept[~going]
    return Mesh(mesh.points, kept[corners]).cleaned(), deviation


def _quadrics(mesh: Mesh) -> Reals:
    """For each point, the squared distance from the planes of its triangles, times their areas."""
    normals = normals_of(mesh.triangles)
    planes = np.column_stack([normals, -np.einsum("ti,ti->t", normals, mesh.triangles[:, 0])])
    planes /= np.sqrt(np.linalg.norm(normals, axis=1) + 1e-300)[:, None]
    products = planes[:, _UPPER[0]] * planes[:, _UPPER[1]]
    return np.asarray(sum(sums(each, products, len(mesh.points)) for each in mesh.corners.T))


def _targets(mesh: Mesh, quadrics: Reals, random: np.random.Generator) -> tuple[Indices, Reals]:
    """For each point, a neighbour that it can merge into with little error, and that error."""
    start, end = mesh.edges
    lifted = np.column_stack([mesh.points, np.ones(len(mesh.points))])
    powers = lifted[:, _UPPER[0]] * lifted[:, _UPPER[1]] * _TWICE
    errors = np.einsum("pk,pk->p", quadrics, powers)[end]
    for terms, factors in zip(quadrics.T.copy(), powers.T.copy(), strict=True):
        errors += terms[start] * factors[end]
    lengths = sum((each[start] - each[end]) ** 2 for each in mesh.points.T.copy())
    errors = np.abs(errors) + 1e-10 * lengths**2  # in a plane, the short edges go first
    # Randomised, so that a merge that was refused is not proposed for ever.
    ranks = errors * (1 + 30 * random.random(len(errors)) ** 2)
    least = np.full(len(mesh.points), np.inf)
    np.minimum.at(least, start, ranks)
    best = ranks == least[start]
    target = np.arange(len(mesh.points))
    target[start[best]], least[start[best]] = end[best], errors[best]
    return target, least


def _apart(mesh: Mesh, due: Indices, random: np.random.Generator) -> Indices:
    """A mask of many of these points, no two of which are neighbours."""
    (start, end), count = mesh.edges, len(mesh.points)
    chosen, waiting, lots = np.zeros(count, bool), np.zeros(count, bool), random.random(count)
    waiting[due] = True
    for _ in range(3):
        rivals = waiting[start] & waiting[end]
        start, end, wins = start[rivals], end[rivals], waiting.copy()
        wins[start[lots[start] <= lots[end]]] = False
        chosen |= wins
        waiting &= ~wins
        waiting[end[wins[start]]] = False
    return chosen


def _harmless(mesh: Mesh, target: Indices, going: Indices) -> Indices:
    """The merges that fold no triangle over, and make no edge twice."""
    count, going = len(mesh.points), going & (target != np.arange(len(target)))
    rows, columns = np.nonzero(going[mesh.corners])
    point, ahead, behind = (mesh.corners[rows, (columns + step) % 3] for step in range(3))
    into, degrees = target[point], np.bincount(mesh.corners.ravel(), minlength=count)
    stays = (ahead != into) & (behind != into)
    old, new = (
        normals_of(mesh.points[np.column_stack([first, ahead, behind])]) for first in (point, into)
    )
    before, after = np.linalg.norm(old, axis=1), np.linalg.norm(new, axis=1)
    side = ((mesh.points[into] - mesh.points[ahead]) ** 2).sum(axis=1)
    folds = (np.einsum("ti,ti->t", old, new) < 0.3 * before * after) | (after < 1e-5 * side)
    is_last = degrees[np.where(ahead == into, behind, ahead)] < 4  # as in a tetrahedron
    going[point[np.where(stays, folds, is_last)]] = False
    # The target gains an edge to each point of the ring that was not yet its neighbour.
    beside = np.full(count, -1)
    beside[point[ahead == into]] = behind[ahead == into]
    gains = stays & (ahead != beside[point])
    start, end = mesh.edges
    known, keys = edge_keys(start, end, count)[start < end], edge_keys(into, ahead, count)[gains]
    listed = np.sort(np.concatenate([known, keys]))
    uses = np.searchsorted(listed, keys, "right") - np.searchsorted(listed, keys)
    going[point[gains][uses > 1]] = False
    return going
