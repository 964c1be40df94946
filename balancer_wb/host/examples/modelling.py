"""Bodies of primitives, whose sizes are formulas. In a formula, `$Name` is a dimension."""

from __future__ import annotations

from collections.abc import Mapping

import FreeCAD as App

from ...common.materials import MassSetting
from ..files.fcstd import material_colour
from ..part_settings import store
from ..types import Document, DocumentObject


def new_model(label: str, dimensions: Mapping[str, str], derived: Mapping[str, str]) -> Document:
    """A new document with the spreadsheet Dimensions."""
    document = App.newDocument(label.title().replace("-", ""))
    document.Label = label
    sheet = document.addObject("Spreadsheet::Sheet", "Dimensions")
    for row, (name, formula) in enumerate({**dimensions, **derived}.items(), 1):
        sheet.set(f"A{row}", name)
        sheet.set(f"B{row}", f"={formula}")
        sheet.setAlias(f"B{row}", name)
        if name in derived:
            sheet.setForeground(f"A{row}:B{row}", (0.5, 0.5, 0.5))
    document.recompute()
    return document


def finished(document: Document) -> Document:
    document.recompute()
    for each in document.findObjects("PartDesign::Body") if App.GuiUp else ():
        colour = material_colour(each) or (200, 200, 200)
        each.ViewObject.ShapeColor = tuple(share / 255 for share in colour)
        for feature in each.Group:
            feature.Visibility = feature is each.Tip
    return document


def body(document: Document, label: str, material: str, **placement: str) -> DocumentObject:
    new = document.addObject("PartDesign::Body", label.title().replace(" ", ""))
    new.Label = label
    store(new, MassSetting.read(material))
    _bind(new, **placement)
    return new


def add(
    to: DocumentObject, kind: str, name: str, along_x: bool = False, /, **formulas: str
) -> None:
    feature = to.newObject(f"PartDesign::{kind}", f"{to.Name}{name}")
    feature.Refine = True
    if along_x:
        feature.Placement.Rotation = App.Rotation(App.Vector(0, 1, 0), 90)
    _bind(feature, **formulas)


def base_plate(frame: DocumentObject, length: str, bearings: Mapping[str, str]) -> None:
    """Add a plate below z = 0. `bearings` maps the x of each bearing to its shaft's diameter."""
    plate = {"z": "-10 mm", "Height": "10 mm"}
    add(frame, "AdditiveBox", "Plate", y="-28 mm", Length=length, Width="56 mm", **plate)
    for x, shaft in bearings.items():
        add(frame, "AdditiveCylinder", "End", x=x, Radius="28 mm", **plate)
        add(frame, "AdditiveCylinder", "Boss", x=x, Radius=f"1.6 * {shaft}", Height="4 mm")
        bearing = {"Radius": f"{shaft} / 2 + 0.02 mm", "Height": "14 mm"}
        add(frame, "SubtractiveCylinder", "Bearing", x=x, z="-10 mm", **bearing)
    for x in (f"0.3 * {length}", f"0.7 * {length}"):
        for y in ("-18 mm", "18 mm"):
            add(frame, "SubtractiveCylinder", "BoltHole", x=x, y=y, Radius="3.3 mm", **plate)


def dog_bone(
    link: DocumentObject, length: str, width: str, pins: tuple[str, str] = ("$Pin", "$Pin")
) -> None:
    size = {"Length": length, "Width": width, "Height": "$Thickness"}
    add(link, "AdditiveBox", "Bar", y=f"-{width} / 2", **size)
    for x, pin in zip(("0", length), pins, strict=True):
        add(
            link,
            "AdditiveCylinder",
            "Eye",
            x=x,
            Radius=f"{pin} / 2 + 0.8 * $Pin",
            Height="$Thickness",
        )
        add(link, "SubtractiveCylinder", "Bore", x=x, Radius=f"{pin} / 2", Height="$Thickness")


def pin(
    document: Document, label: str, height: str, diameter: str = "$Pin", **placement: str
) -> None:
    new = body(document, label, "brass", **placement)
    add(new, "AdditiveCylinder", "Shank", Radius=f"{diameter} / 2", Height=height)


def _bind(obj: DocumentObject, **formulas: str) -> None:
    """Bind properties, or x, y, z and angle of the placement."""
    paths = {axis: f"Placement.Base.{axis}" for axis in "xyz"}
    # FreeCAD may reopen a negative `Rotation.Angle` about the opposite axis.
    paths["angle"] = "Placement.Rotation.Yaw"
    for name, formula in formulas.items():
        if "$" in formula:
            obj.setExpression(paths.get(name, name), formula.replace("$", "Dimensions."))
        elif name in paths:
            setattr(obj.Placement.Base, name, App.Units.Quantity(formula).Value)
        else:
            setattr(obj, name, formula)
