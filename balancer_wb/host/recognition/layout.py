"""A model's links, joints and ground, whether or not they make a mechanism that moves."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import FreeCAD as App

from ...common.errors import BalancerError, OpenQuestionError, quoted
from ...common.messages import message, tr
from ...common.notes import Hint, Notes
from ...core.constraints import JointKind
from ...options.linkage import Overrides
from ..geometry.cylinders import Cylinder
from ..geometry.plane import Plane, turned
from ..naming import parts_named, place_labelled
from ..parts import Part
from ..tree import Occurrence
from ..types import Placement
from .ground import Claim, claims_of, likeliest_frame, loose_ends, note_proposal
from .grouping import Evidence, Grouping, group_parts
from .groups import Group
from .skeleton import PlacedJoint, has_idle_slide, joints_between, link_names, mobility


@dataclass(frozen=True, eq=False)
class Layout:
    plane: Plane
    # The ground first, and in each link its main part. A declared link or ground has no parts.
    links: dict[str, Group]
    joints: list[PlacedJoint]
    driver: str | None  # if the user has named one
    pins: set[Part]
    unconnected: list[Part]
    cylinders: list[Cylinder]
    assembly: Occurrence | None
    notes: Notes
    hints: list[Hint]  # likely causes, if no mechanism results
    is_ground_guessed: bool  # neither named, nor labelled, nor declared
    question: OpenQuestionError | None = None
    unread: Sequence[Part] = ()  # that would count, if they could be weighed

    def with_parts(self, new: Mapping[Part, Part]) -> Layout:
        """A copy with these parts in place of the old ones, and with notes of its own."""

        def renewed(parts: Iterable[Part]) -> list[Part]:
            return [new.get(part, part) for part in parts]

        return replace(
            self,
            links={name: tuple(renewed(parts)) for name, parts in self.links.items()},
            joints=[each._replace(parts=renewed(each.parts)) for each in self.joints],
            pins=set(renewed(self.pins)),
            cylinders=[each.of(new) for each in self.cylinders],
            notes=self.notes.copy(),
        )

    @property
    def ground(self) -> str:
        return next(iter(self.links))

    @property
    def parts(self) -> list[Part]:
        return [part for parts in self.links.values() for part in parts] + self.unconnected

    @property
    def top(self) -> Sequence[float]:
        """The plane's normal in the ground's frame."""
        return tuple(turned(_frame(self.links[self.ground]).inverse(), self.plane.normal))

    @property
    def mobility(self) -> int:
        return mobility(list(self.links), [placed.joint for placed in self.joints])

    @property
    def has_idle_slide(self) -> bool:
        """Whether a slide never moves, like a key in its keyway."""
        return has_idle_slide(list(self.links), [placed.joint for placed in self.joints])

    @property
    def dangling(self) -> list[str]:
        """The moving links with fewer than two joints."""
        joints = Counter(name for placed in self.joints for name in placed.joint.links)
        return [name for name in self.links if joints[name] < 2 and name != self.ground]

    def main_part(self, link: str) -> Part | None:
        return next(iter(self.links[link]), None)

    def link_of(self, part: Part) -> str:
        """The link of a part. One that is connected to nothing belongs to the ground."""
        return next((name for name, parts in self.links.items() if part in parts), self.ground)

    def link_named(self, name: str) -> str:
        """The link for a part's key or label, or for a declared link's name."""
        is_declared = self.links.get(name) == ()
        return name if is_declared else self.link_of(parts_named(self.parts, name)[0])

    def link_labelled(self, label: str) -> str:
        is_link = label in self.links
        return (
            label
            if is_link
            else self.link_named(place_labelled(self.parts, label, tr("a part")).key)
        )


@dataclass(frozen=True, eq=False)
class Arranger:
    """Makes a layout of each way in which the parts may be connected."""

    parts: Sequence[Part]
    overrides: Overrides
    assembly: Occurrence | None
    grounded: Sequence[Part]  # by the assembly

    @cached_property
    def driver(self) -> list[Part]:
        name = self.overrides.driver
        is_part = name and all(link.name != name for link in self.overrides.add_links)
        return parts_named(self.parts, name) if is_part else []

    @cached_property
    def ground(self) -> list[Part]:
        named = [part for name in self.overrides.ground for part in parts_named(self.parts, name)]
        ground = named or list(self.grounded)
        if both := [part.label for part in self.driver if part in ground]:
            raise BalancerError.because(
                "ground-is-driver",
                "{} cannot be both ground and driver. Change one.",
                quoted(both),
                parts=both,
            )
        return ground

    @cached_property
    def claims(self) -> dict[Part, Claim]:
        placed = [part for name in self.overrides.attach for part in parts_named(self.parts, name)]
        return claims_of(self.parts) | dict.fromkeys((*self.driver, *placed), Claim.NONE)

    @property
    def has_frame(self) -> bool:
        return bool(self.ground) or any(self.claims.values())

    def arrange(self, evidence: Evidence, notes: Notes) -> Layout:
        """The layout on the first ground that leaves one degree of freedom, else the likeliest."""
        layouts = self._layouts(evidence, notes)
        first = next(layouts)
        if first.mobility == 1:
            return first
        return next((layout for layout in layouts if layout.mobility == 1), first)

    def without_frame(self, evidence: Evidence, notes: Notes) -> Layout:
        """The layout in which every part moves, and the ground has no solid."""
        grouping = group_parts(evidence, (), self.driver, lambda groups: (), open_ends=True)
        return self._layout(evidence, grouping, (), notes.copy())

    def _layouts(self, evidence: Evidence, notes: Notes) -> Iterator[Layout]:
        connections = evidence.connections
        if (connections.supports or connections.bars) and not self.has_frame:
            grouping = group_parts(evidence, (), self.driver, lambda groups: ())
            layout = self._layout(evidence, grouping, (), notes.copy())
            layout.notes.assumptions.append(
                message(
                    "ground-without-solid",
                    "The ground has no solid, so it is left out of the clearance check.",
                )
            )
            yield layout
        layout = self._on(self.ground, evidence, notes.copy())
        yield layout
        # The frame may be in pieces: labelled ones, or what holds the ends of an open chain.
        labelled = [part for part in self.parts if self.claims[part]]
        pieces = labelled or loose_ends(list(layout.links.values()), connections.pivots)
        if not self.ground and len(pieces) > 1:
            yield self._on(pieces, evidence, notes.copy())

    def _on(self, ground: Sequence[Part], evidence: Evidence, notes: Notes) -> Layout:
        frame_of = partial(likeliest_frame, given=ground, claims=self.claims)
        grouping = group_parts(evidence, ground, self.driver, frame_of)
        frame = frame_of(grouping.links or [tuple(self.parts)])
        if self.ground:
            why = tr("as given") if self.overrides.ground else tr("grounded in the Assembly")
            labels = quoted(part.label for part in frame)
            notes.assumptions.append(
                message("ground-chosen", "The ground is {} ({}).", labels, why)
            )
        else:
            others = [group for group in grouping.links if group is not frame]
            note_proposal([frame, *others], self.claims, bool(ground) and not self.has_frame, notes)
        return self._layout(evidence, grouping, frame, notes, not (ground or self.has_frame))

    def _layout(
        self,
        evidence: Evidence,
        grouping: Grouping,
        frame: Group,
        notes: Notes,
        is_ground_guessed: bool = False,
    ) -> Layout:
        connections = evidence.connections
        links = link_names([frame, *(group for group in grouping.links if group is not frame)])
        for bar in connections.bars:
            if bar.name in links:
                raise BalancerError.because(
                    "duplicate-link-name",
                    "There is a link called '{}' already. Declare it by another name.",
                    bar.name,
                )
            links[bar.name] = ()
        plane = Plane.normal_to(connections.normal, turned(_frame(frame), self.overrides.top))
        joints = joints_between(links, connections, plane, grouping.pins)
        notes.warnings += grouping.warnings
        pins = [placed.joint for placed in joints if placed.joint.kind is JointKind.PIN]
        if sum(pin.limits != (-math.inf, math.inf) for pin in pins) < len(connections.stops):
            names = quoted(stop.joint for stop in connections.stops)
            notes.warnings.append(
                message(
                    "pin-limits-ignored",
                    "The joints {} have limits. Those that restrict only a loose pin are not "
                    "applied.",
                    names,
                )
            )
        driving = (name for name, group in links.items() if set(self.driver) & set(group))
        unconnected = [part for part in grouping.unconnected if part not in frame]
        hints = [*connections.hints, *map(Hint, grouping.merges[:3])]
        return Layout(
            plane,
            links,
            joints,
            next(driving, None) if self.driver else self.overrides.driver or None,
            grouping.pins,
            unconnected,
            list(evidence.cylinders),
            self.assembly,
            notes,
            [*hints, *_hints(unconnected, self.assembly is not None)],
            is_ground_guessed,
        )


def _frame(ground: Group) -> Placement:
    return ground[0].frame if ground else App.Placement()


def _hints(unconnected: list[Part], declared: bool) -> Iterator[Hint]:
    if labels := tuple(part.label for part in unconnected):
        yield Hint(tr("Connected to nothing: {}.", quoted(labels)), labels)
    if not declared:
        yield Hint(
            tr(
                "If the frame is several loose parts, name each of them as ground {--ground}. If "
                "a part is clamped to a link, attach it {--attach}. If one slides on the ground, "
                "give its line {--slide}. If holes line up by chance, remove that joint "
                "{--remove-joint}."
            )
        )
