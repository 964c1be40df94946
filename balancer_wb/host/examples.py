"""Example models, built by code."""

from __future__ import annotations

import FreeCAD as App

from ..core.errors import BalancerError
from ..words import tr
from .densities import Setting, store
from .files.fcstd import material_colour
from .fixing import ground, has_assembly, join_rims
from .types import Document, DocumentObject

_DIMENSIONS = {
    "Ground": "140 mm",
    "Crank": "40 mm",
    "Coupler": "130 mm",
    "Rocker": "90 mm",
    "CrankAngle": "60 deg",
    "CrankWidth": "16 mm",
    "CouplerWidth": "14 mm",
    "RockerWidth": "14 mm",
    "Thickness": "8 mm",
    "Pin": "8 mm",
    "Level": "18 mm",
}
_POSE = {  # keeps the links on their pins when a length changes
    "PinX": "Crank * cos(CrankAngle)",
    "PinY": "Crank * sin(CrankAngle)",
    "Span": "hypot(Ground - PinX; PinY)",
    "Heading": "atan2(-PinY; Ground - PinX)",
    "CouplerAngle": "Heading + acos((Coupler^2 + Span^2 - Rocker^2) / (2 * Coupler * Span))",
    "WristX": "PinX + Coupler * cos(CouplerAngle)",
    "WristY": "PinY + Coupler * sin(CouplerAngle)",
    "RockerAngle": "atan2(WristY; WristX - Ground)",
}

_PINS = {
    "Crank shaft": "Crank",
    "Crank pin": "Crank",
    "Rocker shaft": "Rocker",
    "Wrist pin": "Rocker",
}
_HINGES = (("Frame", "Crank"), ("Crank", "Coupler"), ("Rocker", "Coupler"), ("Frame", "Rocker"))


def crank_rocker() -> Document:
    """A crank-rocker of loose Bodies, driven by the spreadsheet Dimensions."""
    document = App.newDocument("CrankRocker")
    document.Label = "Crank-rocker"
    _dimensions(document)
    _frame(_body(document, "Frame", "cast iron"))
    upper = "$Level + $Thickness"
    for name, material, x, y, z in (
        ("Crank", "steel", "0", "0", "$Level"),
        ("Coupler", "aluminium", "$PinX", "$PinY", upper),
        ("Rocker", "steel", "$Ground", "0", "$Level"),
    ):
        body = _body(document, name, material)
        _bind(body, x=x, y=y, z=z, angle=f"${name}Angle")
        _dog_bone(body, f"${name}", f"${name}Width")
    for name, x, y, z, height in (
        ("Crank shaft", "0", "0", "-10 mm", f"{upper} + 10 mm"),
        ("Rocker shaft", "$Ground", "0", "-10 mm", f"{upper} + 10 mm"),
        ("Crank pin", "$PinX", "$PinY", "$Level", "2 * $Thickness + 2 mm"),
        ("Wrist pin", "$WristX", "$WristY", "$Level", "2 * $Thickness + 2 mm"),
    ):
        pin = _body(document, name, "brass")
        _bind(pin, x=x, y=y, z=z)
        _add(pin, "AdditiveCylinder", "Shank", Radius="$Pin / 2", Height=height)
    document.recompute()
    if App.GuiUp:
        _show(document)
    return document


def crank_rocker_assembly() -> Document:
    """The same Bodies as links of an Assembly, whose joints hold them."""
    if not has_assembly():
        raise BalancerError(tr("This example needs the Assembly workbench of FreeCAD 1.0."))
    document = crank_rocker()
    document.Label = "Crank-rocker assembly"
    originals = document.addObject("App::DocumentObjectGroup", "Parts")
    assembly = document.addObject("Assembly::AssemblyObject", "Assembly")
    assembly.Type = "Assembly"
    links = {}
    for body in document.findObjects("PartDesign::Body"):
        label, body.Label = body.Label, f"{body.Label} body"
        links[label] = link = assembly.newObject("App::Link", f"{body.Name}Link")
        link.LinkedObject, link.Label, link.Placement = body, label, body.Placement
        for path, _ in body.ExpressionEngine:
            body.setExpression(path, None)
        body.Placement, body.Visibility = App.Placement(), False
        originals.addObject(body)
    for pin, holder in _PINS.items():
        links[pin].Placement.Rotation = links[holder].Placement.Rotation
    document.recompute()
    ground(assembly, links["Frame"])
    # No Fixed joint lies within the loop: FreeCAD 1.0 would hang when a link is dragged.
    for kind, pairs in (("Revolute", _HINGES), ("Fixed", _PINS.items())):
        for first, second in pairs:
            join_rims(assembly, kind, links[first], links[second])
    document.recompute()
    return document


def _dimensions(document: Document) -> None:
    sheet = document.addObject("Spreadsheet::Sheet", "Dimensions")
    for row, (name, formula) in enumerate((_DIMENSIONS | _POSE).items(), 1):
        sheet.set(f"A{row}", name)
        sheet.set(f"B{row}", f"={formula}")
        sheet.setAlias(f"B{row}", name)
    sheet.setForeground(f"A{len(_DIMENSIONS) + 1}:B{row}", (0.5, 0.5, 0.5))
    document.recompute()


def _frame(body: DocumentObject) -> None:
    plate = {"z": "-10 mm", "Height": "10 mm"}
    size = {"Length": "$Ground", "Width": "56 mm"}
    _add(body, "AdditiveBox", "Plate", y="-28 mm", **size, **plate)
    for x in ("0", "$Ground"):
        _add(body, "AdditiveCylinder", "End", x=x, Radius="28 mm", **plate)
        _add(body, "AdditiveCylinder", "Boss", x=x, Radius="1.6 * $Pin", Height="4 mm")
        bearing = {"Radius": "$Pin / 2 + 0.02 mm", "Height": "14 mm"}
        _add(body, "SubtractiveCylinder", "Bearing", x=x, z="-10 mm", **bearing)
    for x in ("0.3 * $Ground", "0.7 * $Ground"):
        for y in ("-18 mm", "18 mm"):
            _add(body, "SubtractiveCylinder", "BoltHole", x=x, y=y, Radius="3.3 mm", **plate)


def _dog_bone(body: DocumentObject, length: str, width: str) -> None:
    size = {"Length": length, "Width": width, "Height": "$Thickness"}
    _add(body, "AdditiveBox", "Bar", y=f"-{width} / 2", **size)
    for x in ("0", length):
        _add(body, "AdditiveCylinder", "Eye", x=x, Radius="1.3 * $Pin", Height="$Thickness")
        _add(body, "SubtractiveCylinder", "Bore", x=x, Radius="$Pin / 2", Height="$Thickness")


def _body(document: Document, label: str, material: str) -> DocumentObject:
    body = document.addObject("PartDesign::Body", label.title().replace(" ", ""))
    body.Label = label
    store(body, Setting.read(material))
    return body


def _add(body: DocumentObject, kind: str, name: str, **formulas: str) -> None:
    feature = body.newObject(f"PartDesign::{kind}", f"{body.Name}{name}")
    feature.Refine = True
    _bind(feature, **formulas)


def _bind(obj: DocumentObject, **formulas: str) -> None:
    """Bind properties, or x, y, z and angle of the placement. `$Name` is a dimension."""
    paths = {axis: f"Placement.Base.{axis}" for axis in "xyz"} | {
        "angle": "Placement.Rotation.Angle"
    }
    for name, formula in formulas.items():
        if "$" in formula:
            obj.setExpression(paths.get(name, name), formula.replace("$", "Dimensions."))
        elif name in paths:
            setattr(obj.Placement.Base, name, App.Units.Quantity(formula).Value)
        else:
            setattr(obj, name, formula)


def _show(document: Document) -> None:
    for body in document.findObjects("PartDesign::Body"):
        colour = material_colour(body) or (200, 200, 200)
        body.ViewObject.ShapeColor = tuple(share / 255 for share in colour)
        for feature in body.Group:
            feature.Visibility = feature is body.Tip
