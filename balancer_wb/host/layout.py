"""A model's links, joints and ground, whether or not they make a mechanism that moves."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ..core.errors import BalancerError, quoted
from ..words import tr
from .assembly import read_joints
from .choices import Choices
from .connections import from_geometry
from .corrections import corrected
from .cylinders import Cylinder, cylinders_of, shared_axes
from .grouping import Group, group_parts
from .inventory import Inventory
from .naming import parts_named
from .notes import Notes
from .parts import Part
from .plane import Plane, turned
from .scope import in_scope
from .skeleton import PlacedJoint, joints_between, link_names, main_part
from .tree import Occurrence

_GROUND_WORDS = {"ground", "frame", "base", "baseplate", "chassis", "housing", "pedestal", "stand"}
_LINK_WORDS = {"crank", "coupler", "rocker", "rod", "arm", "lever"}


@dataclass(frozen=True, eq=False)
class Layout:
    plane: Plane
    links: dict[str, Group]  # the ground first
    joints: list[PlacedJoint]
    driver: str | None  # if the user has named one
    pins: set[Part]
    adrift: list[Part]
    cylinders: list[Cylinder]
    assembly: Occurrence | None
    notes: Notes
    hints: list[str]  # likely causes, if no mechanism comes of it

    @property
    def ground(self) -> str:
        return next(iter(self.links))

    @property
    def parts(self) -> list[Part]:
        return [part for parts in self.links.values() for part in parts] + self.adrift

    @property
    def top(self) -> Sequence[float]:
        """The plane's normal in the ground's frame."""
        frame = self.main_part(self.ground).anchor.placement
        return tuple(turned(frame.inverse(), self.plane.normal))

    def main_part(self, link: str) -> Part:
        return main_part(self.links[link], self.pins)

    def link_of(self, part: Part) -> str:
        """A part that is connected to nothing stands still."""
        return next((name for name, parts in self.links.items() if part in parts), self.ground)


def read_layout(inventory: Inventory, choices: Choices) -> Layout:
    notes = Notes(list(inventory.notes.assumptions), list(inventory.notes.warnings))
    parts, assembly = in_scope(inventory.parts, choices.ignored, notes)
    cylinders = [cylinder for part in parts for cylinder in cylinders_of(part)]
    axes = shared_axes(cylinders)
    declared, grounded = (
        read_joints(assembly, inventory.places, parts, notes) if assembly else (None, [])
    )
    origin = tr("the Assembly's joints") if declared else tr("coaxial holes and pins")
    notes.assumptions.append(
        tr("Joints are read from {}. They have no friction and no play.", origin)
    )
    connections = corrected(declared or from_geometry(cylinders, axes), parts, choices, notes)

    driver = parts_named(parts, choices.driver) if choices.driver else []
    ground, why = _ground(parts, choices, grounded)
    if both := [part.label for part in driver if part in ground]:
        raise BalancerError(
            tr("{} cannot be both ground and driver. Change one.", quoted(both)), both
        )
    grouping = group_parts(parts, connections, cylinders, axes, ground, driver, notes)
    frame = _frame(grouping.links or [tuple(parts)], ground, why, notes)
    links = link_names([frame, *(g for g in grouping.links if g is not frame)], grouping.pins)
    top = turned(main_part(frame, grouping.pins).anchor.placement, choices.top)
    plane = Plane.normal_to(connections.normal, top)
    adrift = [part for part in grouping.adrift if part not in frame]

    hints = list(connections.hints)
    if adrift:
        hints.append(tr("Connected to nothing: {}.", quoted(part.label for part in adrift)))
    if not declared:
        hints.append(
            tr(
                "If the frame is several loose parts, name each of them as ground (--ground). "
                "A slide must be an Assembly's joint, or be added in the workbench."
            )
        )
    return Layout(
        plane,
        links,
        joints_between(links, connections, plane, grouping.pins),
        next((name for name, group in links.items() if driver and driver[0] in group), None),
        grouping.pins,
        adrift,
        cylinders,
        assembly,
        notes,
        hints,
    )


def _ground(
    parts: Sequence[Part], choices: Choices, grounded: list[Part]
) -> tuple[list[Part], str]:
    if choices.ground:
        return [p for name in choices.ground for p in parts_named(parts, name)], tr("as given")
    if grounded:
        return grounded, tr("grounded in the Assembly")
    everything = set.intersection(*(set(part.place.chain[:-1]) for part in parts))
    named = []
    for part in parts:
        labels = " ".join(level.label for level in part.place.chain if level not in everything)
        words = {word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+", labels)}
        if words & _GROUND_WORDS and not words & _LINK_WORDS:
            named.append(part)
    return named, tr("proposed by its label")


def _frame(links: list[Group], ground: list[Part], why: str, notes: Notes) -> Group:
    if ground:
        frame = next(group for group in links if ground[0] in group)
        notes.assumptions.append(tr("The ground is {} ({}).", quoted(p.label for p in frame), why))
    else:
        frame = max(links, key=lambda group: sum(part.bulk.size for part in group))
        notes.warnings.insert(
            0,
            tr(
                "The ground is taken to be {}, only because it is the largest link. "
                "If another link stands still, name it (--ground).",
                quoted(part.label for part in frame),
            ),
        )
    return frame
