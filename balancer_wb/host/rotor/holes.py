"""Blind holes in a rotor: along its axis from a flat face, or towards its axis from the rim."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import FreeCAD as App
import numpy as np
import Part as OCC

from ...common.messages import Message, tr
from ...core.rotor.unbalance import Unbalance
from ..geometry.measure import Volume, measure, split_at_knots
from ..geometry.plane import MM
from ..parts import Part, overlap
from ..types import Shape
from .arrangements import NoFitError, PlaneSpec, Sized
from .geometry import SIZES, Face, RotorGeometry, footprint

MOST_HOLES = 12
_SLENDER = 2.5  # the greatest depth of a proposed hole, in diameters


class Drill(NamedTuple):
    """A drill. Given only a depth, its diameter is solved for; else its depth, up to that given."""

    diameter: float
    depth: float
    point: float  # the angle of its tip in degrees; 0 or 180 is flat

    def tip(self, diameter: float) -> float:
        return (
            diameter / 2 / math.tan(math.radians(self.point) / 2) if 0 < self.point < 180 else 0.0
        )


@dataclass(frozen=True)
class HolePattern:
    geometry: RotorGeometry
    spec: PlaneSpec
    drill: Drill
    density: float  # an estimate, until the holes are cut
    face: Face | None  # None for radial holes
    count: int
    spread: float  # times the least distance between two of them
    deepest: float  # of a proposed depth, so that holes from two faces stay apart

    def sized(self, required: complex) -> list[Sized]:
        if self.spec.angles:
            return [hole for amount in self.spec.amounts(-required) for hole in self._row(amount)]
        return self._row(-required)

    def screen(self, pieces: Sequence[Sized]) -> None:
        for hole in pieces:
            (sag, room), wall, radial = (
                self._material_depths(hole),
                _wall(hole.diameter),
                self.face is None,
            )
            depth = hole.length + self.drill.tip(hole.diameter)
            if depth > room - wall:
                raise NoFitError(tr("they would break through {:.4g mm} of material", room))
            if not self.drill.depth and depth > min(self.deepest, (0.6 if radial else 0.85) * room):
                raise NoFitError(tr("they would be too deep for {:.4g mm} of material", room))
            if hole.length < 0.5 * sag:
                raise NoFitError(tr("they would only graze the rim"))

    def solid(self, piece: Sized) -> Shape:
        """The drill's body, which starts a little outside."""
        lead = 0.0 if self.face else 0.7 * piece.diameter
        return self._bore(piece, -lead, 0.0)

    def effect(self, pieces: Sequence[Sized]) -> Unbalance:
        cuttings = (each for piece in pieces for each in removed(self.geometry, self.solid(piece)))
        return sum((self.geometry.axis.unbalance(*each) for each in cuttings), Unbalance()) * -1

    def confirm(
        self, pieces: Sequence[Sized], others: Sequence[Shape], label: str
    ) -> list[Message]:
        for count, hole in enumerate(pieces):
            wall = 0.9 * _wall(hole.diameter)
            sag = 0.0 if self.face else 0.15 + 1.1 * self._material_depths(hole)[0]
            shell = self._bore(replace(hole, length=max(hole.length, sag)), sag, wall)
            if (
                sum(overlap(shell, part.shape) for part in self.geometry.near(shell))
                < 0.9999 * shell.Volume
            ):
                raise NoFitError(tr("they would break through, or into another hole"))
            if any(
                overlap(shell, other) > 1e-9
                for other in (*map(self.solid, pieces[:count]), *others)
            ):
                raise NoFitError(tr("they would run into each other"))
        return []

    def _material_depths(self, hole: Sized) -> tuple[float, float]:
        """The depths below the hole's mouth at which the material all round it starts and ends."""
        reach, radius = hole.diameter / 2 + _wall(hole.diameter), abs(hole.centre)
        points = footprint(hole.centre if self.face else 1j * hole.position, reach)
        spans = self.geometry.filled(
            points, len(points), None if self.face else hole.centre / radius
        )
        sign, mouth = (self.face.sign, hole.position) if self.face else (1, radius)
        for span in spans:
            sag, room = (sign * (mouth - span[end]) for end in (sign > 0, sign < 0))
            if abs(sag) < (1e-3 if self.face else reach):  # a rim falls away beside the hole
                return (0.0, room) if self.face else (max(sag, 0.0), min(room, radius))
        raise NoFitError(
            tr("they would find no material, or break out at the side"), misses_material=True
        )

    def _row(self, amount: complex) -> list[Sized]:
        """A row of equal holes that removes this mass-radius, symmetric about its direction."""
        moment, direction = abs(amount) / self.density / MM**4, amount / abs(amount)
        radius = self.spec.radius if self.face else self._rim(direction)
        steps, pitch = np.arange(self.count) - (self.count - 1) / 2, 0.0
        for _ in range(60):
            diameter, depth = self._size(moment / np.cos(steps * pitch).sum(), radius)
            apart = self.spread * (diameter + 1.5 * _wall(diameter))
            narrowest = radius if self.face else radius - depth - self.drill.tip(diameter)
            old, pitch = (
                pitch,
                2
                * (
                    math.asin(min(apart / 2 / radius, 1))
                    if self.face
                    else math.atan2(apart / 2, narrowest)
                ),
            )
            if (self.count - 1) * pitch > 2.6:
                raise NoFitError(tr("side by side, they would reach too far round"))
            if self.count == 1 or abs(pitch - old) < 1e-13:
                break
        found, lever = [], self.face.sign * depth / 2 if self.face else 0.0
        position = self.face.position if self.face else self.spec.position
        for step in steps.tolist():
            way = direction * cmath.rect(1, step * pitch)
            mouth = radius if self.face or not step else self._rim(way)
            effect = Unbalance.at(-amount / self.count, (position - lever) * MM)
            found.append(
                Sized(
                    "axial hole" if self.face else "radial hole",
                    mouth * way,
                    position,
                    diameter,
                    depth,
                    effect,
                )
            )
        return found

    def _size(self, moment: float, radius: float) -> tuple[float, float]:
        """Diameter and depth of one hole with this first moment, in mm⁴."""
        drill, area = self.drill, math.pi / 4
        if not drill.diameter:
            arm = radius if self.face else radius - drill.depth / 2
            if arm <= radius / 2:
                raise NoFitError(tr("they would reach the axis"))
            diameter = math.sqrt(moment / (area * arm * drill.depth))
            return math.sqrt(
                moment / (area * arm * (drill.depth + drill.tip(diameter) / 3))
            ), drill.depth
        depth = moment / (area * drill.diameter**2 * radius)
        if not self.face:
            if 2 * depth >= radius:
                raise NoFitError(tr("they would reach the axis"))
            depth = (
                radius - math.sqrt(radius * (radius - 2 * depth)) + drill.diameter**2 / 32 / radius
            )
        depth -= drill.tip(drill.diameter) / 3
        if depth < 1e-3:
            raise NoFitError(tr("so wide a drill would remove too much"))
        if depth > (drill.depth or math.inf):
            raise NoFitError(tr("they would be deeper than {:.4g mm}", drill.depth))
        return drill.diameter, depth

    def _rim(self, direction: complex) -> float:
        spans = self.geometry.filled(np.array([1j * self.spec.position]), direction=direction)
        if not spans or spans[-1][1] < 0.1:
            raise NoFitError(tr("they would find no material"), misses_material=True)
        return self.geometry.surface_radius(direction, self.spec.position, spans[-1][1])

    def _bore(self, hole: Sized, start: float, margin: float) -> Shape:
        radius, way = hole.diameter / 2 + margin, hole.centre / abs(hole.centre)
        inward = (
            App.Vector(0, 0, -self.face.sign) if self.face else App.Vector(-way.real, -way.imag, 0)
        )
        across = App.Vector(way.real, way.imag, 0) if self.face else App.Vector(0, 0, 1)
        mouth, end = (
            App.Vector(hole.centre.real, hole.centre.imag, hole.position),
            hole.length + margin,
        )
        corners = [
            (0, start),
            (radius, start),
            (radius, end),
            (0, end + self.drill.tip(hole.diameter)),
            (0, start),
        ]
        section = OCC.Face(OCC.makePolygon([mouth + across * r + inward * d for r, d in corners]))
        return self.geometry.placed(section.revolve(mouth, inward, 360).Solids[0])


def removed(geometry: RotorGeometry, tool: Shape) -> list[tuple[Volume, float]]:
    """The volume that a tool cuts out of each part, with that part's density."""
    cuttings = {part: tool.common(part.shape).Solids for part in geometry.near(tool)}
    return [
        (measure(list(map(split_at_knots, solids)), quick=True), geometry.densities[part])
        for part, solids in cuttings.items()
        if solids
    ]


def drilled(geometry: RotorGeometry, tools: Sequence[Shape]) -> dict[Part, list[Shape]]:
    """The solids that are left of each part that these tools touch."""
    found = {}
    for part in dict.fromkeys(part for tool in tools for part in geometry.near(tool)):
        solids = [left for solid in part.solids for left in solid.cut(list(tools)).Solids]
        if sum(len(solid.Faces) for solid in solids) != len(part.shape.Faces):
            found[part] = [split_at_knots(solid, _edges_at(solid, tools)) for solid in solids]
    return found


def hole_arrangements(
    geometry: RotorGeometry,
    spec: PlaneSpec,
    required: complex,
    kind: str,
    drill: Drill,
    deepest: float,
) -> Iterator[HolePattern]:
    """The patterns to try, fewest holes first. `kind` is "axial", "radial" or "automatic"."""
    faces = [face for face in geometry.faces if face.radius > spec.radius]
    gap = min((abs(face.position - spec.position) for face in faces), default=math.inf)
    is_inside = (
        geometry.extent[0] < spec.position < geometry.extent[1] and gap > 0.01 * geometry.radius
    )
    if kind == "radial" or (kind == "automatic" and is_inside and not spec.radius):
        faces_tried: Sequence[Face | None] = [None]
    else:
        near = (
            face
            for face in faces
            if abs(face.position - spec.position) < gap + 0.25 * geometry.radius
        )
        faces_tried = [
            *sorted(
                near, key=lambda face: (round(abs(face.position - spec.position), 3), -face.radius)
            )
        ][:4]
    density = geometry.densities[
        max(geometry.densities, key=lambda part: part.bulk.inertia.trace())
    ]
    for face in faces_tried:
        outer = face.radius if face else 0.0
        radii = (
            [spec.radius]
            if spec.radius or not face
            else list(dict.fromkeys(float(f"{0.94 * 0.94**n * outer:.2g}") for n in range(20)))
        )
        for count in range(1, 2 if spec.angles else MOST_HOLES + 1):
            for spread in (1.0, 2.0, 3.5)[: 3 if count > 1 else 1]:
                for radius in radii:
                    arrangement = HolePattern(
                        geometry,
                        spec._replace(radius=radius),
                        drill,
                        density,
                        face,
                        count,
                        spread,
                        deepest if face else math.inf,
                    )
                    yield from (
                        [arrangement]
                        if drill.diameter or drill.depth
                        else _with_drills(arrangement, required)
                    )


def _with_drills(arrangement: HolePattern, required: complex) -> Iterator[HolePattern]:
    """The pattern with each preferred drill size whose holes are neither deep nor spot faces."""
    moment = abs(required) / arrangement.density / MM**4 / arrangement.count
    volume = (
        moment / (arrangement.spec.radius or 0.7 * arrangement.geometry.radius)
        if arrangement.face
        else moment / (0.6 * arrangement.geometry.radius)
    )
    least = (volume / (_SLENDER * math.pi / 4)) ** (1 / 3)
    for size in [size for size in SIZES if least <= size < 0.8 * arrangement.geometry.radius][:6]:
        yield replace(arrangement, drill=arrangement.drill._replace(diameter=size))


def _edges_at(solid: Shape, tools: Sequence[Shape]) -> list[Shape]:
    boxes = [tool.BoundBox for tool in tools]
    return [
        edge for edge in solid.Edges if any(box.isInside(edge.BoundBox.Center) for box in boxes)
    ]


def _wall(diameter: float) -> float:
    """The least material that is left around a hole."""
    return min(max(0.15 * diameter, 0.3), 3.0)
