"""Machines that Balancer recognises, but cannot move: geared and spatial ones."""

from __future__ import annotations

import shlex
from collections.abc import Iterator
from itertools import combinations

import numpy as np
import Part as OCC

from ...common.errors import MobilityError, quoted
from ...common.messages import Message, message, tr
from ...core.arrays import Reals
from ...core.machine import depths
from ..geometry.measure import surfaces
from ..geometry.plane import MM
from .clues.bodies import Body, Seat, parts_of
from .clues.evidence import Evidence
from .clues.gears import Meshing
from .guesses.chain import Link
from .trials.candidates import Candidate

_MOST_BALLS = 200


def gear_refusal(modelled: Candidate, best: Candidate | None) -> MobilityError | None:
    """Gears matter if both drive something. `best` is a reading that moves without them."""
    for meshing in modelled.chain.evidence.meshings:
        driven = [
            _driven(modelled, *each) for each in zip(*meshing, meshing.seats[::-1], strict=True)
        ]
        if all(driven) and not (best and _keep_time(meshing, best)):
            labels = [gear.label for gear in meshing.gears]
            return MobilityError.because(
                "meshing-gears",
                "'{}' and '{}' are meshing gears, and Balancer cannot drive one link by another "
                "through gears. {}",
                *labels,
                _one_side(modelled, driven[0][0], (*driven[1], meshing.gears[1])),
                parts=labels,
            )
    return None


def gear_warnings(reading: Candidate) -> Iterator[Message]:
    for meshing in reading.chain.evidence.meshings:
        turning = [gear for gear in meshing.gears if reading.link_of(gear) in reading.chain.moving]
        for still in (gear for gear in meshing.gears if turning and gear not in turning):
            yield message(
                "gear-not-driven",
                "The gear '{}' meshes with '{}', but is taken to stand still. Its inertia is "
                "missing from the shaking moment and the torque.",
                still.label,
                turning[0].label,
            )


def ball_refusal(evidence: Evidence, best: Candidate | None) -> MobilityError | None:
    """Ball joints are harmless only where they sit on the pins of a sound planar reading."""
    pairs = [] if evidence.connections.is_complete else list(_ball_joints(evidence))
    if best and best.trial and len(best.chain.links) > 3:
        pins = np.array([placed.joint.point / MM for placed in best.chain.joints])
        plane, ground = best.chain.evidence.plane, best.chain.ground
        links = {p: best.link_of(best.chain.evidence.body_of[p]) or ground for p in evidence.parts}
        pairs = [
            (first, second, centre)
            for first, second, centre in pairs
            if links[first.main] is not links[second.main]
            and np.abs(pins - plane.point(centre)).min() > 0.5
        ]
    if not (labels := list(dict.fromkeys(body.label for *bodies, _ in pairs for body in bodies))):
        return None
    return MobilityError.because(
        "spatial-mechanism",
        "This is a spatial mechanism: {} are joined by ball joints. Balancer needs links that turn "
        "on parallel pins, and move in parallel planes.",
        quoted(labels, 8),
        parts=labels,
    )


def _driven(modelled: Candidate, gear: Body, seat: Seat, other: Seat) -> list[Body]:
    """The links on a gear's axis, and the gear itself if it is more than a wheel."""
    chain = modelled.chain
    own = (
        b for b in seat.bodies if not (b.is_idle or b in other.bodies or b is chain.evidence.ground)
    )
    return [
        b
        for b in own
        if b is gear
        or (chain.link_of[b] in chain.moving and chain.joint_count(chain.link_of[b]) > 1)
    ]


def _keep_time(meshing: Meshing, reading: Candidate) -> bool:
    """Whether the links turn both gears anyway."""
    links = {reading.link_of(gear) for gear in meshing.gears}.intersection(reading.chain.moving)
    return len(links) == 2 and reading.chain.cost < 1.0


def _one_side(modelled: Candidate, kept: Body, others: Link) -> str:
    """How to balance what one gear moves, if that is a linkage of its own."""
    chain = modelled.chain
    ground, *names = chain.links
    name_of = {body: name for name, link in zip(names, chain.moving, strict=False) for body in link}
    joints = [placed.joint for placed in chain.joints if ground not in placed.joint.links]
    reached = {name for body in others if body in name_of for name in depths(name_of[body], joints)}
    if name_of.get(kept) in reached:
        return tr("The links of both gears are joined, so neither side can be balanced alone.")
    links = [link for link in chain.moving if name_of[link[0]] in reached]
    gone = dict.fromkeys((*others, *(b for k in links for b in (*k, *modelled.riders.on(k)))))
    flags = " ".join(f"--ignore {shlex.quote(part.label)}" for part in parts_of(gone))
    return tr(
        "You can balance each side by itself. For that of '{}', leave out {} {:flag}.",
        kept.label,
        quoted(body.label for body in gone),
        flags,
    )


def _ball_joints(evidence: Evidence) -> Iterator[tuple[Body, Body, Reals]]:
    """A ball in a socket or in a hole. A part that is only a ball belongs to a bearing."""
    balls = [
        (evidence.body_of[part], np.array(surface.Center), surface.Radius)
        for part in evidence.parts
        if len(part.shape.Faces) > 1
        for _, surface in surfaces(part.shape)
        if isinstance(surface, OCC.Sphere)
    ][:_MOST_BALLS]
    holes = [
        (evidence.body_of[c.part], c.middle, c.radius) for c in evidence.cylinders if c.is_hole
    ]
    pairs = [*combinations(balls, 2), *((ball, hole) for ball in balls for hole in holes)]
    for (first, centre, radius), (second, middle, size) in pairs:
        if (
            first is not second
            and 0.75 < size / radius < 1.35
            and np.linalg.norm(middle - centre) < 0.3 * radius
        ):
            yield first, second, centre
