"""Pistons, rods and bushes on one axis in the plane: which are fixed, and which slide.

The fits that leave the least travel are taken as fixed first. A fit that would then join two
parts with pivots is where they slide.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

from ....core.constraints import JointKind
from ...geometry.contact import Contacts
from ...geometry.cylinders import FIT, Cylinder
from ...parts import Part
from ..connections import Axis, Connections, Guide, Slideway

_LEAST_TRAVEL = 1.0  # mm


class _Tie(NamedTuple):
    travel: float
    parts: tuple[Part, Part]
    slide: Slideway | None = None


def bore_guide(
    axis: Axis, found: Connections, joints: Mapping[Part, int], contacts: Contacts
) -> Guide | None:
    """The slides on this axis, if any. `joints` counts the pivots and slots of each part."""
    ties = list(_fits(axis))
    # A piston's lands and grooves each fit the bore, and its longest travel counts for all.
    travels = {tie.parts: tie.travel for tie in sorted(ties, key=lambda tie: tie.travel)}
    longest = max((tie.travel for tie in ties), default=0.0)
    if longest <= _LEAST_TRAVEL:
        return None
    members = list(dict.fromkeys(cylinder.part for cylinder in axis))
    outside = [part for part in contacts.near(members) if joints[part] and part not in members]
    for part in (part for part in members if not joints[part]):
        ties += [_Tie(0.5, (part, other)) for other in outside if contacts.touch([part], [other])]
    group = {part: frozenset([part]) for part in (*members, *outside)}
    slides, runners = [], {tie.parts[1] for tie in ties if tie.slide}
    for tie in sorted(ties, key=lambda tie: tie.travel):
        bore, runner = (group[part] for part in tie.parts)
        is_hinged = any(bore & set(pivot) and runner & set(pivot) for pivot in found.pivots)
        counts = [max(joints[part] for part in each) for each in (bore, runner)]
        sizes = [sum(part.bulk.size for part in each) for each in (bore, runner)]
        # A cylinder or a rail may have no joint of its own, but a screw is too small to be one.
        is_loose_guide = (
            sorted(counts) == [0, 1]
            and (
                travels.get(tie.parts, 0.0) > 0.5 * longest
                or (
                    not counts[0]
                    and tie.parts[0] not in runners
                    and _is_mounted(tie.parts[0], members, contacts)
                )
            )
            and sizes[counts.index(0)] > 0.1 * sizes[counts.index(1)]
        )
        if is_hinged or bore == runner or not (all(counts) or is_loose_guide):
            group |= dict.fromkeys(bore | runner, bore | runner)
        elif tie.slide and tie.travel > _LEAST_TRAVEL:
            slides.append(tie)
    apart = (pair for pair in combinations(members, 2) if group[pair[0]] != group[pair[1]])
    kept = sorted(filter(None, (tie.slide for tie in slides)), key=lambda s: -s.parts[1].bulk.size)
    return Guide(tuple(kept), slides[-1].travel, frozenset(map(frozenset, apart))) if kept else None


def _is_mounted(part: Part, members: Sequence[Part], contacts: Contacts) -> bool:
    """Whether it is one of two like guides, or stands on something. A piston is neither."""
    has_twin = any(o is not part and abs(o.bulk.size / part.bulk.size - 1) < 1e-3 for o in members)
    others = [other for other in contacts.near([part]) if other not in members]
    return has_twin or any(
        o.bulk.size > part.bulk.size and contacts.touch([part], [o]) for o in others
    )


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
        return max(-2 * max(rooms), -0.5 * min(rooms) * (hole.length > 0.6 * shaft.length))
    if hole.length > 0.6 * shaft.length and min(rooms) < 0:  # two bearings, and a rod at its end
        return max(max(rooms), -0.5 * min(rooms))
    return sum(max(room, 0) for room in rooms)
