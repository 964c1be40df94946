"""Primitive solids. A point of the plane is x + iy, and z runs along the pivots."""

import cmath
import math
from collections.abc import Sequence

import FreeCAD as App
import Part

from balancer_wb.host.types import Shape

Span = tuple[float, float]


def vector(point: complex, z: float = 0.0) -> App.Vector:
    return App.Vector(float(point.real), float(point.imag), float(z))


def unit(way: complex) -> complex:
    return way / abs(way)


def heading(degrees: float) -> complex:
    return cmath.rect(1, math.radians(degrees))


def disc(at: complex, radius: float, span: Span) -> Shape:
    low, high = sorted(span)
    return Part.makeCylinder(radius, high - low, vector(at, low))


def round_bar(start: complex, end: complex, radius: float, z: float) -> Shape:
    """A cylinder that lies in the plane."""
    return Part.makeCylinder(radius, abs(end - start), vector(start, z), vector(end - start))


def prism(corners: Sequence[complex], span: Span) -> Shape:
    outline = Part.makePolygon([vector(corner, span[0]) for corner in (*corners, corners[0])])
    return Part.Face(outline).extrude(vector(0, span[1] - span[0]))


def bar(start: complex, end: complex, width: float, span: Span) -> Shape:
    side = 0.5j * width * unit(end - start)
    return prism([start - side, end - side, end + side, start + side], span)


def box(xs: Span, ys: Span, span: Span) -> Shape:
    (x, right), (y, top), (z, front) = sorted(xs), sorted(ys), sorted(span)
    return Part.makeBox(right - x, top - y, front - z, App.Vector(x, y, z))


def hexagon(at: complex, radius: float, span: Span) -> Shape:
    return prism([at + radius * heading(60 * count) for count in range(6)], span)


def rounded(corners: Sequence[complex], radius: float, span: Span) -> Shape:
    """All that is within `radius` of a line or a triangle."""
    if len(corners) == 3 and ((corners[2] - corners[0]) / (corners[1] - corners[0])).imag < 0:
        corners = corners[::-1]
    edges = []
    for count, here in enumerate(corners):
        following = corners[(count + 1) % len(corners)]
        come, go = unit(here - corners[count - 1]), unit(following - here)
        arc = [
            vector(here + radius * way, span[0]) for way in (-1j * come, unit(come - go), -1j * go)
        ]
        line = Part.makeLine(arc[-1], vector(following - 1j * radius * go, span[0]))
        edges += [Part.Arc(*arc).toShape(), line]
    return Part.Face(Part.Wire(edges)).extrude(vector(0, span[1] - span[0]))
