"""What a pick in the tree or the 3D view stands for: a place, parts, an axis."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import FreeCAD as App
import numpy as np
import Part as OCC

from ..common.errors import BalancerError
from ..core.arrays import Reals
from .geometry.measure import curve_of, surfaces
from .geometry.plane import turned
from .parts import Part
from .tree import Occurrence, follow
from .types import DocumentObject

# Each kind of datum line, with its direction in its own frame. The last is new in FreeCAD 1.1.
DATUM_LINES = {"App::Line": (1, 0, 0), "PartDesign::Line": (0, 0, 1), "Part::DatumLine": (0, 0, 1)}


class Pick(NamedTuple):
    """One selected item, in the form that FreeCAD's selection gives it."""

    root: DocumentObject
    subname: str = ""  # such as "Crank.Pad.Edge5"
    point: tuple[float, ...] | None = None

    @property
    def element(self) -> str:
        return self.subname.rpartition(".")[2]


def place_of(pick: Pick, places: Sequence[Occurrence]) -> Occurrence:
    """The deepest place on the pick's path. A feature of a Body stands for the Body."""
    owners = [pick.root, *(o for o in pick.root.InList if o.isDerivedFrom("PartDesign::Body"))]
    starts = [place for obj in owners for place in places if place.obj is obj]
    starts.sort(key=lambda start: start.key != start.obj.Name)  # itself, before a link's copy
    place = follow(starts[0], pick.subname, places) if starts else None
    if place is None:
        named = pick.root.getSubObject(pick.subname, retType=1) or pick.root
        raise BalancerError.because(
            "not-a-part", "'{}' is not a part. Select a solid.", named.Label
        )
    return place


def pick_of(datum: DocumentObject) -> Pick:
    """The pick of a datum, through the coordinate system and the containers that place it."""
    root, path = datum, ""
    while owner := _owner(root):
        root, path = owner, f"{root.Name}.{path}"
    return Pick(root, path)


def _owner(obj: DocumentObject) -> DocumentObject | None:
    systems = (user for user in obj.InList if obj in getattr(user, "OriginFeatures", ()))
    holders = (user for user in obj.InList if getattr(user, "Origin", None) is obj)
    return next(systems, None) or next(holders, None) or obj.getParentGeoFeatureGroup()


def parts_of(pick: Pick, places: Sequence[Occurrence], parts: Sequence[Part]) -> list[Part]:
    place = place_of(pick, places)
    keys = {other.key for other in places if other.is_in(place)}
    found = [p for p in parts if p.anchor.key in keys or p.place.key in keys]
    if pick.point and pick.element and len(found) > 1:  # one solid of a compound
        vertex = OCC.Vertex(App.Vector(*pick.point))
        return [min(found, key=lambda part: part.shape.distToShape(vertex)[0])]
    return found


def point_of(pick: Pick) -> tuple[float, ...] | None:
    """A vertex, or the middle of a pick that has an axis."""
    if pick.element.startswith("Vertex"):
        return tuple(OCC.getShape(pick.root, pick.subname, needSubElement=True).Point)
    axis = axis_of(pick)
    return tuple(axis[0].tolist()) if axis else None


def axis_of(pick: Pick) -> tuple[Reals, Reals] | None:
    """A point and the direction of a round face, a circle, a straight edge or a datum line."""
    obj = pick.root.getSubObject(pick.subname, retType=1)
    if obj is not None and obj.TypeId in DATUM_LINES:
        frame = pick.root.getSubObject(pick.subname, retType=3)
        return np.array(frame.Base), turned(frame, DATUM_LINES[obj.TypeId])
    shape = OCC.getShape(pick.root, pick.subname, needSubElement=True)
    if shape.isNull() or shape.ShapeType not in ("Edge", "Face"):
        return None
    on_face = (surface for _, surface in surfaces(shape))
    geometry = curve_of(shape) if shape.ShapeType == "Edge" else next(on_face, None)
    middle = np.array(shape.CenterOfMass)
    if isinstance(geometry, OCC.Line):
        return middle, np.array(geometry.Direction)
    if isinstance(geometry, OCC.Circle | OCC.Cylinder | OCC.Cone | OCC.Toroid):
        centre, direction = np.array(geometry.Center), np.array(geometry.Axis)
        return centre + direction * ((middle - centre) @ direction), direction
    return None
