"""Where a part's material comes from: itself, what it is made from, or its containers."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cache

import FreeCAD as App
import Part as OCC

from ...common.errors import MaterialError
from ...common.materials import MassSetting, density_of, material_name
from ...common.messages import Message, message, tr
from ..cards import Density, from_freecad, shape_material
from ..files.saved import lost_materials
from ..part_settings import stored_setting
from ..parts import Part
from ..tree import Occurrence, is_link, target_of
from ..types import DocumentObject
from .origins import fused_bodies, material_owners, outdated_card


class Materials:
    """Where each part's material comes from, with the settings that are not stored yet."""

    def __init__(
        self, parts: Sequence[Part], default: float | None, pending: Mapping[str, MassSetting]
    ) -> None:
        self._default = Density(default, tr("the default density")) if default else None
        self._lost = cache(lost_materials)
        # By object, as they will be stored: so links and clones of a part follow at once.
        places = {level.key: level for part in parts for level in part.place.chain}
        self._pending: dict[DocumentObject, MassSetting] = {}
        for key, setting in pending.items() if parts else ():
            if (place := places.get(key)) and _is_piece(place):
                raise _one_material(place)
            self._pending[place.obj if place else parts[0].place.root.Document.getObject(key)] = (
                setting
            )

    def owners(self, obj: DocumentObject) -> list[DocumentObject]:
        return material_owners(obj, self._setting)

    def source(
        self, part: Part, owner: DocumentObject
    ) -> Density | tuple[Occurrence, float] | None:
        """The density of what comes from this object, or a place and its weighed mass."""
        holders = list(_holders(part.place, owner))
        for place, obj in holders:
            if setting := self._setting(obj):
                setting.check(obj.Label)
                if setting.name == "BalancerMaterial":
                    return _from_table(setting.value, place)
                if setting.name == "BalancerDensity":
                    return Density(setting.value, tr("set for the part"))
                if obj in _around(owner, part.place):
                    return None  # it is not known how much of that mass is the source's
                if obj is not owner or _is_whole(place, obj):
                    return place, setting.value
                size = sum(abs(solid.Volume) for solid in OCC.getShape(obj).Solids) * 1e-9
                return from_weighing(setting.value, size, setting.value, obj.Label)
        # The FreeCAD material of a fusion is only a copy of its first operand's.
        fusion = part.place.parent if part.place.is_fused else None
        others = [obj for place, obj in holders if place != fusion]
        return from_freecad(part, others) or self._default

    def doubts(self, part: Part, density: Density) -> Iterator[Message]:
        owners = self.owners(part.place.obj)
        cards = (shape_material(obj) for owner in owners for _, obj in _holders(part.place, owner))
        if density == self._default and (card := next(filter(None, cards), None)):
            yield message(
                "material-without-density",
                "'{}' has the FreeCAD material {}, which has no density, so the default density "
                "is used. Set its material {--material}.",
                part.label,
                card[0],
            )
        lost = (owner for owner in owners if owner in self._lost(owner.Document))
        if density == self._default and any(lost):
            yield message(
                "material-from-newer-version",
                "'{}' has a material from a newer FreeCAD, which this one cannot read, so the "
                "default density is used. Set its material {--material}, or use FreeCAD 1.0.",
                part.label,
            )
        for owner in owners:
            if not self._setting(owner) and (conflict := outdated_card(owner)):
                yield message(
                    "material-out-of-date",
                    "'{}' is weighed as its FreeCAD material {}, but it is made from '{}', which "
                    "has another. FreeCAD does not pass on a change of material. Give '{}' the "
                    "right one {--material}.",
                    owner.Label,
                    conflict[0],
                    conflict[1].Label,
                    owner.Label,
                )
        for body in (body for owner in owners for body in fused_bodies(owner)):
            place = Occurrence(body, body.Label, body.Name)
            own = self.source(Part.of(place, place, []), self.owners(body)[0])
            if not isinstance(own, Density) or own.value != density.value:
                yield message(
                    "fused-material-ignored",
                    "'{}' is weighed with one density throughout, though '{}' is fused to it and "
                    "has another. If both are right, keep them as two parts.",
                    part.label,
                    body.Label,
                )

    def _setting(self, obj: DocumentObject) -> MassSetting | None:
        return self._pending.get(obj) or stored_setting(obj)


def _holders(
    place: Occurrence, owner: DocumentObject
) -> Iterator[tuple[Occurrence, DocumentObject]]:
    """The objects that may give a part its material: what it is made from, then containers."""
    levels = [level for level in reversed(place.chain) if not _is_piece(level)]
    own, *containers = levels
    if own.is_fused:  # a setting of the fusion itself holds for all its operands
        fusion, *containers = containers
        yield from ((fusion, obj) for obj in _shown(fusion.obj))
    yield from ((own, obj) for obj in (*_shown(owner), *_around(owner, place)))
    yield from ((level, obj) for level in containers for obj in _shown(level.obj))


def _around(owner: DocumentObject, place: Occurrence) -> list[DocumentObject]:
    """The containers of what a part is made from, which are not the part's own."""
    found, own = [], {obj for level in place.chain for obj in _shown(level.obj)}
    while owner is not place.obj and (owner := owner.getParentGeoFeatureGroup()):
        found += [] if owner in own else [owner]
    return found


def _shown(obj: DocumentObject) -> list[DocumentObject]:
    """The object, what it links to, and the tip of a Body."""
    found = [obj]
    while is_link(obj) and (obj := target_of(obj)) is not None:
        found.append(obj)
    return [*found, *filter(None, [getattr(obj, "Tip", None)])]


def _is_whole(place: Occurrence, obj: DocumentObject) -> bool:
    """Whether the place has all of this object at its own size, and so its weighed mass."""
    scale = place.obj.getLinkedObject(True, App.Matrix(), False)[1].determinant()
    return obj in _shown(place.obj) and not place.is_fused and abs(abs(scale) - 1) < 1e-9


def _is_piece(place: Occurrence) -> bool:
    """Whether the place is one solid of a shape that has several."""
    return place.parent is not None and place.parent.obj is place.obj


def _one_material(piece: Occurrence) -> MaterialError:
    return MaterialError.because(
        "one-material-per-shape",
        "'{}' is one solid of '{}', which can have only one material. Explode that compound, and "
        "give each of its parts a material.",
        piece.label,
        piece.obj.Label,
        parts=[piece.label],
    )


def _from_table(material: str, place: Occurrence) -> Density:
    try:
        name = tr(material_name(material) or "")
        return Density(density_of(material), tr("{}, from Balancer's table", name), name)
    except MaterialError as error:
        raise MaterialError.because(
            "unknown-material", "'{}': {}", place.label, error.message, parts=[place.label]
        ) from error


def from_weighing(share: float, size: float, mass: float, label: str) -> Density:
    return Density(share / size, tr("from the weighed {:g kg} of '{}'", mass, label))
