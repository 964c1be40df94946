"""The objects that an FCStd file lists, which may differ from those that FreeCAD loads."""

from __future__ import annotations

import re
import zipfile
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import FreeCAD as App

from ..types import Document, DocumentObject

_NO_MATERIAL = "7f9fd73b-50c9-41d8-b7b2-575a030c1eeb"  # FreeCAD's Default


class Saved(NamedTuple):
    """An object, as its file has it."""

    name: str
    kind: str
    is_touched: bool
    has_shape: bool
    has_material: bool
    module: str  # of its Python class, if it has one


def lost_types(document: Document) -> list[str]:
    """The kinds of object in the document's file that this FreeCAD dropped on opening it."""
    return sorted({each.kind for each in _lost(document)} - {"App::Point"})  # an origin's


def lost_shapes(document: Document) -> list[str]:
    """The names of the dropped objects that had a shape or a mesh."""
    return [each.name for each in _lost(document) if each.has_shape]


def lost_materials(document: Document) -> set[DocumentObject]:
    """The objects that have a material of FreeCAD 1.0 in the file, if this FreeCAD knows none."""
    saved = (each for each in saved_objects(Path(document.FileName)) if each.has_material)
    objects = filter(None, (document.getObject(each.name) for each in saved))
    return {obj for obj in objects if not hasattr(obj, "ShapeMaterial")}


def settle(document: Document) -> None:
    """Clear the out-of-date marks that a newer FreeCAD puts on all shapes of an older file."""
    if re.findall(r"\d+", document.getProgramVersion())[:2] == App.Version()[:2]:
        return
    for each in saved_objects(Path(document.FileName)):
        obj = document.getObject(each.name)
        was_current = obj and each.has_shape and not each.is_touched and "Invalid" not in obj.State
        # Another file that it is made from may have changed since.
        if was_current and all(source.Document is document for source in obj.OutList):
            obj.purgeTouched()


def _lost(document: Document) -> list[Saved]:
    saved = saved_objects(Path(document.FileName))
    bad = {kind for kind in {each.kind for each in saved} if App.Base.TypeId.fromName(kind).isBad()}
    return [each for each in saved if each.kind in bad]


def saved_objects(path: Path) -> list[Saved]:
    return _objects(path, path.stat().st_mtime_ns) if zipfile.is_zipfile(path) else []


@lru_cache(maxsize=4)
def _objects(path: Path, modified: int) -> list[Saved]:
    with zipfile.ZipFile(path) as archive:
        root = ElementTree.fromstring(archive.read("Document.xml"))
    data = {obj.get("name"): obj for obj in root.iterfind("ObjectData/Object")}
    found = []
    for obj in root.iterfind("Objects/Object"):
        own = data.get(obj.get("name"), obj)
        proxy = own.find("Properties/Property[@name='Proxy']/Python")
        kinds = {each.get("type") for each in own.iterfind("Properties/Property")}
        has_shape = bool(kinds & {"Part::PropertyPartShape", "Mesh::PropertyMeshKernel"})
        materials = own.iterfind("Properties/Property[@name='ShapeMaterial']/PropertyMaterial")
        has_material = any(each.get("uuid") != _NO_MATERIAL for each in materials)
        module = "" if proxy is None else proxy.get("module", "")
        found.append(
            Saved(
                obj.attrib["name"],
                obj.attrib["type"],
                "Touched" in obj.attrib,
                has_shape,
                has_material,
                module,
            )
        )
    return found
