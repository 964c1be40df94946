"""Save a copy of a document that opens in the GUI as it should.

Without a GUI, FreeCAD saves no view data, and then opens everything hidden and grey. So the view
data of the original file is carried over, and entries are added for the objects that have none.
"""

from __future__ import annotations

import os
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, fromstring, tostring

import FreeCAD as App
import Part as OCC

from ...common.materials import material_name
from ..geometry.plane import Plane
from ..tree import is_operand
from ..types import Document, DocumentObject

Colour = tuple[int, int, int]
_MODEL, _VIEWS = "Document.xml", "GuiDocument.xml"
_COLOURS: dict[str | None, Colour] = {
    "steel": (132, 146, 162),
    "cast iron": (84, 90, 98),
    "aluminium": (208, 214, 220),
    "brass": (212, 176, 80),
    "bronze": (176, 128, 72),
}
_JOINT_VIEWS = {"Joint": "ViewProviderJoint", "GroundedJoint": "ViewProviderGroundedJoint"}


@dataclass(frozen=True)
class Look:
    view_provider: type
    colour: Colour | None = None


def material_colour(obj: DocumentObject) -> Colour | None:
    owner = _body_of(obj) or obj
    return _COLOURS.get(material_name(getattr(owner, "BalancerMaterial", "")))


def save_copy(
    document: Document, path: Path, home: Path, looks: Mapping[str, Look], plane: Plane
) -> None:
    """Save to `path` a file that will live in the folder `home`. `looks` are by object name."""
    raw = path.with_name(f"raw-{path.name}")
    try:
        document.saveCopy(str(raw))
        files = _unpack(raw)
        raw.unlink()
    except (RuntimeError, ValueError, zipfile.BadZipFile) as error:
        raise OSError(f"FreeCAD could not save the document ({error})") from error
    original = Path(document.FileName)
    files[_MODEL] = _relinked(files[_MODEL], original.parent, home)
    if _VIEWS not in files:
        old = _unpack(original) if zipfile.is_zipfile(original) else {}
        views = fromstring(old[_VIEWS]) if _VIEWS in old else _new_views(document, plane)
        _complete(views, document, looks)
        before = _visibilities(old[_MODEL]) if old else {}
        for name, value in _visibilities(files[_MODEL]).items() - before.items():
            path_in_views = f".//ViewProvider[@name='{name}']//Property[@name='Visibility']/Bool"
            for switch in views.iterfind(path_in_views) if name in before else ():
                switch.set("value", value)
        files[_VIEWS] = tostring(views, "utf-8", xml_declaration=True)
        # FreeCAD reads these in the order in which the views name them.
        names = (element.get("file", "") for element in views.iter())
        files |= {name: old[name] for name in names if name in old and name not in files}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)


def _unpack(path: Path) -> dict[str, bytes]:
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _visibilities(model: bytes) -> dict[str, str]:
    objects = fromstring(model).iterfind("ObjectData/Object")
    path = "Properties/Property[@name='Visibility']/Bool"
    return {
        obj.attrib["name"]: each.attrib["value"] for obj in objects for each in obj.iterfind(path)
    }


def _relinked(model: bytes, old_home: Path, new_home: Path) -> bytes:
    """Links to other files are relative to the document, so they change when it moves."""
    root = fromstring(model)
    links = [link for link in root.iter("XLink") if link.get("file")]
    for link in links:
        target = (old_home / link.attrib["file"]).resolve()
        try:
            link.set("file", Path(os.path.relpath(target, new_home.resolve())).as_posix())
        except ValueError:  # on another Windows drive
            link.set("file", target.as_posix())
    return bytes(tostring(root, "utf-8", xml_declaration=True)) if links else model


def _new_views(document: Document, plane: Plane) -> Element:
    """View data with a camera that looks at the plane from above, at a slight angle."""
    box = App.BoundBox()
    for obj in document.RootObjects + document.findObjects("Part::Feature"):
        shape = OCC.getShape(obj)
        if not shape.isNull() and shape.Solids:
            box.add(shape.BoundBox)
    x, y, normal = (App.Vector(*axis) for axis in plane.axes)
    turn = App.Rotation(x, y, normal, "ZXY") * App.Rotation(15, 0, 35)
    box = box if box.isValid() else App.BoundBox(0, 0, 0, 100, 100, 100)
    size = box.DiagonalLength
    eye = box.Center + turn.multVec(App.Vector(0, 0, size))
    camera = (
        f"OrthographicCamera {{ viewportMapping ADJUST_CAMERA position {eye.x} {eye.y} {eye.z} "
        f"orientation {turn.Axis.x} {turn.Axis.y} {turn.Axis.z} {turn.Angle} nearDistance 0 "
        f"farDistance {2 * size} focalDistance {size} height {size} }}"
    )
    views = Element("Document", SchemaVersion="1")
    SubElement(views, "ViewProviderData")
    SubElement(views, "Camera", settings=camera)
    return views


def _complete(views: Element, document: Document, looks: Mapping[str, Look]) -> None:
    table = next(views.iter("ViewProviderData"))
    table[:] = [view for view in table if document.getObject(view.attrib["name"])]
    known = {view.attrib["name"] for view in table}
    table.extend(
        _view(obj, looks.get(obj.Name)) for obj in document.Objects if obj.Name not in known
    )
    table.set("Count", str(len(table)))


def _view(obj: DocumentObject, look: Look | None) -> Element:
    view = Element("ViewProvider", name=obj.Name, expanded="0")
    properties = SubElement(view, "Properties")

    def add(name: str, kind: str, tag: str, values: dict[str, str]) -> None:
        SubElement(SubElement(properties, "Property", name=name, type=kind), tag, values)

    proxy = type(getattr(obj, "Proxy", None))
    provider = (look.view_provider.__module__, look.view_provider.__name__) if look else None
    if proxy.__module__ == "JointObject" and proxy.__name__ in _JOINT_VIEWS:
        provider = ("JointObject", _JOINT_VIEWS[proxy.__name__])
    if provider:
        no_state = {"value": "bnVsbA==", "encoded": "yes"}  # JSON's null in base64
        names = {"module": provider[0], "class": provider[1]}
        add("Proxy", "App::PropertyPythonObject", "Python", no_state | names)
    if colour := (look.colour if look else material_colour(obj)):
        packed = int.from_bytes(bytes((*colour, 0)), "big")
        add("ShapeColor", "App::PropertyColor", "PropertyColor", {"value": str(packed)})
    add("Visibility", "App::PropertyBool", "Bool", {"value": str(_is_shown(obj)).lower()})
    properties.set("Count", str(len(properties)))
    return view


def _is_shown(obj: DocumentObject) -> bool:
    if body := _body_of(obj):
        return obj is body.Tip
    helper = obj.TypeId in ("App::Origin", "App::Line", "App::Plane", "App::Point")
    return bool(obj.Visibility) and not helper and not is_operand(obj)


def _body_of(obj: DocumentObject) -> DocumentObject | None:
    bodies = (user for user in obj.InList if user.isDerivedFrom("PartDesign::Body"))
    return next((body for body in bodies if obj in body.Group), None)
