"""What a caller asks for, with parts named by label, and how that changes a study's settings."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..common.errors import BalancerError, SizeError
from ..common.materials import DENSITIES
from ..common.messages import tr
from ..host.geometry.plane import placed, turned
from ..host.naming import parts_keyed, parts_named
from ..host.recognition.choices import GROUND, AddedJoint
from ..host.recognition.model import Model
from ..host.recognition.references import Given
from ..host.solids.inventory import Inventory
from ..host.weights.design import CUSTOM, Design, Role
from ..planning.linkage.loading import Applied, Loading
from ..planning.linkage.settings import Aim, Goal, LinkageSettings
from ..shapes.arm import ARM
from ..shapes.disc import DISC
from ..shapes.sector import SECTOR
from . import values
from .references import References

Amount = float | str
Labels = str | Sequence[str]
ByLink = Amount | Mapping[str, Amount] | None  # for all weights, or for each link's

# The options that are fields of a weight's design, under these names.
_DESIGN: dict[str, tuple[str, Callable[[Any], Any]]] = {
    "thickness": ("thickness", values.thickness),
    "side": ("side", values.side),
    "shape": ("shape", values.form),
    "arm_radius": ("arm_radius", values.arm_radius),
    "weight_mass": ("mass", values.weight_mass),
    "opening": ("opening", values.opening),
    "bolt_holes": ("bolt_holes", values.bolt_holes),
    "bolt_diameter": ("bolt_diameter", values.bolt_size),
    "bolt_circle": ("bolt_circle", values.bolt_size),
    "max_thickness": ("max_thickness", values.size_limit),
    "max_radius": ("max_radius", values.size_limit),
}
# The options that are fields of the aim.
_AIM: dict[str, Callable[[Any], Any]] = {
    "goal": values.goal,
    "gear_ratio": values.gear_ratio,
    "cancel_order": values.cancel_order,
    "fluctuation": values.fluctuation,
    "flywheel": bool,
    "advice": bool,
    "motor_apart": bool,
    "minimise": values.minimise,
    "limits": values.limits,
    "tolerances": values.tolerances,
    "stock": values.stock,
}
BY_LINK = (*_DESIGN, "weight_material")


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
    add_joints: Sequence[Sequence[Any]] | None = None
    add_links: Sequence[tuple[str, Given, Given]] | None = None
    remove_joints: Sequence[tuple[str, Given]] | None = None
    moment_point: Sequence[Amount] | None = None
    gravity: Given | None = None
    acceleration: Amount | None = None
    point_masses: Sequence[tuple[str, Amount, Given | None]] | None = None
    forces: Sequence[tuple[str, Given, Given | None]] | None = None
    torques: Sequence[tuple[str, Amount]] | None = None
    weights_on: Labels | None = None
    balance_factor: Amount | None = None
    clearance: Amount | None = None
    thickness: ByLink = None
    weight_material: ByLink = None
    weight_density: Amount | None = None
    side: ByLink = None
    shape: ByLink = None
    arm_radius: ByLink = None
    weight_mass: ByLink = None
    opening: ByLink = None
    bolt_holes: ByLink = None
    bolt_diameter: ByLink = None
    bolt_circle: ByLink = None
    max_thickness: ByLink = None
    max_radius: ByLink = None
    goal: str | None = None
    gear_ratio: Amount | None = None
    cancel_order: int | str | None = None
    fluctuation: Amount | None = None
    flywheel: bool | None = None
    advice: bool | None = None
    motor_apart: bool | None = None
    minimise: Labels | Mapping[str, Amount] | None = None
    limits: Mapping[str, Amount] | None = None
    tolerances: Mapping[str, Amount] | None = None
    stock: str | Sequence[Amount] | None = None
    units: str | None = None

    def __post_init__(self) -> None:
        """Refuse a bad number before any work is done."""
        if self.weight_material is not None and self.weight_density is not None:
            raise BalancerError(tr("The weights have both a material and a density. Give one."))
        readers: dict[str, Callable[[Any], object]] = {
            **{name: read for name, (_, read) in _DESIGN.items()},
            "rpm": values.speed,
            "density": values.density,
            "moment_point": values.moment_point,
            "gravity": values.gravity,
            "acceleration": values.acceleration,
            "balance_factor": values.balance_factor,
            "clearance": values.clearance,
            "weight_material": values.material,
            "weight_density": values.material,
        }
        for name, read in readers.items():
            given = getattr(self, name)
            for value in given.values() if isinstance(given, Mapping) else [given]:
                if value is not None:
                    read(value)
        self._aim(Aim())

    def _aim(self, stored: Aim) -> Aim:
        given = {name: getattr(self, name) for name in _AIM}
        changes = {name: _AIM[name](value) for name, value in given.items() if value is not None}
        is_optimum = changes.get("limits") or changes.get("minimise")
        if is_optimum and changes.setdefault("goal", Goal.OPTIMISE) is not Goal.OPTIMISE:
            raise BalancerError(
                tr(
                    "Only the goal optimise has limits, or a figure to minimise. Choose it "
                    "{--goal}, or drop them."
                )
            )
        return replace(stored, **changes)

    def applied_to_weight(self, design: Design, link: str, model: Model, goal: Goal) -> Design:
        """Other pieces than counterweights take only the material and the limits given for all."""

        def own(given: ByLink) -> Amount | None:
            if not isinstance(given, Mapping):
                return given
            if design.role is not Role.WEIGHT:
                return None
            return {model.link_labelled(label): value for label, value in given.items()}.get(link)

        changes = {
            field: read(given)
            for name, (field, read) in _DESIGN.items()
            if (given := own(getattr(self, name))) is not None
            if design.role is Role.WEIGHT
            or (name.startswith("max_") and design.role is not Role.EXTENSION)
        }
        if goal is Goal.OPTIMISE and changes.get("shape", ARM) not in (ARM, DISC):
            raise SizeError(
                tr(
                    "The optimiser makes discs on arms. Choose the shape disc, or another goal "
                    "{--shape}."
                )
            )
        if goal in (Goal.MOMENT, Goal.OPTIMISE) and "thickness" in changes:
            changes.setdefault("max_thickness", changes["thickness"])
        elif changes.get("thickness", 0) > design.max_thickness:
            changes.setdefault("max_thickness", 0.0)
        material = own(
            self.weight_density if self.weight_material is None else self.weight_material
        )
        if material is not None and design.role is not Role.EXTENSION:
            setting = values.material(material)
            name = setting.value if setting.name == "BalancerMaterial" else CUSTOM
            changes |= {"material": name, "density": DENSITIES.get(name, setting.value)}
        return replace(design, **_implied(changes, design))

    def applied_to(self, stored: LinkageSettings, inventory: Inventory) -> LinkageSettings:
        asked = replace(
            options_of(stored, inventory),
            **{name: value for name, value in vars(self).items() if value is not None},
        )
        to = References(inventory, asked.ignore or (), asked.add_links or ())
        choices = replace(
            stored.choices,
            ground=to.keys(asked.ground or (), tr("the ground")),
            driver="".join(to.links(asked.driver or (), tr("the driver"))),
            ignore=to.ignored,
            separate=to.keys(asked.separate or (), tr("a link of its own")),
            attach={to.key(a): to.key(b) for a, b in (asked.attach or {}).items()},
            add_joints=[to.joint(*joint) for joint in asked.add_joints or ()],
            add_links=[to.link(*link) for link in asked.add_links or ()],
            remove_joints=[to.removal(*removal) for removal in asked.remove_joints or ()],
            density=None if asked.density is None else values.density(asked.density),
            materials=to.materials(asked.materials or {}),
        )
        loading = Loading(
            None if asked.gravity is None else values.gravity(asked.gravity),
            values.acceleration(asked.acceleration or 0),
            [to.applied(on, (values.mass(kg),), *at) for on, kg, *at in asked.point_masses or ()],
            [to.applied(on, values.force(n), *at) for on, n, *at in asked.forces or ()],
            [
                Applied(to.key(on), (0, 0, 0), (values.torque(nm),))
                for on, nm in asked.torques or ()
            ],
        )
        return LinkageSettings(
            choices,
            None if asked.rpm is None else values.speed(asked.rpm),
            None if asked.moment_point is None else values.moment_point(asked.moment_point),
            to.links(asked.weights_on or (), tr("a link for a weight")),
            loading,
            None if asked.clearance is None else values.clearance(asked.clearance),
            values.balance_factor(asked.balance_factor),
            self._aim(stored.aim),
        )


def _implied(changes: dict[str, Any], design: Design) -> dict[str, Any]:
    """A dimension of a shape asks for that shape, and a size of bolt for bolts."""
    given = [name for name in ("arm_radius", "mass") if changes.get(name)]
    if len(given) > 1 or (given and changes.get("shape", ARM) is not ARM):
        raise BalancerError(
            tr(
                "'{}' can have an arm's radius or a mass, not both, and only as a disc on an arm.",
                design.label,
            ),
            [design.label],
        )
    implied: dict[str, Any] = {"shape": ARM, "arm_radius": 0.0, "mass": 0.0} if given else {}
    if "opening" in changes and "opening" not in design.shape.options:
        implied = {"shape": SECTOR} | implied
    if changes.get("bolt_diameter") or changes.get("bolt_circle"):
        implied["bolt_holes"] = design.bolt_holes or 2
    return implied | changes


def options_of(settings: LinkageSettings, inventory: Inventory) -> Options:
    """The options that give these settings, without what they say of parts that are gone."""
    parts, choices, loading = inventory.named, settings.choices, settings.loading
    shown = {level.key: level.key for part in parts for level in part.place.chain}
    shown |= {part.place.key: part.label for part in parts}
    shown |= {link.name: link.name for link in choices.add_links}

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

    def world(key: str, point: Sequence[float]) -> tuple[float, ...]:
        frames = [part.frame for part in parts_keyed(parts, key)[:1]]
        return tuple(placed(frames[0], point).tolist() if frames else point)

    def joint(added: AddedJoint) -> tuple[Any, ...]:
        kind, first, second, where = added
        if not isinstance(where, str):
            along = turned(parts_named(parts, first)[0].frame, where[3:])
            where = (*world(first, where[:3]), *along.tolist())
        return kind.value, label(first), "" if second == GROUND else label(second), where

    def at(loads: Sequence[Applied]) -> list[Any]:
        return [
            (name, amount if len(amount) > 1 else amount[0], world(key, point))
            for key, point, amount in loads
            if (name := label(key))
        ]

    pairs = [(label(part), label(holder)) for part, holder in choices.attach.items()]
    return Options(
        rpm=settings.rpm,
        density=choices.density,
        ground=labels(choices.ground),
        driver=choices.driver and label(choices.driver),
        ignore=labels(choices.ignore),
        attach=dict(filter(all, pairs)),
        separate=labels(choices.separate),
        add_joints=[
            joint(j) for j in choices.add_joints if all(k == GROUND or label(k) for k in j[1:3])
        ],
        add_links=[(name, world(*a), world(*b)) for name, (a, b) in choices.add_links],
        remove_joints=[
            (name, world(k, at)) for k, at in choices.remove_joints if (name := label(k))
        ],
        moment_point=settings.moment_point,
        gravity=loading.down,
        acceleration=loading.speeding,
        point_masses=at(loading.masses),
        forces=at(loading.forces),
        torques=[entry[:2] for entry in at(loading.torques)],
        weights_on=labels(settings.carriers),
        balance_factor=settings.factor,
        clearance=settings.clearance,
    )


def aim_options(aim: Aim) -> dict[str, Any]:
    """The options that give this aim."""
    is_optimum = aim.goal is Goal.OPTIMISE
    return vars(aim) | {
        "goal": aim.goal.value,
        "minimise": {str(figure): share for figure, share in aim.minimise.items() if is_optimum},
        "limits": values.written_limits(aim.limits if is_optimum else {}),
        "tolerances": {name: value for name, value in aim.tolerances._asdict().items() if value},
    }
