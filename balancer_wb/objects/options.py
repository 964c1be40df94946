"""What a caller asks for, with parts named by label, and how that changes a study's settings."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import FreeCAD as App

from ..core.errors import BalancerError, quoted, require_positive
from ..core.linkage import JointKind
from ..core.materials import DENSITIES
from ..core.units import Kind, parse
from ..host.densities import Setting, default_density
from ..host.naming import parts_keyed, parts_named, place_labelled
from ..host.parts import Part
from ..host.reading.choices import AddedJoint, RemovedJoint
from ..host.reading.inventory import Inventory
from ..host.reading.model import Model
from ..host.weights.seating import Side
from ..words import tr
from .settings import Settings
from .sizing import CUSTOM, Design

Amount = float | str
Labels = str | Sequence[str]


@dataclass(frozen=True, kw_only=True)
class Options:
    """None keeps what the study has. docs/scripting.md explains the fields."""

    rpm: Amount | None = None
    density: Amount | None = None
    materials: Mapping[str, Amount] | None = None
    ground: Labels | None = None
    driver: str | None = None
    ignore: Labels | None = None
    attach: Mapping[str, str] | None = None
    separate: Labels | None = None
    add_joints: Sequence[Sequence[str]] | None = None
    remove_joints: Sequence[tuple[str, Sequence[float]]] | None = None
    moment_point: Sequence[Amount] | None = None
    weights_on: Labels | None = None
    thickness: Amount | Mapping[str, Amount] | None = None
    weight_material: Amount | Mapping[str, Amount] | None = None
    weight_density: Amount | None = None
    side: str | Mapping[str, str] | None = None
    units: str | None = None

    def __post_init__(self) -> None:
        """Refuse a bad number before any work is done."""
        if self.weight_material is not None and self.weight_density is not None:
            raise BalancerError(tr("The weights have both a material and a density. Give one."))
        for given, read in (
            (self.rpm, _speed),
            (self.density, _density),
            (self.moment_point, _point),
            (self.thickness, _thickness),
            (self.weight_material, _material),
            (self.weight_density, _material),
            (self.side, _side),
        ):
            for value in given.values() if isinstance(given, Mapping) else [given]:
                read(value)

    def applied_to_weight(self, design: Design, link: str, model: Model) -> Design:
        """Thickness, material and side may each be given for all weights, or by link."""

        def own(given: Any) -> Any:
            if not isinstance(given, Mapping):
                return given
            by_link = {
                model.link_of(parts_named(model.parts, _key(model.parts, label))[0]): value
                for label, value in given.items()
            }
            return by_link.get(link)

        material = self.weight_density if self.weight_material is None else self.weight_material
        if setting := _material(own(material)):
            name = setting.value if setting.name == "BalancerMaterial" else CUSTOM
            design = replace(design, material=name, density=DENSITIES.get(name, setting.value))
        thickness, side = _thickness(own(self.thickness)), _side(own(self.side))
        return replace(design, thickness=thickness or design.thickness, side=side or design.side)

    def applied_to(self, stored: Settings, inventory: Inventory) -> Settings:
        parts = inventory.parts

        def keys(labels: Labels, role: str) -> list[str]:
            listed = [labels] if isinstance(labels, str | int) else labels
            return [place_labelled(parts, str(label), role).key for label in listed if label != ""]

        asked = replace(
            options_of(stored, inventory),
            **{name: value for name, value in vars(self).items() if value is not None},
        )
        removed = []
        for label, point in asked.remove_joints or ():
            frame = parts_named(parts, key := _key(parts, label))[0].anchor.placement
            removed.append(RemovedJoint(key, tuple(frame.inverse().multVec(App.Vector(*point)))))
        choices = replace(
            stored.choices,
            ground=keys(asked.ground or (), tr("the ground")),
            driver="".join(keys(asked.driver or (), tr("the driver"))),
            ignored=keys(asked.ignore or (), tr("a part to leave out")),
            separate=keys(asked.separate or (), tr("a link of its own")),
            attached={_key(parts, a): _key(parts, b) for a, b in (asked.attach or {}).items()},
            added=[
                AddedJoint(_joint_kind(kind), _key(parts, first), _key(parts, second), element)
                for kind, first, second, element in asked.add_joints or ()
            ],
            removed=removed,
            density=_density(asked.density),
            materials={_key(parts, k): Setting.read(v) for k, v in (asked.materials or {}).items()},
        )
        carriers = keys(asked.weights_on or (), tr("a link for a weight"))
        return Settings(choices, _speed(asked.rpm), _point(asked.moment_point), carriers)


def options_of(settings: Settings, inventory: Inventory) -> Options:
    """The options that give these settings, without what they say of parts that are gone."""
    parts, choices = inventory.parts, settings.choices
    shown = {level.key: level.key for part in parts for level in part.place.chain}
    shown |= {part.place.key: part.label for part in parts}

    def label(name: str) -> str:
        try:
            return shown.get(name) or parts_named(parts, name)[0].label
        except BalancerError:
            inventory.notes.warnings.append(
                tr("The study named a part '{}', which is gone. That setting is dropped.", name)
            )
            return ""

    def labels(names: Sequence[str]) -> list[str]:
        return list(filter(None, map(label, names)))

    pairs = [(label(part), label(holder)) for part, holder in choices.attached.items()]
    joints = [(j.kind.value, label(j.first), label(j.second), j.element) for j in choices.added]
    return Options(
        rpm=settings.rpm,
        density=choices.density,
        ground=labels(choices.ground),
        driver=choices.driver and label(choices.driver),
        ignore=labels(choices.ignored),
        attach=dict(filter(all, pairs)),
        separate=labels(choices.separate),
        add_joints=list(filter(all, joints)),
        remove_joints=[
            (part.label, tuple(part.anchor.placement.multVec(App.Vector(*point))))
            for key, point in choices.removed
            for part in parts_keyed(parts, key)[:1]
        ],
        moment_point=settings.moment_point,
        weights_on=labels(settings.carriers),
    )


def _key(parts: Sequence[Part], label: str) -> str:
    return place_labelled(parts, label, tr("a part")).key


def _positive(given: Amount | None, kind: Kind, unit: str, what: str) -> float | None:
    if given is None:
        return None
    value = parse(given, kind, unit)
    require_positive(value, what, unit)
    return value


def _speed(given: Any) -> float | None:
    return _positive(given, Kind.SPEED, "rpm", tr("The speed"))


def _density(given: Any) -> float | None:
    return None if given is None else default_density(given)


def _thickness(given: Any) -> float | None:
    return _positive(given, Kind.LENGTH, "mm", tr("The thickness of the weights"))


def _material(given: Any) -> Setting | None:
    if given is not None and Setting.read(given).name != "BalancerMaterial":
        _positive(given, Kind.DENSITY, "kg/m³", tr("The density of the weights"))
    return None if given is None else Setting.read(given)


def _point(given: Any) -> tuple[float, ...] | None:
    if given is None:
        return None
    point = tuple(parse(value, Kind.LENGTH, "mm") for value in given)
    if len(point) != 3 or not all(map(math.isfinite, point)):
        raise BalancerError(tr("The moment's reference is no point. Give its x, y and z."))
    return point


def _side(given: Any) -> Side | None:
    sides = {side.value.lower(): side for side in Side}
    if given is not None and given.lower() not in sides:
        raise BalancerError(tr("The side '{}' is unknown. Choose from {}.", given, quoted(sides)))
    return None if given is None else sides[given.lower()]


def _joint_kind(given: str) -> JointKind:
    if given not in ("pin", "slide"):
        raise BalancerError(
            tr("A joint of the kind '{}' cannot be added. Use pin or slide.", given)
        )
    return JointKind(given)
