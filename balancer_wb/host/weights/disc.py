"""The solid of a counterweight: a disc tangent to its pivot, with a hub and a bore."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import FreeCAD as App
import numpy as np
import Part as OCC

from ...core.disc import ideal_centre, real_centre
from ..measure import measure
from ..plane import Plane
from ..types import Shape


@dataclass(frozen=True)
class Disc:
    """In the plane, in mm. `centre` is measured from the pivot, so its size is the radius."""

    pivot: complex
    centre: complex
    low: float
    high: float
    bore: float  # radius
    hub: float  # radius; 0 where the link itself is the hub

    def blank(self, plane: Plane) -> Shape:
        """In the world, without cut-outs."""
        height = self.high - self.low
        shape = OCC.Face(self._outline(plane)).extrude(App.Vector(*(height * plane.normal)))
        if self.bore:
            shape = shape.cut(cylinder(plane, self.pivot, self.bore, self.low - 1, height + 2))
        return shape

    def solid(self, plane: Plane, cut_outs: Sequence[Shape]) -> Shape | None:
        """Where the cut-outs part it, only the largest piece is kept."""
        shape = self.blank(plane)
        for cut_out in cut_outs:
            if shape.Solids:
                shape = shape.cut(cut_out)
        return max(shape.Solids, key=lambda solid: solid.Volume, default=None)

    def ideal(self, moment: complex) -> Disc:
        """As if it were a plain disc whose volume has this first moment, in mm⁴."""
        return replace(self, centre=ideal_centre(moment, self.high - self.low))

    def sized(self, moment: complex, plane: Plane, cut_outs: Sequence[Shape]) -> Disc | None:
        """With this first moment in its real solid, or None if no size gives it."""

        def first_moment(centre: complex) -> complex:
            solid = replace(self, centre=centre).solid(plane, cut_outs)
            if solid is None:
                return 0j
            volume = measure([solid], quick=True)
            return volume.size * (plane.point(volume.centre) - self.pivot)

        centre = real_centre(moment, self.ideal(moment).centre, first_moment)
        return None if centre is None else replace(self, centre=centre)

    def _outline(self, plane: Plane) -> Shape:
        """Of disc and hub, drawn as two arcs: fused cylinders would leave the faces in pieces."""

        def at(point: complex) -> Shape:
            return App.Vector(*plane.world(self.pivot + point, self.low))

        radius, normal = abs(self.centre), App.Vector(*plane.normal)
        if not self.hub:
            return OCC.Wire(OCC.makeCircle(radius, at(self.centre), normal))
        if 2 * radius <= self.hub + 1e-4:
            return OCC.Wire(OCC.makeCircle(self.hub, at(0), normal))
        ahead, half = self.hub * self.centre / radius, math.acos(self.hub / (2 * radius))
        left, right = (at(ahead * cmath.rect(1, angle)) for angle in (half, -half))
        arcs = OCC.Arc(right, at(2 * self.centre), left), OCC.Arc(left, at(-ahead), right)
        return OCC.Wire([arc.toShape() for arc in arcs])


def cylinder(plane: Plane, centre: complex, radius: float, low: float, height: float) -> Shape:
    base, axis = App.Vector(*plane.world(centre, low)), App.Vector(*plane.normal)
    return OCC.makeCylinder(radius, height, base, axis)


def outline(solid: Shape, plane: Plane, pivot: complex, angle: float) -> tuple[Shape, bool]:
    """A weight's section at half its thickness, and whether the weight has it throughout.

    The section lies in XY, seen from the top, with the pivot at 0 and the link's `angle` along X.
    """
    heights = [plane.height(np.array(vertex.Point)) for vertex in solid.Vertexes]
    low, high = min(heights), max(heights)
    x, y = (App.Vector(*plane.world(cmath.rect(1, angle) * axis, 0)) for axis in (1, 1j))
    origin = App.Vector(*plane.world(pivot, (low + high) / 2))
    frame = App.Placement(origin, App.Rotation(x, y, x.cross(y), "ZXY"))
    flat = solid.copy()
    flat.transformShape(frame.inverse().toMatrix(), True)
    wires = flat.slice(App.Vector(0, 0, 1), 0)
    area = OCC.makeFace(wires, "Part::FaceMakerBullseye").Area
    return OCC.makeCompound(wires), abs(area * (high - low) / solid.Volume - 1) < 1e-6
