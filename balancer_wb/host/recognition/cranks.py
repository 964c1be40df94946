"""Guesses of a crank that has no solid, but is a line of a sketch or a datum."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import Part as OCC

from ...common.errors import quoted
from ...common.messages import message, tr
from ...core.geometry.voxels import spans
from ..geometry.measure import curve_of
from ..geometry.plane import PARALLEL, coordinates, tilt, turned
from ..tree import Occurrence
from ..types import DocumentObject
from .bodies import Seat
from .chain import Chain
from .connections import DeclaredLink
from .evidence import Evidence
from .guess import Guess

_NEAR = 0.5  # mm
_MOST_CRANKS = 6
_SWEEPS = ("Part::Extrusion", "Part::Revolution", "Part::Sweep", "Part::Loft", "Part::Face")


class Centre(NamedTuple):
    """A point about which a crank may turn. A sketch's line also shows the crank's other end."""

    point: complex
    source: str
    pin: complex | None = None


def centres_in(evidence: Evidence, places: Sequence[Occurrence]) -> list[Centre]:
    """The ends of lines that lead from a hole into empty space, and datum axes there."""
    plane, found = evidence.plane, []
    holes = np.array([s.point for s in evidence.seats if any(c.is_hole for c in s.cylinders)])
    for place in places if len(holes) else ():
        if place.source.isDerivedFrom("Part::Part2DObject") and not _is_profile(place.source):
            edges = OCC.getShape(place.root, place.subname).Edges
            for edge in (edge for edge in edges if isinstance(curve_of(edge), OCC.Line)):
                ends = [plane.point(np.array(vertex.Point)) for vertex in edge.Vertexes]
                for near, far in (ends, ends[::-1]):
                    if np.abs(holes - near).min() < _NEAR < abs(far - near):
                        found.append(Centre(far, place.label, near))
        elif place.source.isDerivedFrom("Part::Datum"):
            if tilt(turned(place.placement, (0, 0, 1)), plane.normal) < PARALLEL:
                found.append(Centre(plane.point(np.array(place.placement.Base)), place.label))
    distinct = {(np.round(c.point, 2), c.pin and np.round(c.pin, 2)): c for c in found}
    return list(distinct.values())


def _is_profile(sketch: DocumentObject) -> bool:
    """Whether a solid is made from it, so that its lines are mere edges."""
    return any(hasattr(user, "Profile") or user.TypeId in _SWEEPS for user in sketch.InList)


def cranks(chain: Chain, centres: Sequence[Centre]) -> list[Guess]:
    if chain.bars:
        return []
    evidence = chain.evidence
    free = [(link, seat) for link in chain.moving for seat in chain.spare_seats(link)]
    free = [
        (link, s)
        for link, s in free
        if any(c.is_hole for c in s.of(link)) and chain.joint_count(link) < 2
    ]
    hinges = [
        (links[0], seats[0])
        for seats in chain.pivots
        if len(links := chain.links_at(seats)) > 1 and chain.ground not in links
    ]
    bearings = (
        [
            Centre(s.point, "")
            for s in chain.spare_seats(chain.ground)
            if any(c.is_hole for c in s.cylinders)
        ]
        if chain.ground
        else []
    )
    found = []
    for centre in (
        *centres,
        *_circumcentre([seat for _, seat in free]),
        *(bearings if len(bearings) < 4 else ()),
    ):
        if _is_covered(chain, centre.point):
            continue
        for _, seat in (*free, *(hinges if centre.pin is not None else ())):
            radius = abs(seat.point - centre.point)
            if radius > _NEAR and (centre.pin is None or abs(seat.point - centre.pin) < _NEAR):
                ends = [
                    (k, s) for k, s in free if abs(abs(s.point - centre.point) - radius) < _NEAR
                ]
                ends = ends if any(s is seat for _, s in ends) else [(_, seat)]
                pins = [
                    next(
                        (p, at)
                        for p, at in s.pivot.items()
                        if evidence.body_of[p] in k
                        or (len(ends) == 1 and not evidence.body_of[p].is_idle)
                    )
                    for k, s in ends
                ]
                found.append(_crank(chain, centre, radius, pins))
    distinct = {
        tuple(np.round(g.bar.ends[0][1], 1)) + tuple(np.round(g.bar.ends[1][1], 1)): g
        for g in sorted(found, key=lambda g: -g.cost)
        if g.bar
    }
    return sorted(distinct.values(), key=lambda guess: guess.cost)[:_MOST_CRANKS]


def stray_lines(chain: Chain, centres: Sequence[Centre]) -> list[Centre]:
    """The lines that lead from a joint into empty space, and that no link explains."""
    points = np.array([placed.joint.point * 1e3 for placed in chain.joints])
    return [
        centre
        for centre in centres
        if centre.pin is not None
        and np.abs(points - centre.pin).min() < _NEAR < np.abs(points - centre.point).min()
        if not _is_covered(chain, centre.point, chain.ground)
    ]


def _crank(chain: Chain, centre: Centre, radius: float, pins: list) -> Guess:
    plane, labels = chain.evidence.plane, {part.label for part in chain.evidence.parts}
    name = next(n for n in (tr("Crank"), tr("Missing crank"), "+") if n not in labels)
    pivot = plane.world(centre.point, float(np.mean([plane.axial_position(at) for _, at in pins])))
    shown = tr(" It is only drawn in '{}'.", centre.source) if centre.source else ""
    text = message(
        "crank-missing",
        "The crank is missing: it is {:.6g mm} long, turns about {} and drives {}.{}",
        radius,
        coordinates(pivot),
        quoted(chain.evidence.body_of[part].label for part, _ in pins),
        shown,
    )
    cost = (
        2.0
        if centre.pin is not None or len(pins) > 2
        else 2.6
        if centre.source or len(pins) > 1
        else 3.0
    )
    return Guess(cost, text, bar=DeclaredLink(name, ((None, pivot), *pins)))


def _circumcentre(seats: Sequence[Seat]) -> Iterator[Centre]:
    """Of the big ends of an engine's rods."""
    points = np.unique(np.round([seat.point for seat in seats], 6))
    if len(points) > 2 and np.ptp([seat.radius for seat in seats]) < 0.01:
        rows = np.stack([2 * points.real, 2 * points.imag, np.ones(len(points))], axis=1)
        (x, y, _), _, rank, _ = np.linalg.lstsq(rows, np.abs(points) ** 2, rcond=None)
        if rank == 3 and np.ptp(np.abs(points - complex(x, y))) < _NEAR:
            yield Centre(complex(x, y), "")


def _is_covered(chain: Chain, point: complex, more: Sequence = ()) -> bool:
    """Whether a link has a hole there. With `more`, also whether any of them lies over it."""
    evidence = chain.evidence
    bodies = [body for link in (*chain.moving, more) for body in link]
    if any(abs(seat.point - point) < _NEAR for body in bodies for seat in body.seats):
        return True
    return bool(more) and any(
        spans(evidence.contacts.meshes[part], point) for body in bodies for part in body.parts
    )
