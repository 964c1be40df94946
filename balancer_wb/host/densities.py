"""Each part's density: the user's own setting, else its FreeCAD material, else the default."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ..core import values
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
from .cards import Density, from_freecad, shape_material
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
    return values.density(given, tr("The default density"))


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
        elif density := from_freecad(part, [obj for _, obj in _holders(part.place)]):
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
