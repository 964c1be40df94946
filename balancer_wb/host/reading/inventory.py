"""The solids of a document, before any is given a role."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

from ...core.errors import BalancerError, quoted
from ...words import tr
from ..files.documents import lost_types
from ..notes import Notes
from ..parts import Part, read_parts
from ..tree import Occurrence, walk
from ..types import Document, DocumentObject


@dataclass(frozen=True, eq=False)
class Inventory:
    label: str
    places: list[Occurrence]
    parts: list[Part]
    notes: Notes


def take_inventory(document: Document, skipped: Collection[DocumentObject]) -> Inventory:
    notes, places = Notes(), walk(document)
    if lost := lost_types(document):
        notes.warnings.append(
            tr(
                "This FreeCAD could not open objects of the kinds {}. They are not counted, and "
                "are missing from any copy that it saves. Use the FreeCAD that made the model.",
                quoted(lost),
            )
        )
    parts = read_parts(places, skipped, notes)
    if not parts:
        cause = tr("'{}' has no solids. Model the links as Bodies or Part solids.", document.Label)
        raise BalancerError(" ".join([cause, *notes.warnings]))
    return Inventory(document.Label, places, parts, notes)
