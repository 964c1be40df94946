"""Densities that FreeCAD already knows: its materials, and FEM or Arch material cards."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

import FreeCAD as App
import Part as OCC

from ..common.errors import MaterialError
from ..common.messages import tr
from .parts import Part
from .types import DocumentObject


@dataclass(frozen=True)
class Density:
    value: float  # kg/m³
    source: str
    material: str = ""  # its name, if it has one


def shape_material(obj: DocumentObject) -> tuple[str, float | None] | None:
    """The name and density of the FreeCAD material of an object. Many cards have no density."""
    # As an attribute, the card is written back after each call, which marks its object as edited.
    card = obj.getPropertyByName("ShapeMaterial") if hasattr(obj, "ShapeMaterial") else None
    if card is None or card.Name in ("", "Default"):
        return None
    quantity = card.getPhysicalValue("Density") if card.hasPhysicalProperty("Density") else None
    density = quantity.getValueAs("kg/m^3").Value if quantity is not None else 0.0
    return card.Name, (density if density > 1.001 else None)


def has_card(obj: DocumentObject) -> bool:
    """Whether a material card or the CenterOfMass macro names it."""
    cards = (getattr(obj, "Material", None), *obj.InList)
    return bool(getattr(obj, "Mat_Density", None)) or any(map(_is_card, cards))


def from_freecad(part: Part, holders: Sequence[DocumentObject]) -> Density | None:
    """`holders` are the objects that may give the part its material, nearest first."""
    for obj in holders:
        if getattr(obj, "Mat_Density", None):  # left by the CenterOfMass macro
            return Density(_parse(obj.Mat_Density, part), tr("its Mat_Density property"))
        name, density = shape_material(obj) or ("", None)
        if density:
            return Density(density, tr("FreeCAD material {}", name), name)
        for card in (getattr(obj, "Material", None), *obj.InList):
            if _is_card(card) and (card not in obj.InList or _covers(card, obj, part)):
                return _from_card(card, part)
    # In FEM, a card without references serves every solid that has no other.
    cards = holders[0].Document.findObjects("App::MaterialObject")
    general = [card for card in cards if _is_card(card) and getattr(card, "References", 0) == []]
    return _from_card(general[0], part) if len(general) == 1 else None


def _is_card(obj: DocumentObject) -> bool:
    values = getattr(obj, "Material", None)
    is_solid = getattr(obj, "Category", "Solid") == "Solid"
    return isinstance(values, dict) and bool(values.get("Density")) and is_solid


def _covers(card: DocumentObject, obj: DocumentObject, part: Part) -> bool:
    references = getattr(card, "References", [])
    names = {name for target, elements in references if target is obj for name in elements}
    solids = {name for name in names if name.startswith("Solid")}
    if (
        solids
        and part.place.obj is obj
        and part.place.step != obj.Name
        and part.place.step.startswith("Solid")
    ):
        return part.place.step in solids
    if 0 < len(solids) < len(OCC.getShape(obj).Solids):
        raise MaterialError.because(
            "partial-material-card",
            "The card '{}' covers only some solids of '{}'. Make each material a part of its own.",
            card.Label,
            part.label,
            parts=[part.label],
        )
    return bool(names)


def _from_card(card: DocumentObject, part: Part) -> Density:
    return Density(
        _parse(card.Material["Density"], part), tr("material card {}", card.Label), card.Label
    )


def _parse(quantity: object, part: Part) -> float:
    """Read a density with its unit. FreeCAD would read "7,850 kg/m^3" as 7.85."""
    try:
        if re.match(r"\s*[1-9]\d{0,2},\d{3}\s*kg/m(\^3|³)", str(quantity)):
            raise ValueError(tr("the comma may mark thousands or decimals"))
        density = float(App.Units.Quantity(quantity).getValueAs("kg/m^3"))
        if not density > 0:
            raise ValueError(tr("it is not above zero"))
    except (ValueError, TypeError, RuntimeError) as error:
        raise MaterialError.because(
            "unreadable-density",
            "The density '{}' of '{}' cannot be read: {}. Write it like 7850 kg/m^3.",
            quantity,
            part.label,
            error,
            parts=[part.label],
        ) from error
    return density
