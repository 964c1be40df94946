"""Each part's density: the user's own setting, else its FreeCAD material, else the default."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import FreeCAD as App

from ..core.errors import (
    BalancerError,
    MaterialError,
    MissingMaterialError,
    quoted,
    require_positive,
)
from ..core.materials import density_of, material_name
from ..core.units import Kind, is_quantity, parse
from ..words import tr
from .notes import Notes
from .parts import Part
from .tree import Occurrence, is_assembly, is_folder, is_link, target_of
from .types import DocumentObject

# Stored on the user's own objects. Plain numbers, as FreeCAD 0.20 has no mass or density type.
_SETTINGS = {
    "BalancerMass": ("Float", "Weighed mass in kg"),
    "BalancerDensity": ("Float", "Density in kg/m³"),
    "BalancerMaterial": ("String", "A material from Balancer's table"),
}
_PLAUSIBLE = (25.0, 23_000.0)  # rigid foam to osmium


@dataclass(frozen=True)
class Density:
    value: float  # kg/m³
    source: str
    material: str = ""  # its name, if it has one


class Setting(NamedTuple):
    """A part's own material, density or weighed mass, under the name of its property."""

    name: str
    value: Any

    @classmethod
    def read(cls, given: float | str) -> Setting:
        """From a name of the table, a mass with its unit, or a density."""
        if isinstance(given, str) and not is_quantity(given):
            density_of(given)
            return cls("BalancerMaterial", material_name(given))
        if isinstance(given, str) and is_quantity(given, Kind.MASS):
            return cls("BalancerMass", parse(given, Kind.MASS, "kg"))
        return cls("BalancerDensity", parse(given, Kind.DENSITY, "kg/m³"))

    def check(self, label: str) -> None:
        if self.name == "BalancerMass":
            require_positive(self.value, tr("The mass of '{}'", label), "kg")
        elif self.name == "BalancerDensity":
            require_positive(self.value, tr("The density of '{}'", label), "kg/m³")


def default_density(given: float | str) -> float:
    """From a density or a material's name."""
    named = isinstance(given, str) and not is_quantity(given)
    density = density_of(str(given)) if named else parse(given, Kind.DENSITY, "kg/m³")
    require_positive(density, tr("The default density"), "kg/m³")
    return density


def store(obj: DocumentObject, setting: Setting | None) -> None:
    """Put a setting on a part or container, in place of any other. None clears it."""
    if not _takes_settings(obj):
        raise BalancerError(
            tr(
                "'{}' is no part. Set the material of each part in it, or a default density.",
                obj.Label,
            ),
            [obj.Label],
        )
    if setting:
        setting.check(obj.Label)
    was_settled = "Touched" not in obj.State
    for name, (kind, tip) in _SETTINGS.items():
        if setting and name == setting.name:
            if name not in obj.PropertiesList:
                obj.addProperty(f"App::Property{kind}", name, "Balancer", tip)
            setattr(obj, name, setting.value)
        elif name in obj.PropertiesList:
            setattr(obj, name, "" if kind == "String" else 0.0)
    if was_settled:
        obj.purgeTouched()  # its shape is as current as it was


def known_densities(
    parts: Sequence[Part], default: float | None, pending: Mapping[str, Setting]
) -> dict[Part, Density]:
    """Of the parts that have one. `pending` holds settings that are not stored yet, by key."""
    found: dict[Part, Density] = {}
    weighed: dict[tuple[Occurrence, float], list[Part]] = {}
    for part in parts:
        place, setting = next(_settings(part.place, pending), (part.place, Setting("", None)))
        setting.check(place.label)
        if setting.name == "BalancerMass":
            weighed.setdefault((place, setting.value), []).append(part)
        elif setting.name == "BalancerDensity":
            found[part] = Density(setting.value, tr("set for the part"))
        elif setting.name == "BalancerMaterial":
            found[part] = _from_table(setting.value, place)
        elif density := _from_freecad(part):
            found[part] = density
        elif default:
            found[part] = Density(default, tr("the default density"))
    for (place, mass), sharers in sorted(weighed.items(), key=lambda item: -len(item[0][0].chain)):
        found |= dict.fromkeys(sharers, _from_mass(place, mass, sharers, found))

    return found


def read_densities(
    parts: Sequence[Part], default: float | None, pending: Mapping[str, Setting], notes: Notes
) -> dict[Part, Density]:
    """Of all these parts, each stated in the notes."""
    found = known_densities(parts, default, pending)
    if missing := [part.label for part in parts if part not in found]:
        raise MissingMaterialError(
            tr(
                "No density is known for {}. Give each a material that has a density "
                "(FreeCAD's Default is no material), or give a default density (--density).",
                quoted(missing),
            ),
            missing,
        )
    for part in parts:
        card = next(filter(None, (shape_material(obj) for _, obj in _holders(part.place))), None)
        if card and found[part].source == tr("the default density"):
            notes.warnings.append(
                tr(
                    "'{}' has the FreeCAD material {}, which has no density, so the default "
                    "density is used. Set its material (--material).",
                    part.label,
                    card[0],
                )
            )
    for density in dict.fromkeys(found[part] for part in parts):
        labels = quoted(part.label for part in parts if found[part] == density)
        notes.assumptions.append(
            tr("Density {:.6g} kg/m³ ({}): {}.", density.value, density.source, labels)
        )
        notes.warnings += doubts(density.value, labels)
    return found


def doubts(density: float, labels: str) -> list[str]:
    if _PLAUSIBLE[0] <= density <= _PLAUSIBLE[1]:
        return []
    return [
        tr("No solid material has the density of {}, {:g} kg/m³. Check its unit.", labels, density)
    ]


def shape_material(obj: DocumentObject) -> tuple[str, float | None] | None:
    """The name and density of the FreeCAD material of an object. Many cards have no density."""
    card = getattr(obj, "ShapeMaterial", None)
    if card is None or card.Name in ("", "Default"):
        return None
    quantity = card.getPhysicalValue("Density") if card.hasPhysicalProperty("Density") else None
    density = quantity.getValueAs("kg/m^3").Value if quantity is not None else 0.0
    return card.Name, (density if density > 1.001 else None)


def _takes_settings(obj: DocumentObject) -> bool:
    """An assembly or folder may hold the weights, so no study can depend on it."""
    return not (is_folder(obj) or is_assembly(obj))


def _holders(place: Occurrence) -> Iterator[tuple[Occurrence, DocumentObject]]:
    """Who may give a part its material, nearest first: a link before its source."""
    for level in reversed(place.chain):
        if level.parent and level.parent.obj is level.obj:
            continue  # one solid of a shape
        obj = level.obj
        yield level, obj
        while is_link(obj) and (linked := target_of(obj)) is not None:
            obj = linked
            yield level, obj
        if getattr(obj, "Tip", None):
            yield level, obj.Tip


def _settings(
    place: Occurrence, pending: Mapping[str, Setting]
) -> Iterator[tuple[Occurrence, Setting]]:
    for level, obj in _holders(place):
        if level.key in pending:
            yield level, pending[level.key]
        for name in _SETTINGS:
            if name in obj.PropertiesList and getattr(obj, name) and _takes_settings(obj):
                yield level, Setting(name, getattr(obj, name))


def _from_table(material: str, place: Occurrence) -> Density:
    try:
        name = tr(material_name(material) or "")
        return Density(density_of(material), tr("{}, from Balancer's table", name), name)
    except MaterialError as error:
        raise MaterialError(f"'{place.label}': {error}", [place.label]) from error


def _from_mass(
    place: Occurrence, mass: float, sharers: list[Part], known: dict[Part, Density]
) -> Density:
    """Spread a weighed mass evenly over the parts that have no setting of their own."""
    others = sum(d.value * p.volume.size * 1e-9 for p, d in known.items() if p.place.is_in(place))
    if others >= mass:
        raise MaterialError(
            tr(
                "'{}' is said to weigh {:g} kg, but some of its parts alone have {:.4g} kg. "
                "Correct the mass or their materials.",
                place.label,
                mass,
                others,
            ),
            [place.label],
        )
    size = sum(part.volume.size for part in sharers) * 1e-9
    return Density(
        (mass - others) / size, tr("from the weighed {:g} kg of '{}'", mass, place.label)
    )


def _from_freecad(part: Part) -> Density | None:
    holders = [obj for _, obj in _holders(part.place)]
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
    if solids and part.place.step.startswith("Solid") and part.place.step != obj.Name:
        return part.place.step in solids
    if 0 < len(solids) < len(part.solids):
        raise MaterialError(
            tr(
                "The card '{}' covers only some solids of '{}'. Make each material a part of "
                "its own.",
                card.Label,
                part.label,
            ),
            [part.label],
        )
    return bool(names)


def _from_card(card: DocumentObject, part: Part) -> Density:
    return Density(
        _parse(card.Material["Density"], part), tr("material card {}", card.Label), card.Label
    )


def _parse(quantity: object, part: Part) -> float:
    """A density with its unit. FreeCAD would read "7,850 kg/m^3" as 7.85."""
    try:
        if re.match(r"\s*[1-9]\d{0,2},\d{3}\s*kg/m(\^3|³)", str(quantity)):
            raise ValueError(tr("the comma may mark thousands or decimals"))
        density = float(App.Units.Quantity(quantity).getValueAs("kg/m^3"))
        if not density > 0:
            raise ValueError(tr("it is not above zero"))
    except (ValueError, TypeError, RuntimeError) as error:
        raise MaterialError(
            tr(
                "The density '{}' of '{}' cannot be read: {}. Write it like 7850 kg/m^3.",
                quantity,
                part.label,
                error,
            ),
            [part.label],
        ) from error
    return density
