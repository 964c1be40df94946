"""Write solids as STEP, and outlines as DXF."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import FreeCAD as App
import Import

from ...words import tr
from ..measure import measurable
from ..parts import Part
from ..types import Shape
from .documents import closing_new_documents, is_whole_step


def write_step(title: str, parts: Iterable[Part], path: Path) -> None:
    """Each part under its label, in world coordinates."""
    with closing_new_documents():
        # FreeCAD's exporter drops the placements of containers, so export plain copies.
        document = App.newDocument("BalancerExport", hidden=True, temp=True)
        document.Label, copies = f"{title} balanced", []
        for part in parts:
            copy = document.addObject("Part::Feature", "BalancerExport")
            copy.Label, copy.Shape = (
                part.label,
                replace(part, solids=list(map(measurable, part.solids))).shape,
            )
            copies.append(copy)
        Import.export(copies, str(path), keepPlacement=True)
    if not is_whole_step(path):
        raise OSError(tr("the STEP file was cut short"))


def dxf_path(folder: Path, count: int, label: str) -> Path:
    name = re.sub(r"[^\w-]+", "-", label).strip("-")[:50]
    return folder / f"weight-{count}-{name}.dxf"


def write_dxf(outline: Shape, path: Path) -> None:
    """Wires in the XY plane, in mm."""
    with closing_new_documents():
        document = App.newDocument("BalancerExport", hidden=True, temp=True)
        copy = document.addObject("Part::Feature", "Outline")
        copy.Shape = outline
        Import.writeDXFObject([copy], str(path))
    if not path.read_bytes().rstrip().endswith(b"EOF"):
        raise OSError(tr("the DXF file was cut short"))
