"""Read a document as a linkage: parts, links, joints, ground and driver."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ..core.arrays import Reals
from ..core.errors import BalancerError, MobilityError, quoted
from ..core.linkage import JointKind, Linkage
from ..core.mass import MassProperties
from . import assembly as assemblies
from .connections import Connections, from_geometry
from .cylinders import Cylinder, cylinders_of, shared_axes
from .densities import Density, read_densities
from .grouping import Group, group_parts
from .naming import parts_named
from .notes import Notes
from .parts import Part, read_parts
from .plane import Plane, turned
from .scope import in_scope
from .skeleton import link_names, main_part, propose_driver
from .tree import Occurrence, is_stale, walk
from .types import Document, DocumentObject

_GROUND_WORDS = {"ground", "frame", "base", "baseplate", "chassis", "housing", "pedestal", "stand"}
_LINK_WORDS = {"crank", "coupler", "rocker", "rod", "arm", "lever"}


@dataclass(frozen=True)
class Choices:
    """What the user has settled, with parts named by their keys. The rest is proposed."""

    ground: Sequence[str] = ()
    driver: str = ""
    ignored: Sequence[str] = ()
    attached: Mapping[str, str] = field(default_factory=dict)
    density: float | None = None
    top: Sequence[float] = (0, 0, 0)  # in the ground's frame, so that it turns with the model


@dataclass(frozen=True, eq=False)
class Model:
    linkage: Linkage
    plane: Plane
    links: dict[str, Group]  # the ground first
    joint_points: list[Reals]  # in the world, in the order of the linkage's joints
    densities: dict[Part, Density]
    pins: set[Part]
    adrift: list[Part]
    cylinders: list[Cylinder]
    assembly: Occurrence | None
    notes: Notes

    def link_of(self, part: Part) -> str:
        """A part that is connected to nothing stands still."""
        return next((n for n, parts in self.links.items() if part in parts), self.linkage.ground)

    def body(self, part: Part) -> MassProperties:
        return self.plane.body(part.volume, self.densities[part].value)

    @property
    def top(self) -> Sequence[float]:
        """The plane's normal in the ground's frame."""
        frame = main_part(self.links[self.linkage.ground], self.pins).anchor.placement
        return tuple(turned(frame.inverse(), self.plane.normal))

    @property
    def parts(self) -> list[Part]:
        return [part for parts in self.links.values() for part in parts] + self.adrift


@dataclass(frozen=True, eq=False)
class Inventory:
    """The solids of a document, before any is given a role."""

    label: str
    places: list[Occurrence]
    parts: list[Part]
    notes: Notes


def take_inventory(document: Document, skipped: Collection[DocumentObject]) -> Inventory:
    notes, places = Notes(), walk(document)
    parts = read_parts(places, skipped, notes)
    if not parts:
        raise BalancerError(
            " ".join(
                [
                    f"'{document.Label}' has no solids. Model the links as Bodies or Part solids.",
                    *notes.warnings,
                ]
            )
        )
    return Inventory(document.Label, places, parts, notes)


def read_model(inventory: Inventory, choices: Choices) -> Model:
    notes = Notes(list(inventory.notes.assumptions), list(inventory.notes.warnings))
    parts, assembly = in_scope(inventory.parts, choices.ignored, notes)
    cylinders = [cylinder for part in parts for cylinder in cylinders_of(part)]
    axes = shared_axes(cylinders)
    connections, grounded = (
        assemblies.read_joints(assembly, inventory.places, parts, notes) if assembly else (None, [])
    )
    origin = "the Assembly's joints" if connections else "coaxial holes and pins"
    notes.assumptions.append(f"Joints are read from {origin}. They have no friction and no play.")
    connections = connections or from_geometry(cylinders, axes)
    for name, carrier in choices.attached.items():
        held = parts_named(parts, carrier, "a link to attach to")[0]
        connections.bonds += [(held, p) for p in parts_named(parts, name, "a part to attach")]

    ground, why = _ground(parts, choices, grounded)
    driver = parts_named(parts, choices.driver, "the driver") if choices.driver else []
    if both := [part.label for part in driver if part in ground]:
        raise BalancerError(f"{quoted(both)} cannot be both ground and driver. Change one.", both)
    grouping = group_parts(parts, connections, cylinders, axes, ground, driver, notes)
    if len(grouping.links) < 2:
        raise _explained(
            MobilityError(
                f"'{inventory.label}' has 0 degrees of freedom: nothing moves, as no two links "
                "turn on each other. A linkage needs a frame, and links that are pinned to it."
            ),
            connections,
            [],
        )
    frame = _frame(grouping.links, ground, why, notes)
    links = link_names([frame, *(g for g in grouping.links if g is not frame)], grouping.pins)
    top = turned(main_part(frame, grouping.pins).anchor.placement, choices.top)
    plane = Plane.normal_to(connections.normal, top)
    try:
        linkage, points = propose_driver(links, connections, plane, grouping.pins, driver, notes)
    except MobilityError as error:
        raise _explained(error, connections, grouping.adrift) from error

    linked = [part for group in links.values() for part in group]
    densities = read_densities(linked, choices.density, notes)
    model = Model(
        _with_masses(linkage, links, densities, plane),
        plane,
        links,
        points,
        densities,
        grouping.pins,
        grouping.adrift,
        cylinders,
        assembly,
        notes,
    )
    _note_doubts(model)
    return model


def _with_masses(
    linkage: Linkage, links: dict[str, Group], densities: dict[Part, Density], plane: Plane
) -> Linkage:
    weighed = []
    for link in linkage.links:
        bodies = [plane.body(part.volume, densities[part].value) for part in links[link.name]]
        weighed.append(replace(link, body=link.localised(sum(bodies, MassProperties()))))
    return replace(linkage, links=weighed)


def _ground(
    parts: Sequence[Part], choices: Choices, grounded: list[Part]
) -> tuple[list[Part], str]:
    if choices.ground:
        named = [p for name in choices.ground for p in parts_named(parts, name, "the ground")]
        return named, "as given"
    if grounded:
        return grounded, "grounded in the Assembly"
    everything = (
        set.intersection(*(set(part.place.chain[:-1]) for part in parts)) if parts else set()
    )
    named = []
    for part in parts:
        labels = " ".join(level.label for level in part.place.chain if level not in everything)
        words = {word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+", labels)}
        if words & _GROUND_WORDS and not words & _LINK_WORDS:
            named.append(part)
    return named, "proposed by its label"


def _frame(links: list[Group], ground: list[Part], why: str, notes: Notes) -> Group:
    if ground:
        frame = next(group for group in links if ground[0] in group)
        notes.assumptions.append(f"The ground is {quoted(p.label for p in frame)} ({why}).")
    else:
        frame = max(links, key=lambda group: sum(part.bulk.size for part in group))
        notes.warnings.append(
            f"The ground is taken to be {quoted(part.label for part in frame)}, only because it is "
            "the largest link. If another link stands still, name it (--ground)."
        )
    return frame


def _explained(error: MobilityError, connections: Connections, adrift: list[Part]) -> MobilityError:
    hints = list(connections.hints)
    if adrift:
        hints.append(f"Connected to nothing: {quoted(part.label for part in adrift)}.")
    if not connections.declared:
        hints.append(
            "If the frame is several loose parts, name each of them (--ground). "
            "Slides are read only from an Assembly's joints."
        )
    return MobilityError("\n".join([str(error), *hints]), error.parts)


def _note_doubts(model: Model) -> None:
    notes, linkage = model.notes, model.linkage
    for name, parts in model.links.items():
        if riders := [part.label for part in parts if part in model.pins]:
            notes.assumptions.append(f"Riding on '{name}': {quoted(riders)}.")
    if any(joint.kind is not JointKind.PIN for joint in linkage.joints):
        notes.assumptions.append("Slides and slots are taken to be as long as the motion needs.")
    moving = [part for link in linkage.links for part in model.links[link.name]]
    for labels, text in (
        (
            [part.label for part in model.adrift],
            "Connected to no link, and taken to stand still: {}. If one moves, name its link "
            "(--attach).",
        ),
        (
            [part.label for part in moving if is_stale(part.anchor.source)],
            "Not up to date, and used as last computed: {}. Recompute the model.",
        ),
        (
            [part.label for part in moving if not part.shape.isValid()],
            "Not valid solids, so their mass may be wrong: {}. Use Part > Check geometry.",
        ),
        (
            [part.label for part in moving if part.volume.meshed],
            "Measured on a fine mesh, to about 0.1%, as FreeCAD's own figures are off on their "
            "spline faces: {}.",
        ),
        (
            [f"{j.name} ({abs(j.gap) * 1e3:.2g} mm)" for j in linkage.joints if abs(j.gap) > 1e-7],
            "Slightly open in the model, and closed for the analysis: the joints {}.",
        ),
    ):
        if labels:
            notes.warnings.append(text.format(quoted(labels)))
