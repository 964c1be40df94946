"""FreeCAD's selection, as picks."""

from __future__ import annotations

from collections.abc import Iterable

import FreeCADGui as Gui

from ..host.picking import Pick
from ..host.types import Document, DocumentObject


def picks(document: Document) -> list[Pick]:
    found = []
    for selected in Gui.Selection.getSelectionEx(document.Name, 0):
        names, points = selected.SubElementNames or ("",), selected.PickedPoints
        for count, name in enumerate(names):
            point = tuple(points[count]) if len(points) == len(names) else None
            # FreeCAD 1.0 puts an element's history, which starts with ";", before its plain name.
            plain = ".".join(step for step in name.split(".") if not step.startswith(";"))
            found.append(Pick(selected.Object, plain, point if point and any(point) else None))
    return found


def arguments(document: Document) -> list[tuple[DocumentObject, str]]:
    """As the API takes them."""
    return [pick[:2] for pick in picks(document)]


def select(chosen: Iterable[Pick]) -> None:
    Gui.Selection.clearSelection()
    for pick in chosen:
        Gui.Selection.addSelection(pick.root.Document.Name, pick.root.Name, pick.subname)
