"""A counterweight: a solid that sizes itself for its link, and stays on it."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence

import FreeCAD as App
import Part as OCC

from ..core.errors import BalancerError, require_positive
from ..core.mass import MassProperties
from ..core.materials import DENSITIES, material_name
from ..host.cards import shape_material
from ..host.densities import Setting
from ..host.naming import parts_keyed
from ..host.parts import Part
from ..host.reading.assembly import moving_unit
from ..host.reading.model import Model
from ..host.tree import Occurrence
from ..host.types import Document, DocumentObject, Placement
from ..host.weights.seating import Seat, Side
from ..words import tr
from .analysis import Analysis
from .proxy import HIDDEN, OUTPUT, READ_ONLY, Stateless, add_properties, failing_plainly
from .sizing import CUSTOM, Design, Outcome, Weight, outcome_of, size
from .views import WEIGHT_LOOK, show

_SETTINGS = {
    "Thickness": ("Length", "Of the disc and its hub"),
    "Material": ("Enumeration", "Sets the density"),
    "Density": ("Float", "In kg/m³"),
    "Side": ("Enumeration", "On the link's top or bottom face, or in its own level"),
    "HubWall": ("Length", "The hub's radius less the bore's"),
}
_LINKS = {
    "Study": ("LinkGlobal", "The study that reads the linkage"),
    "Previous": ("LinkListGlobal", "The weights that are sized before this one"),
}
_MOUNT = {
    "LinkPart": ("String", "The key of a part of the link that carries the weight"),
    "Anchor": ("String", "The path of the object whose placement the weight shares"),
}
_RESULTS = {
    "Diameter": ("Length", "Of the disc, whose rim passes through the pivot"),
    "BoreDiameter": ("Length", "For the pin"),
    "HubDiameter": ("Length", "0 where the link itself is the hub"),
    "Mass": ("Float", "In kg"),
    "MassRadius": ("Float", "Mass times radius about the pivot, in kg m"),
    "Direction": ("Angle", "Of the centre of mass, from the line to the link's second pin"),
    "Seat": ("String", "The side that the weight is on"),
    "HasCutOuts": ("Bool", "Whether it is shaped around its link or a pin"),
    "Warnings": ("StringList", "What the weight hits, if anything"),
    "Problem": ("String", "Why the weight cannot be sized, if so"),
}


class Counterweight(Stateless):
    def __init__(self, obj: DocumentObject) -> None:
        add_properties(obj, "Counterweight", _SETTINGS)
        add_properties(obj, "Counterweight", _LINKS, HIDDEN)
        add_properties(obj, "Counterweight", _MOUNT, HIDDEN | OUTPUT)
        add_properties(obj, "Result", _RESULTS, READ_ONLY | OUTPUT)
        obj.Side, obj.Material = [side.value for side in Side], [*DENSITIES, CUSTOM]
        obj.Proxy = self
        obj.Material, obj.Density = "steel", DENSITIES["steel"]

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

    def execute(self, obj: DocumentObject) -> None:
        self.follow(obj)
        self.withdraw(obj, "")
        with failing_plainly(obj):
            if obj.Study is None:
                raise BalancerError(
                    tr("'{}' has lost its study. Balance again.", obj.Label), [obj.Label]
                )
            for name in ("Thickness", "HubWall"):
                what = tr("The {} of '{}'", name, obj.Label)
                require_positive(getattr(obj, name).Value, what, "mm")
            resize(obj, obj.Study.Proxy.analysis(obj.Study), design_of(obj))
        for warning in obj.Warnings:
            App.Console.PrintWarning(f"{warning}\n")

    def set_material(self, obj: DocumentObject, setting: Setting | None) -> None:
        if setting is None or setting.name == "BalancerMass":
            raise BalancerError(
                tr("The weight '{}' sizes itself. Give it a material or a density.", obj.Label),
                [obj.Label],
            )
        setting.check(obj.Label)
        setattr(obj, setting.name.removeprefix("Balancer"), setting.value)

    def withdraw(self, obj: DocumentObject, problem: str) -> None:
        """Clear the figures, so that old ones are never read as current."""
        for name, (kind, _) in _RESULTS.items():
            setattr(obj, name, {"String": "", "StringList": [], "Bool": False}.get(kind, 0.0))
        obj.Problem = problem

    def follow(self, obj: DocumentObject) -> None:
        root, _, subname = obj.Anchor.partition(".")
        anchor = obj.Document.getObject(root)
        if anchor is not None and anchor.getSubObject(subname, retType=1) is not None:
            _place(obj, anchor.getSubObject(subname, retType=3))


def add_weight(document: Document, model: Model, link: str) -> DocumentObject:
    weight = document.addObject("Part::FeaturePython", "Counterweight")
    weight.Label = new_design(link).label
    Counterweight(weight)
    weight.LinkPart = model.main_part(link).place.key
    show(weight, WEIGHT_LOOK)
    return weight


def new_design(link: str) -> Design:
    return Design(tr("{} counterweight", link))


def design_of(obj: DocumentObject) -> Design:
    thickness, wall = obj.Thickness.Value, obj.HubWall.Value
    return Design(obj.Label, obj.Material, obj.Density, thickness, Side(obj.Side), wall)


def link_of(weight: DocumentObject, model: Model) -> str | None:
    parts = parts_keyed(model.parts, weight.LinkPart)
    return model.link_of(parts[0]) if parts else None


def anchor_of(model: Model, link: str) -> Occurrence:
    anchor = model.main_part(link).anchor
    return moving_unit(anchor, model.assembly) if model.assembly else anchor


def require_current(weights: Sequence[DocumentObject]) -> None:
    for weight in weights:
        if weight.Problem or weight.Study is None:
            cause = weight.Problem or tr("It has lost its study. Balance again.")
            raise BalancerError(tr("'{}' is out of date. {}", weight.Label, cause), [weight.Label])
        if "Touched" in (*weight.State, *weight.Study.State):
            raise BalancerError(
                tr("'{}' is out of date. Recompute the document.", weight.Label), [weight.Label]
            )


def measured(objects: Sequence[DocumentObject], model: Model) -> list[Weight]:
    """Those of these weights that have a solid, as it lies in the document."""
    found = []
    for obj in objects:
        link = link_of(obj, model)
        if link is not None and obj.Shape.Solids:
            shape = obj.Shape.copy()
            shape.Placement = obj.getGlobalPlacement()
            place = _occurrence(obj)
            sizes = (
                getattr(obj, name).Value for name in ("Diameter", "BoreDiameter", "HubDiameter")
            )
            disc, bore, hub = sizes
            outcome = Outcome(obj.Seat, disc, bore, hub, obj.HasCutOuts, obj.Warnings)
            part = Part(obj.Label, place, place, shape.Solids)
            found.append(Weight.measured(design_of(obj), outcome, link, part, model))
    return found


def _occurrence(obj: DocumentObject) -> Occurrence:
    container = obj.getParentGeoFeatureGroup()
    return Occurrence(obj, obj.Label, obj.Name, _occurrence(container) if container else None)


def resize(weight: DocumentObject, analysis: Analysis, design: Design) -> None:
    """Build the solid of this design, and keep the design."""
    model, link = analysis.model, link_of(weight, analysis.model)
    if link not in analysis.weighted:
        raise BalancerError(
            tr(
                "The linkage has changed, and '{}' is on no link that needs a weight. "
                "Balance again.",
                weight.Label,
            ),
            [weight.Label],
        )
    design, seat = size(design, link, analysis, measured(weight.Previous, model))
    if design != design_of(weight):
        weight.Material, weight.Density, weight.Side = (
            design.material,
            design.density,
            design.side.value,
        )
        weight.Thickness, weight.HubWall = design.thickness, design.hub_wall
    _mount(weight, seat, anchor_of(model, link))
    _record(
        weight,
        outcome_of(design, seat) if seat else Outcome("Not needed", 0, 0, 0, False, []),
        model,
    )


def _mount(weight: DocumentObject, seat: Seat | None, anchor: Occurrence) -> None:
    """The shape is held in its anchor's frame, so that following takes only a placement."""
    shape = OCC.Shape()
    if seat:
        shape = seat.solid.copy()
        shape.transformShape(anchor.placement.inverse().toMatrix(), True)
    weight.Shape, weight.Anchor = shape, f"{anchor.root.Name}.{anchor.subname}"
    _place(weight, anchor.placement)


def _place(weight: DocumentObject, world: Placement) -> None:
    container = weight.getParentGeoFeatureGroup()
    weight.Placement = container.getGlobalPlacement().inverse() * world if container else world


def _record(weight: DocumentObject, outcome: Outcome, model: Model) -> None:
    weight.Seat, weight.Diameter = outcome.seat, outcome.diameter
    weight.BoreDiameter, weight.HubDiameter = outcome.bore_diameter, outcome.hub_diameter
    weight.HasCutOuts, weight.Warnings = outcome.has_cut_outs, outcome.warnings
    body = next((each.body for each in measured([weight], model)), MassProperties())
    weight.Mass, weight.MassRadius = body.mass, abs(body.first_moment)
    weight.Direction = math.degrees(cmath.phase(body.centre)) % 360
