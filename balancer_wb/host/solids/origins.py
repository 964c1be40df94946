"""A solid that is made from others has their material, unless it has its own."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

import numpy as np
import Part as OCC

from ..cards import has_card, shape_material
from ..part_settings import stored_setting
from ..tree import is_link, target_of
from ..types import DocumentObject, Placement, Shape

_MADE_FROM = ("Base", "BaseFeature", "Faces", "Links", "Objects", "Shapes", "Source")
_IN_PLACE = ("Part::Boolean", "Part::MultiFuse", "Part::FilletBase", "Part::Refine")
_COPIES = ("Part::Mirroring", "Part::Compound", "Part::Offset", "Part::Thickness", "Part::Scale")


def material_owners(
    obj: DocumentObject, is_set: Callable[[DocumentObject], object] = stored_setting
) -> list[DocumentObject]:
    """For each way back to what it is made from, the first object with a material, or the last."""
    found, due, seen = [], [obj], {obj}
    for each in due:
        sources = _sources(each)
        is_owner = is_set(each) or not sources or _has_own_card(each, sources)
        found += [each] if is_owner else []
        # The material of a Body is that of its own features, and not of the Bodies fused to it.
        further = [] if is_set(each) else fused_bodies(each) + ([] if is_owner else sources)
        due += [source for source in further if source not in seen]
        seen.update(further)
    return found


def fused_bodies(obj: DocumentObject) -> list[DocumentObject]:
    """The Bodies with a material of their own that are fused into this Body."""
    features = obj.Group if obj.isDerivedFrom("PartDesign::Body") else ()
    fusions = (f for f in features if f.TypeId == "PartDesign::Boolean" and f.Type == "Fuse")
    return [body for fusion in fusions for body in fusion.Group if has_material(body)]


def fused_operands(
    obj: DocumentObject, frame: Placement
) -> Iterator[tuple[DocumentObject, Placement]]:
    """The solids of one material each that it is fused from, and what places their shapes.

    `frame` places the object's own shape. An object that cannot be taken apart stands for itself.
    """
    if is_mixed(obj) and any(map(obj.isDerivedFrom, _IN_PLACE)):
        for source in _sources(obj):
            yield from fused_operands(source, frame * obj.Placement)
    else:
        yield obj, frame


def congruent_owners(obj: DocumentObject, solids: Sequence[Shape]) -> list[DocumentObject]:
    """For each solid, the object that it is a copy of, as in an array of a compound.

    Empty unless each solid has the volume and area of solids of just one material.
    """
    known = [
        (owner, (abs(solid.Volume), solid.Area))
        for owner in material_owners(obj)
        for solid in OCC.getShape(owner).Solids
    ]
    found = []
    for sizes in ((solid.Volume, solid.Area) for solid in solids):
        owners = [owner for owner, own in known if np.allclose(own, sizes, 1e-7, 0)]
        if len({mark for owner in owners for mark in _marks(owner)}) != 1:
            return []
        found.append(owners[0])
    return found


def outdated_card(obj: DocumentObject) -> tuple[str, DocumentObject] | None:
    """Its FreeCAD material and its source, if that has another one.

    FreeCAD copies a material to such an object once, and does not follow a later change.
    """
    own, is_copied = shape_material(obj), any(map(obj.isDerivedFrom, (*_IN_PLACE, *_COPIES)))
    sources = _sources(obj) if own and is_copied and not stored_setting(obj) else []
    if own and sources and own not in map(shape_material, sources) and has_material(sources[0]):
        return own[0], sources[0]
    return None


def has_material(obj: DocumentObject) -> bool:
    return _marks(obj) != {()}


def differ(first: DocumentObject, second: DocumentObject) -> bool:
    """Whether the first has a material, and the second has not the same."""
    return has_material(first) and _marks(first) != _marks(second)


def is_mixed(obj: DocumentObject) -> bool:
    return len(_marks(obj)) > 1


def _marks(obj: DocumentObject) -> set[tuple[object, ...]]:
    """Something to tell each of its materials by, without working out densities."""
    return {
        tuple(
            filter(None, (stored_setting(owner), shape_material(owner), has_card(owner) and owner))
        )
        for owner in material_owners(obj)
    }


def _has_own_card(obj: DocumentObject, sources: list[DocumentObject]) -> bool:
    """Whether its material is its own: FreeCAD copies that of a boolean's first operand."""
    own = shape_material(obj)
    is_named = any(map(has_card, filter(None, (obj, getattr(obj, "Tip", None)))))
    return is_named or bool(own and own not in map(shape_material, sources))


def _sources(obj: DocumentObject) -> list[DocumentObject]:
    """The solids whose material it consists of. A tool that only cuts is not among them."""
    if is_link(obj):
        named = [target_of(obj)]
    elif obj.isDerivedFrom("PartDesign::Body"):
        clones = (f.BaseFeature for f in obj.Group if f.TypeId == "PartDesign::FeatureBase")
        # A clone of one of its own features would lead back to the Body.
        named = [next((b for b in (obj.BaseFeature, *clones) if b and b not in obj.Group), None)]
    elif obj.isDerivedFrom("PartDesign::Feature"):
        named = [obj.getParentGeoFeatureGroup()]
    elif obj.isDerivedFrom("Part::Feature"):
        adds = (
            obj.TypeId in ("Part::Fuse", "Part::Common")
            or "Embed" in type(getattr(obj, "Proxy", None)).__name__
        )
        names = (*_MADE_FROM, *["Tool"] * adds, *["Support"] * ("Binder" in obj.TypeId))
        named = [
            e for name in names if name in obj.PropertiesList for e in _objects(getattr(obj, name))
        ]
    else:
        named = list(getattr(obj, "Group", ()))
    found = [each for each in dict.fromkeys(named) if each and _is_solid(each)]
    if obj.TypeId in ("Part::Common", "Part::MultiCommon"):  # one without a material only trims
        return list(filter(has_material, found)) or found
    return found


def _objects(value: object) -> Iterator[DocumentObject]:
    """The objects in a link property of any kind."""
    if isinstance(value, list | tuple):
        for each in value:
            yield from _objects(each)
    elif hasattr(value, "Document"):
        yield value


def _is_solid(obj: DocumentObject) -> bool:
    shape = OCC.getShape(obj)
    return not shape.isNull() and bool(shape.countElement("Solid"))
