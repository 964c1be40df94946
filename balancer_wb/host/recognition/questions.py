"""Questions for the user where the solids are ambiguous, each with its likely answer."""

from __future__ import annotations

import shlex
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import Part as OCC

from ...common.errors import BalancerError, OpenQuestionError, quoted
from ...common.messages import Message, joined, message, tr
from ...common.notes import Notes
from ...core.arrays import Reals, cross
from ...core.constraints import Joint, JointKind
from ...core.kinematics.motion import sweep
from ...core.machine import Link, Machine
from ..geometry.cylinders import Cylinder
from ..geometry.measure import combined, curve_of
from ..geometry.plane import MM, PARALLEL, coordinates, offset, tilt, written
from ..tree import Occurrence
from .connections import Support
from .layout import Layout
from .skeleton import PlacedJoint

_NEAR = 0.5  # mm
_LEFT_OUT = ("parts-left-out", "operands-left-out", "duplicate-solid")  # codes of notes


class EndSupport(NamedTuple):
    """How the end of an open chain may be held. A zero direction is unknown."""

    support: Support
    is_sure: bool


def end_supports(chain: Layout) -> list[EndSupport]:
    """How the loose ends of a frameless chain of three links or more may be held."""
    moving = {name: parts for name, parts in chain.links.items() if parts}
    own = {name: [p for p in chain.joints if name in p.joint.links] for name in moving}
    ends = [name for name in moving if len(own[name]) == 1]
    held = any(chain.ground in placed.joint.links for placed in chain.joints)
    if len(moving) < 3 or len(ends) + held < 2:
        return []
    found = [_end_support(chain, name, [p.point for p in own[name]]) for name in ends]
    if not held and all(each.support.kind is JointKind.SLIDE for each in found):
        # As in a V engine, the crank may be no end of the chain.
        inner = (_end_support(chain, n, [p.point for p in own[n]]) for n in moving if n not in ends)
        found += [e._replace(is_sure=False) for e in inner if e.support.kind is JointKind.PIN][:1]
    return found


def _end_support(chain: Layout, link: str, hinges: Sequence[Reals]) -> EndSupport:
    hinge = hinges[0]
    normal, parts = chain.plane.normal, chain.links[link]
    own = [cylinder for cylinder in chain.cylinders if cylinder.part in parts]
    upright = [c for c in own if tilt(c.direction, normal) < PARALLEL]
    free = [c for c in upright if all(offset(c.middle, at, normal) > _NEAR for at in hinges)]
    if not free:
        lying = [c for c in own if not c.is_hole and abs(c.direction @ normal) < PARALLEL]
        barrel = max(lying, key=lambda c: c.radius * c.length, default=None)
        direction = barrel.direction if barrel else np.zeros(3)
        return EndSupport(Support(JointKind.SLIDE, parts[0], hinge, direction), False)
    sizes = [c.radius for c in upright if c.is_hole and c not in free]
    holes = [c for c in free if c.is_hole]
    alike = [c for c in holes if any(abs(c.radius / size - 1) < 0.1 for size in sizes)] or holes
    best = max(alike or free, key=lambda c: (c.length, offset(c.middle, hinge, normal)))
    is_sure = bool(alike) and all(offset(c.middle, best.middle, normal) < _NEAR for c in alike)
    return EndSupport(Support(JointKind.PIN, best.part, best.middle, normal), is_sure)


def about_ends(chain: Layout, supports: Sequence[EndSupport]) -> Layout:
    texts, joints = [], []
    for kind, part, point, direction in (each.support for each in supports):
        if kind is JointKind.PIN:
            where = _spelled(point - direction * (point @ direction))
            text = tr(
                "About which axis does '{}' turn? It seems to be the one at {}",
                part.label,
                coordinates(point),
            )
        elif direction.any():
            where = _spelled(direction * np.sign(direction[np.abs(direction).argmax()]))
            text = tr(
                "Along which line does '{}' slide? It seems to be {}",
                part.label,
                written(direction),
            )
        else:
            where, text = (
                "",
                tr(
                    "Along which line does '{}' slide, or about which axis does it turn? Give it",
                    part.label,
                ),
            )
        flag = "--pivot" if kind is JointKind.PIN else "--slide"
        texts.append(tr("{} {:flag}.", text, _flag(flag, part.label, where or "x|y|z")))
        joints.append((kind.value, part.label, "", where))
    proposal = {"add_joints": joints} if all(joint[3] for joint in joints) else {}
    labels = [each.support.part.label for each in supports]
    question = message(
        "frame-missing", "No frame holds the ends of the chain of links.\n{}", joined(texts, "\n")
    )
    return replace(chain, question=OpenQuestionError(question, labels, proposal))


def about_missing_link(chain: Layout, places: Sequence[Occurrence]) -> Layout | None:
    """Ask about a crank that is only a sketch's line, from a pivot into empty space."""
    for sketch, centre, hinge in _stray_lines(chain, places):
        normal = chain.plane.normal
        pivots = sorted(
            _ground_pivots(chain, centre, hinge), key=lambda p: offset(p.point, centre, normal)
        )
        if not pivots:
            continue
        near, *far = (
            _spelled(p.point + normal * (normal @ (centre - p.point))) for p in (hinge, *pivots)
        )
        texts = [
            tr(
                "The crank is missing: it is only a line of the sketch '{}', {:.6g mm} long, from "
                "{} to the pivot of {}. The frame has no solid either.",
                sketch,
                offset(centre, hinge.point, normal),
                coordinates(centre),
                quoted(hinge.joint.links),
            ),
            tr("Declare the crank {:flag}.", _flag("--link", "Crank", _spelled(centre), near)),
            tr(
                "Name the pivot that stands still. The crank turns fully with these, nearest first:"
            ),
        ]
        for pivot, point in zip(pivots, far, strict=True):
            flag = _flag("--pivot", pivot.parts[0].label, point)
            texts.append(tr("{} {:flag}", quoted(pivot.joint.links), flag))
        proposal = {
            "add_links": [("Crank", _spelled(centre), near)],
            "add_joints": [("pin", pivots[0].parts[0].label, "", far[0])],
        }
        question = message("crank-missing", "{}", joined(texts, "\n"))
        return replace(chain, question=OpenQuestionError(question, hinge.joint.links, proposal))
    return None


def _stray_lines(
    chain: Layout, places: Sequence[Occurrence]
) -> Iterator[tuple[str, Reals, PlacedJoint]]:
    for place in (p for p in places if p.source.isDerivedFrom("Part::Part2DObject")):
        edges = OCC.getShape(place.root, place.subname).Edges
        for edge in (edge for edge in edges if isinstance(curve_of(edge), OCC.Line)):
            ends = [np.array(vertex.Point) for vertex in edge.Vertexes]
            for near, far in (ends, ends[::-1]):
                on = (p for p in chain.joints if offset(near, p.point, chain.plane.normal) < _NEAR)
                if (hinge := next(on, None)) and not _is_covered(chain, far):
                    yield place.label, far, hinge


def _is_covered(chain: Layout, point: Reals) -> bool:
    """Whether a part lies over this point, or has a hole there."""
    if any(offset(point, c.middle, c.direction) < c.radius for c in chain.cylinders):
        return True
    for part in chain.parts:
        corners = chain.plane.local(part.surface - point) @ np.array([1, 1j, 0])
        if (cross(corners, np.roll(corners, 1, axis=1)) > -1e-9).all(axis=1).any():
            return True
    return False


def _ground_pivots(chain: Layout, centre: Reals, hinge: PlacedJoint) -> Iterator[PlacedJoint]:
    """The joints that could be pivots on the ground while this crank turns fully."""
    names = [name for name, parts in chain.links.items() if parts]
    crank = "".join(names)  # a name that is not taken
    joints = [placed.joint for placed in chain.joints]
    joints += [
        Joint((chain.ground, crank), chain.plane.point(centre) * MM),
        Joint((hinge.joint.links[0], crank), hinge.joint.point),
    ]
    distinct = {np.round(placed.joint.point, 4): placed for placed in chain.joints}
    for pivot in distinct.values():
        held = Joint((chain.ground, pivot.joint.links[0]), pivot.joint.point)
        with suppress(BalancerError):
            machine = Machine(
                list(map(Link, [crank, *names])), [*joints, held], crank, chain.ground
            )
            if sweep(machine, 60, steps=8).driver_range is None:
                yield pivot


def about_rotor(layout: Layout, name: str) -> Layout:
    """Suggest a rotor, as one link, if nothing moves and the mass is even about an axis."""
    parts = layout.parts
    if len(layout.links) > 1 or not (axis := _spin_axis(layout)):
        return layout
    text = message(
        "rotor-not-linkage",
        "The model has 0 degrees of freedom: nothing moves, as no two links turn on each other. "
        "It seems to be a rotor about {}. Balance it as one {:flag}.",
        written(axis.direction),
        "balancer rotor",
    )
    notes = Notes(_left_out(layout.notes.assumptions), _left_out(layout.notes.warnings))
    links = {tr("Ground") if name != tr("Ground") else "-": (), name: tuple(parts)}
    return replace(
        layout, links=links, unconnected=[], notes=notes, question=OpenQuestionError(text)
    )


def _left_out(notes: Sequence[Message]) -> list[Message]:
    return [note for note in notes if isinstance(note, Message) and note.code in _LEFT_OUT]


def _spin_axis(layout: Layout) -> Cylinder | None:
    body = combined([part.bulk for part in layout.parts], [1.0] * len(layout.parts))
    for cylinder in layout.cylinders:
        gyration = np.sqrt(cylinder.direction @ body.inertia @ cylinder.direction / body.size)
        is_centred = offset(body.centre, cylinder.middle, cylinder.direction) < 0.05 * gyration
        if is_centred and body.evenness(cylinder.direction) > 0.9:
            return cylinder
    return None


def _flag(name: str, label: str, *points: str) -> str:
    return " ".join([name, shlex.quote(label), *points])


def _spelled(point: Reals) -> str:
    """A point as the command line takes it."""
    return written(point, gap="").strip("()")
