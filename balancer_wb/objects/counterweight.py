"""A counterweight: a solid that the study sizes for its link, and that stays on it."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields, replace
from typing import Any, ClassVar

import FreeCAD as App
import Part as OCC

from ..common.errors import BalancerError, require_positive
from ..common.materials import DENSITIES, material_name
from ..common.messages import tr
from ..host.cards import shape_material
from ..host.geometry.plane import MM, placed
from ..host.naming import parts_keyed
from ..host.part_settings import MassSetting
from ..host.parts import Part
from ..host.recognition.assembly import moving_unit
from ..host.recognition.model import Model
from ..host.tree import Occurrence
from ..host.types import Document, DocumentObject
from ..host.weights.design import CUSTOM, Design, Role, Side
from ..planning.linkage.weight import Axle, Outcome, Weight
from ..shapes import ALL_SHAPES, SHAPES
from .piece import Piece
from .stored import HIDDEN, OUTPUT, READ_ONLY, Properties, property_of
from .views import WEIGHT_LOOK, show

_SETTINGS = {
    "Thickness": ("Length", "Of the plate and its hub"),
    "Material": ("Enumeration", "Sets the density"),
    "Density": ("Float", "In kg/m³"),
    "Side": ("Enumeration", "On a face of the link, in its own level, or on its shaft"),
    "HubWall": ("Length", "The hub's radius less the bore's"),
    "Form": ("Enumeration", "A tangent disc, a disc on an arm, a sector or a segment"),
    "ArmRadius": ("Length", "From the pivot to the centre of a disc on an arm"),
    "GivenMass": ("Float", "Of a disc on an arm, in kg. Above 0, it decides the arm's radius"),
    "Opening": ("Angle", "Of a sector or a segment"),
    "BoltCount": ("Integer", "Of the holes around the bore"),
    "BoltDiameter": ("Length", "Of those holes. 0 chooses one"),
    "BoltCircle": ("Length", "The diameter on which they lie. 0 chooses the smallest"),
    "MaxThickness": ("Length", "Where the goal chooses the thickness. 0 for no limit"),
    "MaxRadius": ("Length", "From the pivot to its furthest point. 0 for no limit"),
}
_LINKS = {"Study": ("LinkGlobal", "The study that reads the linkage")}
_MOUNT = {
    "LinkPart": ("String", "The key of a part of the link that carries it, or a declared link"),
    "Anchor": ("String", "The path of the object whose placement the weight shares"),
    "Role": ("String", "What it is for"),
    "Ratio": ("Float", "Of its speed to its link's, if it turns on an axle of the frame"),
    "Axis": ("Vector", "A point of that axle, in its own frame"),
}
_RESULTS = {
    "Diameter": ("Length", "Of the disc, or of the circle of a sector or a segment"),
    "Distance": ("Length", "From the pivot to the disc's centre"),
    "ArmWidth": ("Length", "0 without an arm"),
    "BoreDiameter": ("Length", "For the pin"),
    "HubDiameter": ("Length", "0 where the link itself is the hub"),
    "HoleDiameter": ("Length", "Of the bolt holes"),
    "HoleCircle": ("Length", "The diameter on which the bolt holes lie"),
    "Mass": ("Float", "In kg"),
    "MassRadius": ("Float", "Mass times radius about the pivot, in kg m"),
    "Direction": ("Angle", "Of the centre of mass, from the line to the link's second pin"),
    "Seat": ("String", "The side that the weight is on"),
    "Level": ("Distance", "Of its bottom face, above the link's"),
    "StandOff": ("Length", "The length of the collar that raises it past other parts"),
    "HasCutOuts": ("Bool", "Whether it is shaped around its link or a pin"),
    "IsClear": ("Bool", "Whether it keeps the clearance through the whole motion"),
    "Warnings": ("StringList", "What the weight hits, if anything"),
    "Notes": ("StringList", "How near it comes to other parts"),
    "Problem": ("String", "Why the weight cannot be sized, if so"),
}
_OF_ANY_PIECE = {"Thickness", "Material", "Density"}
_RENAMED = {"shape": "Form", "bolt_holes": "BoltCount", "mass": "GivenMass"}
_NOT_STORED = ("label", "name", "kept")


class Counterweight(Piece):
    is_rotor, look = False, WEIGHT_LOOK

    properties = (
        Properties("Counterweight", _SETTINGS),
        Properties("Counterweight", _LINKS, HIDDEN),
        Properties("Counterweight", _MOUNT, HIDDEN | OUTPUT),
        Properties("Result", _RESULTS, READ_ONLY | OUTPUT),
    )
    defaults: ClassVar[Mapping[str, object]] = {
        "Density": Design.density,
        "Material": Design.material,
        "Side": Design.side.value,
        "Form": Design.shape.name,
        "Opening": Design.opening,
        "Role": Role.WEIGHT.value,
    }

    def __init__(self, obj: DocumentObject, role: Role = Role.WEIGHT) -> None:
        super().__init__(obj)
        if role is not Role.WEIGHT:
            obj.Role = role.value
            self.declare(obj)
            for name in _SETTINGS.keys() - _OF_ANY_PIECE:
                obj.setEditorMode(name, 2)  # hidden

    def choices(self, obj: DocumentObject) -> Mapping[str, Iterable[str]]:
        forms = SHAPES if obj.Role in ("", Role.WEIGHT.value) else ALL_SHAPES
        return {
            "Material": [*DENSITIES, CUSTOM],
            "Side": (side.value for side in Side if side not in (Side.BOTH, Side.AXLE)),
            "Form": forms,
        }

    def upgrade(self, obj: DocumentObject) -> None:
        if "Previous" in obj.PropertiesList:  # format 1, which had only tangent discs
            obj.removeProperty("Previous")
            obj.Distance = obj.Diameter / 2
            obj.IsClear = not any("NOT clear" in warning for warning in obj.Warnings)

    def onChanged(self, obj: DocumentObject, name: str) -> None:
        """Keep material and density in step, whichever is edited."""
        if "Restore" in obj.State or obj.Document.Restoring or obj.Document.Transacting:
            return
        if name == "Material" and obj.Material != CUSTOM:
            obj.Density = DENSITIES[obj.Material]
        elif name == "Density" and obj.Density != DENSITIES.get(obj.Material, obj.Density):
            obj.Material = CUSTOM
        elif name == "ShapeMaterial" and (card := shape_material(obj)):
            obj.Density = card[1] or DENSITIES.get(material_name(card[0]) or "", 0.0)

    def renew(self, obj: DocumentObject) -> None:
        for name in ("Thickness", "HubWall"):
            what = tr("The {} of '{}'", name, obj.Label)
            require_positive(getattr(obj, name).Value, what, "mm")
        model, weights = obj.Study.Proxy.sized(obj.Study)
        weight = next((weight for weight in weights if weight.design.name == obj.Name), None)
        if weight is None:
            raise BalancerError(
                tr(
                    "The linkage or the goal has changed, and '{}' is not needed. Balance again.",
                    obj.Label,
                ),
                [obj.Label],
            )
        keep(obj, weight, model)
        for warning in obj.Warnings:
            App.Console.PrintWarning(f"{warning}\n")

    def set_material(self, obj: DocumentObject, setting: MassSetting | None) -> None:
        setting = self.check_material(obj, setting)
        setattr(obj, setting.name.removeprefix("Balancer"), setting.value)

    def withdraw(self, obj: DocumentObject, problem: str) -> None:
        """Clear the figures, so that old ones are never read as current."""
        for name, (kind, _) in _RESULTS.items():
            setattr(obj, name, {"String": "", "StringList": [], "Bool": False}.get(kind, 0.0))
        obj.Problem = problem


def add_weight(document: Document, weight: Weight, model: Model) -> DocumentObject:
    obj = document.addObject("Part::FeaturePython", "Counterweight")
    obj.Label = weight.design.label
    Counterweight(obj, weight.design.role)
    part = model.main_part(weight.link)
    obj.LinkPart = part.place.key if part else weight.link
    show(obj, WEIGHT_LOOK)
    return obj


def design_of(obj: DocumentObject) -> Design:
    values = {f.name: _read(obj, f.name) for f in fields(Design) if f.name not in _NOT_STORED}
    values |= {"side": Side(obj.Side), "shape": ALL_SHAPES[obj.Form], "role": Role(obj.Role)}
    return Design(obj.Label, name=obj.Name, **values)


def designs_of(
    objects: Sequence[DocumentObject], model: Model, *, staying: bool = False
) -> dict[tuple[Role, str], list[Design]]:
    """By role and link. Weights that are `staying` keep their places as long as they are clear."""
    designs: dict[tuple[Role, str], list[Design]] = {}
    for obj in objects:
        if (link := link_of(obj, model)) is not None:
            kept = (obj.Seat, obj.Level.Value) if staying and obj.Seat else None
            designs.setdefault((Role(obj.Role), link), []).append(
                replace(design_of(obj), kept=kept)
            )
    return designs


def link_of(obj: DocumentObject, model: Model) -> str | None:
    if model.links.get(obj.LinkPart) == ():
        return str(obj.LinkPart)
    parts = parts_keyed(model.parts, obj.LinkPart)
    return model.link_of(parts[0]) if parts else None


def anchor_of(model: Model, link: str) -> Occurrence | None:
    """What a weight moves with. A declared link has nothing."""
    if (part := model.main_part(link)) is None:
        return None
    return moving_unit(part.anchor, model.assembly) if model.assembly else part.anchor


def measured(objects: Sequence[DocumentObject], model: Model) -> list[Weight]:
    """These weights, with their solids as they lie in the document."""
    found = []
    for obj in objects:
        if (link := link_of(obj, model)) is None or link == model.ground:
            continue
        design, shape, frame = (
            design_of(obj),
            obj.Shape.copy() if obj.Shape.Solids else None,
            obj.getGlobalPlacement(),
        )
        place, main = _occurrence(obj), model.main_part(model.ground if obj.Ratio else link)
        if shape:
            shape.Placement = frame
        part = Part(obj.Label, place, place, shape.Solids if shape else [])
        part = part.nudged(main.nudge) if main and main.nudge else part
        axis, meshes = (
            model.plane.point(placed(frame, obj.Axis)) * MM,
            design.role is Role.INERTIA_DISC,
        )
        axle = Axle(axis, obj.Ratio, meshes) if obj.Ratio else None
        outcome = Outcome(**{field.name: _read(obj, field.name) for field in fields(Outcome)})
        found.append(Weight.measured(design, outcome, link, part, model, axle))
    return found


def keep(obj: DocumentObject, weight: Weight, model: Model) -> None:
    """Give the object this solid, with its design and its figures."""
    old = design_of(obj)
    for name, value in vars(weight.design).items():
        if name not in _NOT_STORED and value != getattr(old, name):
            setattr(obj, _property(name), getattr(value, "value", getattr(value, "name", value)))
    for name, value in vars(weight.outcome).items():
        setattr(obj, _property(name), value)
    anchor = anchor_of(model, weight.carrier(model))
    frame = anchor.placement if anchor else App.Placement()
    obj.Proxy.hold(obj, weight.part.as_saved.shape if weight.part.solids else OCC.Shape(), anchor)
    obj.Ratio = weight.axle.ratio if weight.axle else 0.0
    if weight.axle:
        obj.Axis = App.Vector(
            *placed(frame.inverse(), model.plane.world(weight.axle.point / MM, 0))
        )
    obj.Mass, obj.MassRadius = weight.body.mass, abs(weight.body.first_moment)
    obj.Direction = math.degrees(cmath.phase(weight.body.centre)) % 360 if obj.Mass else 0


def _property(field: str) -> str:
    return _RENAMED.get(field) or property_of(field)


def _read(obj: DocumentObject, field: str) -> Any:
    value = getattr(obj, _property(field))
    return getattr(value, "Value", value)


def _occurrence(obj: DocumentObject) -> Occurrence:
    container = obj.getParentGeoFeatureGroup()
    return Occurrence(obj, obj.Label, obj.Name, _occurrence(container) if container else None)
