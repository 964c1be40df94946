"""Meshes from printing and scanning, as solids.

A large mesh is weighed on all its triangles. A coarser solid stands in for it wherever shapes
meet, since FreeCAD needs minutes for one boolean on a hundred thousand faces.
"""

from __future__ import annotations

import hashlib
import re
import tempfile
from pathlib import Path
from typing import Any

import FreeCAD as App
import numpy as np
import Part as OCC

from ...core.arrays import Indices, Reals
from ...core.decimation import decimated
from ...core.mesh import Mesh, enclosed, normals_of, rows_by
from ...progress import working_on
from ...words import tr
from ..measure import measure
from ..memory import recalled
from ..parts import Flaw, Found, Provenance
from ..plane import matrix_of
from ..reading.rounds import faceted_rounds
from ..tree import Occurrence
from ..types import Shape
from .healing import outward

MOST_TRIANGLES = 2_000_000
_MOST_KEPT, _COARSE = 5000, 3000  # triangles: of a mesh that is used as it is, and of a stand-in
_WIDEST_GAPS = 0.02  # of a piece's volume
_SPECK = 1e-4  # of the whole area


def mesh_solids(place: Occurrence) -> list[Found]:
    """One for each piece, in the world. Empty if the mesh is too large, or has wide gaps."""
    if not 0 < place.source.Mesh.CountFacets <= MOST_TRIANGLES:
        return []
    own = place.source.Mesh.copy()
    own.Placement = App.Placement()
    world = np.array(place.matrix.A).reshape(4, 4)
    turn = world[:3, :3].copy()
    # A link may also scale or mirror it. That goes into the points, and a mere move does not.
    is_rigid = np.abs(turn @ turn.T - np.eye(3)).max() < 1e-9 and np.linalg.det(turn) > 0
    stretch = np.eye(3) if is_rigid else turn
    world[:3, :3] = turn if is_rigid else np.eye(3)
    content = _content(own)

    def read() -> list[Found]:
        working_on(tr("Reading the mesh '{}'", place.label))
        mesh = _parsed(content if _is_tidy(own) else _content(_tidied(own)))
        return _solids(Mesh(mesh.points @ stretch.T, mesh.corners).cleaned())

    found = recalled(("mesh", hashlib.sha256(content).digest(), stretch.tobytes()), read)
    return [(solid.transformed(matrix_of(world)), each.moved(world)) for solid, each in found]


def _is_tidy(mesh: Any) -> bool:
    return bool(mesh.isSolid() and not mesh.hasNonUniformOrientedFacets())


def _tidied(mesh: Any) -> Any:
    mesh.removeDuplicatedPoints()
    mesh.rebuildNeighbourHood()
    mesh.harmonizeNormals()
    return mesh


def _content(mesh: Any) -> bytes:
    """As a binary PLY file, which is far quicker than a Python object for each point."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "mesh.ply")
        mesh.write(str(path))
        return path.read_bytes()


def _parsed(content: bytes) -> Mesh:
    head, _, body = content.partition(b"end_header\n")
    points, faces = map(int, re.findall(rb"element \w+ (\d+)", head))
    table = np.frombuffer(body, "<f4", 3 * points).reshape(-1, 3)
    corners = np.frombuffer(body, "u1, (3,)<i4", faces, table.nbytes)["f1"]
    return Mesh(table.astype(float), corners.astype(np.int64))


def _solids(given: Mesh) -> list[Found]:
    mesh, middles, gaps = given.closed()
    if not len(mesh.corners):
        return []
    numbers, areas = mesh.leaders(), np.linalg.norm(normals_of(mesh.triangles), axis=1)
    pieces = rows_by(numbers[mesh.corners[:, 0]])
    large = [rows for rows in pieces if areas[rows].sum() > _SPECK * areas.sum()] or pieces
    moments = [enclosed(mesh.triangles[rows]) for rows in large]
    if gaps.sum() >= _WIDEST_GAPS * sum(abs(each[3, 3]) for each in moments):
        return []
    coarse, deviation = mesh, 0.0
    if len(mesh.corners) > _MOST_KEPT:
        coarse, deviation = decimated(
            Mesh(mesh.points, mesh.corners[np.concatenate(large)]), _COARSE
        )
    owners = numbers[coarse.corners[:, 0]]
    # What specks enclose, and what gaps leave open, goes with the largest piece.
    specks, found = enclosed(mesh.triangles) - sum(moments), list[Found]()
    for count in np.argsort([-abs(each[3, 3]) for each in moments]).tolist():
        rows, sign = large[count], np.sign(moments[count][3, 3])
        triangles = mesh.triangles[rows][:, :: 1 if sign > 0 else -1]
        solid = _solid(coarse, np.flatnonzero(owners == numbers[mesh.corners[rows[0], 0]]))
        if solid is None:
            return []
        rest = sign * (moments[count] + specks * (not found)) - measure([solid], quick=True).moments
        if not found:
            outside = sign
        if (around := _around(solid, found)) is not None:
            outer, old = found[around]
            rounds = [*old.rounds, *faceted_rounds(triangles[:, ::-1])]
            flaw = Flaw.HOLLOWED if sign == outside else old.flaw
            found[around] = (
                OCC.Solid(OCC.makeCompound([*outer.Shells, solid.Shells[0].reversed()])),
                Provenance(flaw, old.rest - rest, rounds, old.gaps, deviation),
            )
        else:
            open_ = list(zip(middles, gaps.tolist(), strict=True)) if not found else []
            rounds = list(faceted_rounds(triangles))
            found.append((solid, Provenance(Flaw.MESH, rest, rounds, open_, deviation)))
    return found


def _solid(mesh: Mesh, rows: Indices) -> Shape | None:
    """None if these triangles enclose nothing."""
    if len(rows) < 4:
        return None
    own, shape = mesh.part(rows), OCC.Shape()
    points = [App.Vector(*point) for point in own.points.tolist()]
    shape.makeShapeFromMesh((points, list(map(tuple, own.corners.tolist()))), 1e-6, True)
    if _is_flat_sided(own.triangles):
        shape = shape.copy().removeSplitter()
    solid = OCC.makeSolid(shape.Shells[0] if len(shape.Shells) == 1 else OCC.makeShell(shape.Faces))
    return outward(solid) if abs(solid.Volume) > 1e-9 * solid.Area**1.5 else None


def _is_flat_sided(triangles: Reals) -> bool:
    """Whether so many triangles share their planes that joining them is worth its time."""
    normals = normals_of(triangles)
    normals /= np.linalg.norm(normals, axis=1, keepdims=True) + 1e-300
    return len(np.unique(normals.round(5), axis=0)) < 0.4 * len(normals)


def _around(solid: Shape, others: list[Found]) -> int | None:
    """The number of the one that it lies wholly inside."""
    vertexes = solid.Vertexes
    points = [vertex.Point for vertex in vertexes[:: max(1, len(vertexes) // 12)]]
    for count, (other, _) in enumerate(others):
        if other.BoundBox.isInside(solid.BoundBox) and all(
            other.isInside(point, 1e-6, False) for point in points
        ):
            return count
    return None
