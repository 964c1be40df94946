"""The solid of a counterweight: a profile between two axial positions, perhaps on a collar."""

from __future__ import annotations

import cmath
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import FreeCAD as App
import numpy as np
import Part as OCC

from ...core.arrays import Vectors
from ...core.geometry.profile import Edge, Moments, Profile, RequiredMoment
from ...shapes.ring import RING
from ..geometry.measure import measure
from ..geometry.plane import Plane
from ..types import Shape


@dataclass(frozen=True)
class Plate:
    """An extruded profile, in the plane's coordinates in mm."""

    pivot: complex
    profile: Profile
    low: float
    high: float
    collar: tuple[float, float] | None = None  # the axial span of a longer hub

    @property
    def thickness(self) -> float:
        return self.high - self.low

    @property
    def reach(self) -> float:
        """The greatest distance from the pivot."""
        return max(self.profile.centre + self.profile.radius, self.profile.hub)

    @cached_property
    def rim(self) -> Vectors:
        return self.pivot + self.profile.points(0.02)

    @property
    def layers(self) -> list[Plate]:
        """The plate and its collar, each with one outline throughout."""
        if self.collar is None:
            return [self]
        ring = replace(self.profile, shape=RING, radius=self.profile.hub)
        return [replace(self, collar=None), Plate(self.pivot, ring, *self.collar)]

    def moments(self) -> Moments:
        """The moments of its volume without cut-outs."""
        found = [(layer.thickness, layer.profile.moments()) for layer in self.layers]
        size, first, polar = np.sum([t * np.array(each) for t, each in found], axis=0).tolist()
        return Moments(size.real, first, polar.real)

    def blank(self, plane: Plane) -> Shape:
        """Its shape in the world, without cut-outs."""
        if self.collar is None and self.profile.has_hub:
            return self._prism(plane, self.profile.holes)  # which lie within its rim
        first, *others = (layer._prism(plane, []) for layer in self.layers)
        shape = first.fuse(others).removeSplitter() if others else first
        low, high = min(p.low for p in self.layers) - 1, max(p.high for p in self.layers) + 1
        holes = self.profile.holes
        drills = [cylinder(plane, self.pivot + at, radius, low, high - low) for at, radius in holes]
        return shape.cut(drills) if drills else shape

    def solid(self, plane: Plane, cut_outs: Sequence[Shape]) -> Shape | None:
        """Its solid with these cut-outs. If they split it, only the largest piece is kept."""
        shape = self.blank(plane)
        for cut_out in cut_outs:
            if shape.Solids:
                shape = shape.cut(cut_out)
        return max(shape.Solids, key=lambda solid: solid.Volume, default=None)

    def estimated(self, required: RequiredMoment, volume: float) -> Plate | None:
        """The plate sized for the required first moment (mm⁴), if nothing cuts into it."""
        rest = sum(layer.moments().size for layer in self.layers[1:])
        flat = RequiredMoment(required.of(rest) / self.thickness, required.per_size)
        area = (volume - rest) / self.thickness if volume else 0.0
        profile = self.profile.sized(flat, area) if not volume or area > 0 else None
        return replace(self, profile=profile) if profile else None

    def sized(
        self, required: RequiredMoment, volume: float, plane: Plane, cut_outs: Sequence[Shape]
    ) -> Plate | None:
        """The plate whose real solid has the required first moment; None if no size gives it."""

        def measured(profile: Profile) -> Moments:
            solid = replace(self, profile=profile).solid(plane, cut_outs)
            if solid is None:
                return Moments(0.0, 0j)
            found = measure([solid], quick=True)
            return Moments(found.size, found.size * (plane.point(found.centre) - self.pivot))

        profile = self.profile.sized(required, volume, measured)
        return replace(self, profile=profile) if profile else None

    def _prism(self, plane: Plane, holes: Sequence[tuple[complex, float]]) -> Shape:
        def at(point: complex) -> Shape:
            return App.Vector(*plane.world(self.pivot + point, self.low))

        def drawn(edge: Edge) -> Shape:
            if edge.start == edge.end:
                radius = abs(edge.start - edge.centre)
                return OCC.makeCircle(radius, at(edge.centre), App.Vector(*plane.normal))
            if not edge.turn:
                return OCC.makeLine(at(edge.start), at(edge.end))
            middle = complex(edge.at(np.array(0.5)))
            return OCC.Arc(at(edge.start), at(middle), at(edge.end)).toShape()

        wires = [OCC.Wire([drawn(edge) for edge in self.profile.rim()])]
        wires += [OCC.Wire(drawn(Edge(c + radius, c + radius, c))) for c, radius in holes]
        face = (
            OCC.makeFace(wires, "Part::FaceMakerBullseye").Faces[0] if holes else OCC.Face(wires[0])
        )
        return face.extrude(App.Vector(*(self.thickness * plane.normal)))


def cylinder(plane: Plane, centre: complex, radius: float, low: float, length: float) -> Shape:
    base, axis = App.Vector(*plane.world(centre, low)), App.Vector(*plane.normal)
    return OCC.makeCylinder(radius, length, base, axis)


def outline(solid: Shape, plane: Plane, pivot: complex, angle: float) -> tuple[Shape, bool]:
    """A weight's section at its centre of mass, and whether the weight has it throughout.

    The section lies in XY, seen from the top, with the pivot at 0 and the link's `angle` along X.
    """
    positions = [plane.axial_position(np.array(vertex.Point)) for vertex in solid.Vertexes]
    x, y = (App.Vector(*plane.world(cmath.rect(1, angle) * axis, 0)) for axis in (1, 1j))
    origin = App.Vector(
        *plane.world(pivot, plane.axial_position(measure(solid.Solids, quick=True).centre))
    )
    frame = App.Placement(origin, App.Rotation(x, y, x.cross(y), "ZXY"))
    flat = solid.copy()
    flat.transformShape(frame.inverse().toMatrix(), True)
    wires = flat.slice(App.Vector(0, 0, 1), 0)
    area = OCC.makeFace(wires, "Part::FaceMakerBullseye").Area
    return OCC.makeCompound(wires), abs(area * np.ptp(positions) / solid.Volume - 1) < 1e-6
