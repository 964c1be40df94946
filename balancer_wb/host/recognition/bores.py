"""Pistons, rods and bushes on one axis in the plane: which are fixed, and which slide.

The fits that leave the least travel are taken as fixed first. A fit that would then join two
parts with pivots is where they slide.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import combinations, permutations
from typing import NamedTuple

from ...core.constraints import JointKind
from ..geometry.contact import Contacts
from ..geometry.cylinders import FIT, Cylinder
from ..parts import Part
from .connections import Axis, Connections, Guide, Slideway

_LEAST_TRAVEL = 1.0  # mm


class _Tie(NamedTuple):
    travel: float
    parts: tuple[Part, Part]
    slide: Slideway | None = None


def bore_guide(
    axis: Axis, found: Connections, jointed: Collection[Part], contacts: Contacts
) -> Guide | None:
    """The slides on this axis, if any. `jointed` are the parts that have a pivot or a slot."""
    ties = list(_fits(axis))
    if not any(tie.travel > _LEAST_TRAVEL for tie in ties):
        return None
    members = list(dict.fromkeys(cylinder.part for cylinder in axis))
    outside = [part for part in jointed if part not in members]
    for part in (part for part in members if part not in jointed):
        ties += [_Tie(0.5, (part, other)) for other in outside if contacts.touch([part], [other])]
    group = {part: frozenset([part]) for part in (*members, *outside)}
    slides = []
    for tie in sorted(ties, key=lambda tie: tie.travel):
        first, second = (group[part] for part in tie.parts)
        is_hinged = any(first & set(pivot) and second & set(pivot) for pivot in found.pivots)
        if (
            is_hinged
            or first == second
            or any(each.isdisjoint(jointed) for each in (first, second))
        ):
            group |= dict.fromkeys(first | second, first | second)
        elif tie.slide and tie.travel > _LEAST_TRAVEL:
            slides.append(tie)
    apart = (pair for pair in combinations(members, 2) if group[pair[0]] != group[pair[1]])
    kept = sorted(filter(None, (tie.slide for tie in slides)), key=lambda s: -s.parts[1].bulk.size)
    return Guide(tuple(kept), slides[-1].travel, frozenset(map(frozenset, apart))) if kept else None


def _fits(axis: Axis) -> Iterator[_Tie]:
    for hole, other in permutations(axis, 2):
        if not hole.is_hole or hole.part is other.part:
            continue
        pair, shared = (hole.part, other.part), hole.engagement(other)
        if other.is_hole and abs(shared) < _LEAST_TRAVEL:  # end to end, as a gland on its cylinder
            yield _Tie(0.75, pair)
        elif not other.is_hole and shared > 0 and 0.8 < other.radius / hole.radius <= FIT:
            yield _Tie(
                _travel(hole, other),
                pair,
                Slideway(JointKind.SLIDE, pair, other.middle, hole.direction),
            )


def _travel(hole: Cylinder, shaft: Cylinder) -> float:
    """A rough stroke in mm; 0 where the shaft ends flush with the far end of the hole."""
    (low, high), (start, end) = hole.span(hole.direction), shaft.span(hole.direction)
    rooms = start - low, high - end
    if max(rooms) < 0:  # right through
        return -2 * max(rooms)
    return sum(max(room, 0) for room in rooms)
