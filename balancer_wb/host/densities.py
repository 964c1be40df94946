"""Each part's density: the user's own setting, else its FreeCAD material, else the default."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import Part as OCC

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
from .solids.origins import fused_bodies, material_owners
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
    parts: Sequence[Part],
    default: float | None,
    pending: Mapping[str, Setting],
    still: Collection[Part] = (),
) -> dict[Part, Density]:
    """Of the parts that have one. `pending` holds settings that are not stored yet, by key.

    Of the parts that are `still`, the mass loads nothing, so one of several materials will do.
    """
    found: dict[Part, Density] = {}
    weighed: dict[tuple[Occurrence, float], list[Part]] = {}
    settings = _Settings(parts, default, pending)
    for part in parts:
        owners = settings.owners(part.place.obj)
        sources = [settings.source(part, owner) for owner in owners]
        distinct = {each.value if isinstance(each, Density) else each for each in sources}
        if len(distinct) > 1 and part not in still:
            raise _mixed(part, dict(zip(owners, sources, strict=True)))
        if isinstance(source := next((each for each in sources if each), None), Density):
            found[part] = source
        elif source:
            weighed.setdefault(source, []).append(part)
    for (place, mass), sharers in sorted(weighed.items(), key=lambda item: -len(item[0][0].chain)):
        found |= dict.fromkeys(sharers, _from_mass(place, mass, sharers, found))

    return found


def read_densities(
    parts: Sequence[Part],
    default: float | None,
    pending: Mapping[str, Setting],
    notes: Notes,
    still: Collection[Part] = (),
) -> dict[Part, Density]:
    """Of all these parts, each stated in the notes."""
    found = known_densities(parts, default, pending, still)
    if missing := [part.label for part in parts if part not in found]:
        raise MissingMaterialError(
            tr(
                "No density is known for {}. Give each a material that has a density "
                "(FreeCAD's Default is no material), or give a default density (--density).",
                quoted(missing),
            ),
            missing,
        )
    settings = _Settings(parts, default, pending)
    notes.warnings += [text for part in parts for text in settings.doubts(part, found[part])]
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


class _Settings:
    """Where each part's material comes from, with the settings that are not stored yet."""

    def __init__(
        self, parts: Sequence[Part], default: float | None, pending: Mapping[str, Setting]
    ) -> None:
        self._default = Density(default, tr("the default density")) if default else None
        # By object, as they will be stored: so links and clones of a part follow at once.
        places = {level.key: level for part in parts for level in part.place.chain}
        self._pending: dict[DocumentObject, Setting] = {}
        for key, setting in pending.items() if parts else ():
            if (place := places.get(key)) and _is_piece(place):
                raise _one_material(place)
            self._pending[place.obj if place else parts[0].place.root.Document.getObject(key)] = (
                setting
            )

    def owners(self, obj: DocumentObject) -> list[DocumentObject]:
        return material_owners(obj, lambda each: self._setting(each) is not None)

    def source(
        self, part: Part, owner: DocumentObject
    ) -> Density | tuple[Occurrence, float] | None:
        """As far as it is made from this object: its density, or a place and its weighed mass."""
        holders = list(_holders(part.place, owner))
        for place, obj in holders:
            if setting := self._setting(obj):
                setting.check(obj.Label)
                if setting.name == "BalancerMaterial":
                    return _from_table(setting.value, place)
                if setting.name == "BalancerDensity":
                    return Density(setting.value, tr("set for the part"))
                if obj is not owner or obj in _shown(place.obj):
                    return place, setting.value
                size = sum(abs(solid.Volume) for solid in OCC.getShape(obj).Solids) * 1e-9
                return _weighed(setting.value, size, setting.value, obj.Label)
        # The FreeCAD material of a fusion is only a copy of its first operand's.
        fusion = part.place.parent if part.place.is_fused else None
        others = [obj for place, obj in holders if place != fusion]
        return from_freecad(part, others) or self._default

    def doubts(self, part: Part, density: Density) -> Iterator[str]:
        owners = self.owners(part.place.obj)
        cards = (shape_material(obj) for owner in owners for _, obj in _holders(part.place, owner))
        if density == self._default and (card := next(filter(None, cards), None)):
            yield tr(
                "'{}' has the FreeCAD material {}, which has no density, so the default "
                "density is used. Set its material (--material).",
                part.label,
                card[0],
            )
        for body in (body for owner in owners for body in fused_bodies(owner)):
            place = Occurrence(body, body.Label, body.Name)
            own = self.source(Part.of(place, place, []), self.owners(body)[0])
            if not isinstance(own, Density) or own.value != density.value:
                yield tr(
                    "'{}' is weighed with one density throughout, though '{}' is fused to it and "
                    "has another. If both are right, keep them as two parts.",
                    part.label,
                    body.Label,
                )

    def _setting(self, obj: DocumentObject) -> Setting | None:
        stored = (
            Setting(name, getattr(obj, name))
            for name in _SETTINGS
            if name in obj.PropertiesList and getattr(obj, name) and _takes_settings(obj)
        )
        return self._pending.get(obj) or next(stored, None)


def _holders(
    place: Occurrence, owner: DocumentObject
) -> Iterator[tuple[Occurrence, DocumentObject]]:
    """Who may give a part its material, first to last: what it is made from, then containers."""
    levels = [level for level in reversed(place.chain) if not _is_piece(level)]
    own, *containers = levels
    if own.is_fused:  # a setting of the fusion itself holds for all its operands
        fusion, *containers = containers
        yield from ((fusion, obj) for obj in _shown(fusion.obj))
    yield from ((own, obj) for obj in _shown(owner))
    yield from ((level, obj) for level in containers for obj in _shown(level.obj))


def _shown(obj: DocumentObject) -> list[DocumentObject]:
    """The object, what it links to, and the tip of a Body."""
    found = [obj]
    while is_link(obj) and (obj := target_of(obj)) is not None:
        found.append(obj)
    return [*found, *filter(None, [getattr(obj, "Tip", None)])]


def _is_piece(place: Occurrence) -> bool:
    """One solid of a shape."""
    return place.parent is not None and place.parent.obj is place.obj


def _one_material(piece: Occurrence) -> MaterialError:
    return MaterialError(
        tr(
            "'{}' is one solid of '{}', which can have only one material. Explode that compound, "
            "and give each of its parts a material.",
            piece.label,
            piece.obj.Label,
        ),
        [piece.label],
    )


def _mixed(part: Part, sources: Mapping[DocumentObject, object]) -> MaterialError:
    listed = (
        f"'{obj.Label}' ({each.value:g} kg/m³)" if isinstance(each, Density) else f"'{obj.Label}'"
        for obj, each in sources.items()
    )
    return MaterialError(
        tr(
            "'{}' is made from solids of different materials: {}. Its shape does not show where "
            "each one ends. Keep them as separate parts, or cut one from the other and fuse them "
            "last, or give '{}' one material or its weighed mass (--material).",
            part.label,
            ", ".join(listed),
            part.label,
        ),
        [part.label],
    )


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
    return _weighed(mass - others, size, mass, place.label)


def _weighed(share: float, size: float, mass: float, label: str) -> Density:
    return Density(share / size, tr("from the weighed {:g} kg of '{}'", mass, label))
