"""A model's links, joints and ground, whether or not they make a mechanism that moves."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from ...core.errors import BalancerError, quoted
from ...words import tr
from ..naming import parts_named
from ..notes import Hint, Notes
from ..parts import Part
from ..plane import Plane, turned
from ..tree import Occurrence
from .assembly import read_joints
from .choices import Choices
from .connections import Connections, from_geometry
from .corrections import corrected
from .cylinders import Cylinder, cylinders_of, shared_axes
from .ground import Claim, claims_of, likeliest_frame, loose_ends, note_proposal
from .grouping import Evidence, Grouping, group_parts
from .groups import Group
from .inventory import Inventory
from .scope import in_scope
from .skeleton import PlacedJoint, joints_between, link_names


@dataclass(frozen=True, eq=False)
class Layout:
    plane: Plane
    links: dict[str, Group]  # the ground first, and in each link its main part
    joints: list[PlacedJoint]
    driver: str | None  # if the user has named one
    pins: set[Part]
    adrift: list[Part]
    cylinders: list[Cylinder]
    assembly: Occurrence | None
    notes: Notes
    hints: list[Hint]  # likely causes, if no mechanism comes of it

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
        return self.links[link][0]

    def link_of(self, part: Part) -> str:
        """A part that is connected to nothing stands still."""
        return next((name for name, parts in self.links.items() if part in parts), self.ground)


def read_layout(inventory: Inventory, choices: Choices) -> Layout:
    notes = Notes(list(inventory.notes.assumptions), list(inventory.notes.warnings))
    parts, assembly = in_scope(inventory.parts, choices, notes)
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
    ground = [part for name in choices.ground for part in parts_named(parts, name)] or grounded
    if both := [part.label for part in driver if part in ground]:
        raise BalancerError(
            tr("{} cannot be both ground and driver. Change one.", quoted(both)), both
        )
    placed = [part for name in choices.attached for part in parts_named(parts, name)]
    claims = claims_of(parts) | dict.fromkeys((*driver, *placed), Claim.NONE)
    labelled = [part for part in parts if claims[part]]
    frame_of = partial(likeliest_frame, given=ground, claims=claims)
    evidence = Evidence(parts, connections, cylinders, axes)
    grouping = group_parts(evidence, ground, driver, frame_of)
    is_frameless = False
    if not ground and _freedoms(grouping, connections) != 1:
        # The frame may be in pieces: labelled ones, or what holds the ends of an open chain.
        pieces = labelled or loose_ends(grouping.links, connections.pivots)
        if len(pieces) > 1:
            pieced = group_parts(evidence, pieces, driver, partial(frame_of, given=pieces))
            if _freedoms(pieced, connections) == 1:
                grouping, frame_of = pieced, partial(frame_of, given=pieces)
                is_frameless = not labelled

    frame = frame_of(grouping.links or [tuple(parts)])
    links = link_names([frame, *(group for group in grouping.links if group is not frame)])
    if ground:
        why = tr("as given") if choices.ground else tr("grounded in the Assembly")
        notes.assumptions.append(tr("The ground is {} ({}).", quoted(p.label for p in frame), why))
    else:
        note_proposal(list(links.values()), claims, is_frameless, notes)
    notes.warnings += grouping.warnings
    plane = Plane.normal_to(connections.normal, turned(frame[0].anchor.placement, choices.top))
    adrift = [part for part in grouping.adrift if part not in frame]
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
        [*connections.hints, *map(Hint, grouping.merges[:3]), *_hints(adrift, bool(declared))],
    )


def _freedoms(grouping: Grouping, connections: Connections) -> int:
    """By Gruebler's count."""
    number = {part: count for count, group in enumerate(grouping.links) for part in group}
    met = ({number[part] for part in pivot if part in number} for pivot in connections.pivots)
    joints = sum(len(links) - 1 for links in met if links) + len(connections.slides)
    return 3 * (len(grouping.links) - 1) - 2 * joints


def _hints(adrift: list[Part], declared: bool) -> Iterator[Hint]:
    if labels := tuple(part.label for part in adrift):
        cause = tr(
            "Connected to nothing: {}. A pivot needs true cylinders, not splines.", quoted(labels)
        )
        yield Hint(cause, labels)
    if not declared:
        yield Hint(
            tr(
                "If the frame is several loose parts, name each of them as ground (--ground). "
                "If a part is clamped to a link, attach it (--attach). "
                "A slide must be an Assembly's joint, or be added in the workbench."
            )
        )
