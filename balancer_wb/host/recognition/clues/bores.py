"""Pistons, rods and bushes on one axis in the plane: which are fixed, and which slide.

The fits that leave the least travel are taken as fixed first. A fit that would then join two
parts with pivots is where they slide.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

from ....core.constraints import JointKind
from ...geometry.contact import Contacts
from ...geometry.cylinders import FIT, Cylinder, stretches
from ...parts import Part
from ..connections import Axis, Connections, Guide, Slideway

_LEAST_TRAVEL, _LEAST_STROKE, _LEAST_PLAY = 1.0, 10.0, 0.004  # mm
_END_TO_END = 0.75  # in place of the travel, for a gland on its cylinder or parts on one stud


class _Tie(NamedTuple):
    travel: float
    parts: tuple[Part, Part]
    slide: Slideway | None = None
    is_clamp: bool = False  # it has no play, on a bar that has play in another bore


def bore_guides(
    axes: Sequence[Axis], found: Connections, joints: Mapping[Part, int], contacts: Contacts
) -> list[Guide]:
    """The slides on these axes. `joints` counts the pivots and slots of each part."""
    fits = [list(_fits(axis)) for axis in axes]
    free = {frozenset(t.parts) for ties in fits for t in ties if t.travel > _LEAST_STROKE}
    guides = (_guide(*each, free, found, joints, contacts) for each in zip(axes, fits, strict=True))
    return list(filter(None, guides))


def _guide(
    axis: Axis,
    ties: list[_Tie],
    free: Collection[frozenset[Part]],
    found: Connections,
    joints: Mapping[Part, int],
    contacts: Contacts,
) -> Guide | None:
    """The `free` pairs touch because one may slide in the other, on whatever axis."""
    # A piston's lands and grooves each fit the bore, and its longest travel counts for all.
    travels = {tie.parts: tie.travel for tie in sorted(ties, key=lambda tie: tie.travel)}
    longest = max((tie.travel for tie in ties), default=0.0)
    if longest <= _LEAST_TRAVEL:
        return None
    members = list(dict.fromkeys(cylinder.part for cylinder in axis))
    outside = [part for part in contacts.near(members) if joints[part] and part not in members]
    for part in (part for part in members if not joints[part]):
        others = (other for other in outside if frozenset((part, other)) not in free)
        ties += [_Tie(0.5, (part, other)) for other in others if contacts.touch([part], [other])]
    group = {part: frozenset([part]) for part in (*members, *outside)}
    plain: list[Slideway] = []  # between two parts that have joints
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
                    and tie.travel != _END_TO_END
                    and not (tie.is_clamp and len(bore) == 1)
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
            plain += [tie.slide] * all(counts)
    apart = (pair for pair in combinations(members, 2) if group[pair[0]] != group[pair[1]])
    kept = sorted(
        filter(None, (tie.slide for tie in slides)),
        key=lambda s: (s not in plain, -s.parts[1].bulk.size),
    )
    return Guide(tuple(kept), slides[-1].travel, frozenset(map(frozenset, apart))) if kept else None


def _is_mounted(part: Part, members: Sequence[Part], contacts: Contacts) -> bool:
    """Whether it is one of two like guides, or stands on something. A piston is neither."""
    has_twin = any(o is not part and abs(o.bulk.size / part.bulk.size - 1) < 1e-3 for o in members)
    others = [other for other in contacts.near([part]) if other not in members]
    return has_twin or any(
        o.bulk.size > part.bulk.size and contacts.touch([part], [o]) for o in others
    )


def _fits(axis: Axis) -> Iterator[_Tie]:
    for shaft in (cylinder for cylinder in axis if not cylinder.is_hole):
        travels = {hole: _travel(hole, shaft) for hole in axis if _is_seated(shaft, hole)}
        loose = [travels[hole] for hole in travels if hole.radius - shaft.radius > _LEAST_PLAY]
        # A bar that is free to move in all its bores is clamped in those that have no play.
        most = 0.4 * min(loose) if loose and min(loose) > 4 * shaft.radius else math.inf
        for hole, travel in travels.items():
            pair, is_tight = (hole.part, shaft.part), hole.radius - shaft.radius <= _LEAST_PLAY
            slide = Slideway(JointKind.SLIDE, pair, shaft.middle, hole.direction)
            is_clamp = is_tight and most < math.inf
            yield _Tie(min(travel, most) if is_clamp else travel, pair, slide, is_clamp)
        for hole in (hole for hole in axis if hole.is_hole and hole.part is not shaft.part):
            if shaft.is_screwed_into(hole):
                yield _Tie(0.0, (hole.part, shaft.part))
        for rod in axis if travels else ():
            if _is_rod_of(rod, shaft):
                yield _Tie(0.6, (shaft.part, rod.part))
    for first, second in permutations((cylinder for cylinder in axis if cylinder.is_hole), 2):
        if first.part is not second.part and abs(first.engagement(second)) < _LEAST_TRAVEL:
            yield _Tie(_END_TO_END, (first.part, second.part))


def _is_seated(shaft: Cylinder, hole: Cylinder) -> bool:
    is_apart = hole.is_hole and hole.part is not shaft.part
    return is_apart and 0.8 < shaft.radius / hole.radius <= FIT and hole.engagement(shaft) > 0


def _is_rod_of(rod: Cylinder, piston: Cylinder) -> bool:
    """Whether it stands on the piston's face, without a hole."""
    is_slender = rod.radius < min(0.6 * piston.radius, 0.25 * rod.length)
    is_apart = not rod.is_hole and rod.part is not piston.part
    return is_apart and is_slender and abs(rod.engagement(piston)) < 0.1


def _travel(hole: Cylinder, shaft: Cylinder) -> float:
    """A rough stroke in mm; 0 where the shaft ends flush with the far end of the hole."""
    entered = [each for each in stretches(hole) if each.engagement(shaft) > 0]
    hole = entered[0] if len(entered) == 1 else hole  # a bush is in only one wall of a housing
    (low, high), (start, end) = hole.span(hole.direction), shaft.span(hole.direction)
    rooms = start - low, high - end
    if max(rooms) < 0:  # right through
        return max(-2 * max(rooms), -0.5 * min(rooms) * (hole.length > 0.6 * shaft.length))
    if hole.length > 0.6 * shaft.length and min(rooms) < 0:  # two bearings, and a rod at its end
        return max(max(rooms), -0.5 * min(rooms))
    return sum(max(room, 0) for room in rooms)
