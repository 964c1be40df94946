"""A weight as it has turned out: its design, its dimensions, and its measured solid."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ...common.errors import quoted
from ...common.messages import Message, joined, message, tr
from ...core.constraints.coupling import Coupling
from ...core.constraints.gear_mesh import GearMesh
from ...core.constraints.joint import Joint
from ...core.geometry.clearance import has_shapely
from ...core.machine import Link, Machine
from ...core.mass import MassProperties
from ...host.densities import doubts
from ...host.parts import Part
from ...host.recognition.model import Model
from ...host.weights.design import Design
from ...host.weights.interference import BLIND_POSES, SKIN, ClosestApproach, InterferenceCheck
from ...host.weights.mounting import Mounting, MountingSearch
from ...host.weights.plate import Plate
from ...options.weight import Side


@dataclass(frozen=True)
class Outcome:
    """What sizing finds, in mm. Each field is stored in the property of its name."""

    seat: str = "Not needed"
    level: float = 0.0  # of its bottom face, above the link's
    stand_off: float = 0.0
    diameter: float = 0.0
    distance: float = 0.0
    arm_width: float = 0.0
    bore_diameter: float = 0.0
    hub_diameter: float = 0.0
    hole_diameter: float = 0.0
    hole_circle: float = 0.0
    has_cut_outs: bool = False
    is_clear: bool = True
    warnings: Sequence[Message] = field(default_factory=list)
    notes: Sequence[Message] = field(default_factory=list)


class Axle(NamedTuple):
    """A pivot of a piece's own on the frame. The piece turns `ratio` times as fast as its link."""

    point: complex  # in m
    ratio: float
    meshes: bool = False  # it is driven by two gear wheels, and not by a pure torque


@dataclass(frozen=True, eq=False)
class Weight:
    design: Design
    outcome: Outcome
    link: str
    part: Part  # without solids where no weight is needed
    body: MassProperties  # measured on the solid, in its `frame`
    axle: Axle | None = None
    advised: Callable[[], Weight] | None = None  # says what would make it clear, which takes long

    @classmethod
    def measured(
        cls,
        design: Design,
        outcome: Outcome,
        link: str,
        part: Part,
        model: Model,
        axle: Axle | None = None,
    ) -> Weight:
        body = model.plane.body(part.volume, design.density) if part.solids else MassProperties()
        frame = Link(link, origin=axle.point) if axle else model.machine.link(link)
        return cls(design, outcome, link, part, frame.localised(body), axle)

    def carrier(self, model: Model) -> str:
        return model.ground if self.axle else self.link

    def frame(self, model: Model) -> Link:
        """In which its body is given."""
        return (
            Link(self.link, origin=self.axle.point) if self.axle else model.machine.link(self.link)
        )

    def noting(self, warnings: Sequence[Message] = (), notes: Sequence[Message] = ()) -> Weight:
        old = self.outcome
        return replace(
            self,
            outcome=replace(old, warnings=[*old.warnings, *warnings], notes=[*old.notes, *notes]),
        )


def bodies_of(weights: Iterable[Weight]) -> dict[str, MassProperties]:
    """Of those that are fixed to links, by link."""
    added: dict[str, MassProperties] = {}
    for weight in (weight for weight in weights if not weight.axle):
        added[weight.link] = added.get(weight.link, MassProperties()) + weight.body
    return added


def assembled(machine: Machine, weights: Sequence[Weight]) -> tuple[Machine, list[str]]:
    """The machine with these pieces, and the link that each is part of.

    A piece on an axle is a link of its own, with a pin on the frame and a coupling.
    """
    machine, names = machine.carrying(bodies_of(weights)), []
    for weight in weights:
        name, ground = weight.link, machine.ground
        if axle := weight.axle:
            name = weight.design.label
            while name in (ground, *(link.name for link in machine.links)):
                name += "'"
            coupling = GearMesh if axle.meshes else Coupling
            machine = replace(
                machine,
                links=[*machine.links, Link(name, weight.body, axle.point)],
                joints=[*machine.joints, Joint((ground, name), axle.point)],
                couplings=[
                    *machine.couplings,
                    coupling((ground, weight.link), (ground, name), axle.ratio),
                ],
            )
        names.append(name)
    return machine, names


def made(
    design: Design,
    search: MountingSearch,
    mounting: Mounting | None,
    model: Model,
    remedies: Sequence[str] | None = None,
    axle: Axle | None = None,
) -> Weight:
    """Empty without a mounting. `remedies` are the changes that were tried and made it clear."""
    site = search.site
    thickness = (
        round(mounting.plate.thickness, 9) if mounting else design.thickness or site.link_thickness
    )
    design = replace(search.completed(design), thickness=thickness, kept=None)
    outcome = _outcome(design, search, mounting, remedies) if mounting else Outcome()
    main = model.main_part(model.ground if axle else site.link)
    anchor = (main or model.parts[0]).anchor
    part = Part(
        design.label, anchor, anchor, [mounting.solid] if mounting else [], main and main.nudge
    )
    return Weight.measured(design, outcome, site.link, part, model, axle)


def _outcome(
    design: Design, search: MountingSearch, mounting: Mounting, remedies: Sequence[str] | None
) -> Outcome:
    site, plate, profile = search.site, mounting.plate, mounting.plate.profile
    warnings, notes = doubts(design.density, f"'{design.label}'"), []
    if mounting.hits:
        warnings.append(_not_clear(design, mounting, site.interference.clearance, remedies))
    elif has_shapely():
        notes.append(_clear(design, mounting, site.interference.clearance))
    else:
        warnings.append(
            message(
                "clearance-unchecked",
                "'{}' is checked in only {} poses, and may hit a part between them. To check the "
                "whole motion, install shapely in FreeCAD's Python: pip install shapely.",
                design.label,
                BLIND_POSES,
            )
        )
    if plate.reach > (design.max_radius or math.inf) + 1e-3:
        warnings.append(
            message(
                "radius-exceeded",
                "'{}' reaches {:.4g mm} from its axis, past the limit. Make it thicker or denser.",
                design.label,
                plate.reach,
            )
        )
    if mounting.axial_near_misses:
        text = message(
            "axial-near-miss",
            "Along the axis, '{}' passes {} by less than {:g mm}.",
            design.label,
            quoted(mounting.axial_near_misses),
            site.interference.clearance,
        )
        (warnings if search.is_strict else notes).append(text)
    if mounting.side is Side.SHAFT:
        text = message(
            "on-shaft", "'{}' sits on a shaft, which must turn with '{}'.", design.label, site.link
        )
        is_own = any(mounting.solid.distToShape(part.shape)[0] < SKIN for part in site.own)
        (notes if is_own else warnings).append(text)  # a loose pin only moves with its link
    if bare := site.bare_bolts(plate, mounting.side):
        warnings.append(
            message(
                "no-room-for-bolts",
                "'{}' has no room for {} of the bolt holes of '{}'. Widen it to {:.3g mm} at its "
                "pivot, or use fewer or smaller bolts.",
                site.link,
                bare,
                design.label,
                2 * profile.hub,
            )
        )
    return Outcome(
        seat=mounting.side.value,
        level=plate.low - site.levels[0][0],
        stand_off=plate.collar[1] - plate.collar[0] if plate.collar else 0.0,
        diameter=2 * profile.radius * profile.shape.has_round_end,
        distance=profile.centre if profile.shape.has_round_end else profile.radius,
        arm_width=2 * profile.arm,
        bore_diameter=2 * profile.bore,
        hub_diameter=2 * profile.hub * profile.has_hub,
        hole_diameter=2 * profile.bolt,
        hole_circle=2 * abs(profile.bolts[0]) if profile.bolts else 0.0,
        has_cut_outs=mounting.has_cut_outs,
        is_clear=not mounting.hits,
        warnings=warnings,
        notes=notes,
    )


def _clear(design: Design, mounting: Mounting, clearance: float) -> Message:
    text = tr(
        "In its own plane, '{}' stays {:g mm} or more from other links.", design.label, clearance
    )
    nearest = (
        tr("The nearest part is {}, at {:.3g mm}.", _when(each), each.gap)
        for each in mounting.approaches[:1]
    )
    return message("clear", "{}", joined([text, *nearest]))


def _not_clear(
    design: Design, mounting: Mounting, clearance: float, remedies: Sequence[str] | None
) -> Message:
    hits = (
        tr("comes within {:.3g mm} of {}", hit.gap, _when(hit))
        if hit.gap
        else tr("hits {}", _when(hit))
        for hit in mounting.hits
    )
    texts = [
        tr("'{}' is NOT clear by {:g mm}: it {}.", design.label, clearance, joined(hits, "; "))
    ]
    if mounting.notched:
        texts.append(tr("It is cut around the parts that it would overlap in this pose."))
    if remedies:
        texts.append(tr("It would be clear with any one of these: {}.", joined(remedies, "; ")))
    elif remedies is None:
        texts.append(tr("Make room, or try another thickness or a denser material."))
    else:
        texts.append(
            tr(
                "No other thickness, axial position or denser material is clear either. Make "
                "room, or put the weight on another link {--weight-on}."
            )
        )
    return message("not-clear", "{}", joined(texts))


def _when(closest: ClosestApproach) -> str:
    angle = round(math.degrees(closest.driver_angle)) % 360
    return tr("'{}' with the driver at {}°", closest.part, angle)


def on_axle(
    design: Design,
    plate: Plate,
    axle: Axle,
    search: MountingSearch,
    interference: InterferenceCheck,
    model: Model,
) -> Weight:
    """A piece on an axle of the frame, with what it comes near."""
    solid = plate.blank(model.plane).Solids[0]
    approaches = interference.approaches(plate, solid)
    hits = [each for each in approaches if each.gap < interference.clearance - 1e-6]
    axial_near_misses = (
        [] if hits else list(dict.fromkeys(interference.in_the_way(plate, interference.clearance)))
    )
    mounting = Mounting(Side.AXLE, plate, solid, approaches, hits, axial_near_misses, False, False)
    return made(design, search, mounting, model, axle=axle)
