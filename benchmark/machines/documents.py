"""Put a machine's solids into a FreeCAD document or a STEP file."""

import importlib
from pathlib import Path
from typing import NamedTuple

import FreeCAD as App
import Import
import Part

from balancer_wb.host.preferences import factory_settings
from balancer_wb.host.types import Document, Placement, Shape

from .solids import vector


class Solid(NamedTuple):
    label: str
    shape: Shape
    container: str | None  # the label of an App::Part


class Sketch(NamedTuple):
    """A crank that is no solid."""

    label: str
    ends: tuple[complex, complex]
    placement: Placement
    is_datum: bool  # then it is a datum line on each pivot


class Model(NamedTuple):
    solids: list[Solid]
    sketch: Sketch | None


def new_document(model: Model) -> Document:
    document, containers = App.newDocument("Machine"), {}
    for solid in model.solids:
        obj = document.addObject("Part::Feature", "Feature")
        obj.Label, obj.Shape = solid.label, solid.shape
        if solid.container:
            if solid.container not in containers:
                containers[solid.container] = document.addObject("App::Part", "Container")
                containers[solid.container].Label = solid.container
            containers[solid.container].addObject(obj)
    if model.sketch:
        _draw(document, model.sketch)
    document.recompute()
    return document


def write_step(document: Document, path: Path) -> None:
    roots = [
        obj
        for obj in document.Objects
        if obj.TypeId in ("App::Part", "Part::Feature") and not obj.InList
    ]
    with factory_settings():
        Import.export(roots, str(path), keepPlacement=True)


def _draw(document: Document, sketch: Sketch) -> None:
    if sketch.is_datum:
        importlib.import_module("_PartDesign")  # registers the type
        for end in sketch.ends:
            line = document.addObject("PartDesign::Line", "DatumLine")
            line.Placement = sketch.placement * App.Placement(vector(end), App.Rotation())
    else:
        obj = document.addObject("Sketcher::SketchObject", "Sketch")
        obj.Label, obj.Placement = sketch.label, sketch.placement
        obj.addGeometry(Part.LineSegment(*map(vector, sketch.ends)))
