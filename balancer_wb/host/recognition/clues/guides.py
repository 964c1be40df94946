"""Slides and slots that the solids suggest."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import permutations
from typing import NamedTuple

import numpy as np
import Part as OCC

from ....common.messages import message
from ....core.constraints import JointKind
from ...geometry.contact import Contacts
from ...geometry.cylinders import FIT, Cylinder
from ...geometry.measure import surfaces
from ...geometry.plane import PARALLEL, Plane, offset, tilt, written
from ...parts import Part
from ..choice import BOLD
from ..connections import Axis, Connections, Guide, Slideway
from .bores import bore_guides
from .guess import Guess

_PLAY = 0.5  # mm between a slider and its guide
_ALIGNED = 1e-3
_MOST_LEAN = 0.75  # of a guide's face; that of a V of 90° is 0.71
_LEAST_STEM_TRAVEL = 3.0  # mm; a key has less
SLIDER_WORDS = re.compile("slide|piston|plunger|carriage|crosshead|yoke|shuttle|\\bram\\b", re.I)


class _Wall(NamedTuple):
    """A flat face that crosses the plane. Its length runs along `1j * facing`."""

    part: Part
    facing: complex
    distance: float
    length: tuple[float, float]
    axial_span: tuple[float, float]
    lean: float  # the axial part of its normal, as in a dovetail
    level: float  # the axial position at which it has that distance


def guides_in(
    parts: Sequence[Part],
    found: Connections,
    cylinders: Sequence[Cylinder],
    axes: Sequence[Axis],
    contacts: Contacts,
    joints: Counter[Part],
) -> list[Guide]:
    """`joints` counts the pivots that each part may have."""
    plane = contacts.plane
    walls = [wall for part in parts for wall in _walls(part, plane)]
    slots = list(_slots(walls, cylinders, plane))
    known = {frozenset(pair) for pivot in found.pivots for pair in permutations(pivot, 2)}
    known |= {frozenset(slide.parts) for slide in found.slides}
    flat = [Guide((slot,), slot.limits[1] - slot.limits[0]) for slot in slots]
    flat += _ways(walls, [part for part in parts if joints[part] == 1], plane)
    # A yoke has no pivot. It guides a pin or a block, and may be made of several parts.
    yokes = [
        p for p in dict.fromkeys(g.slides[0].parts[0] for g in flat if g.is_held) if not joints[p]
    ]
    sliders = [*yokes, *(part for part in parts if joints[part] == 1)]
    stems = [p for p in contacts.near(sliders) if not joints[p] and contacts.touch([p], sliders)]
    stems = [part for part in stems if not _is_key(part, contacts)]
    flat += (g for g in _ways(walls, stems, plane) if g.is_held and g.travel > _LEAST_STEM_TRAVEL)
    flat += (guide for guide in _ways(walls, yokes, plane) if guide.is_held)
    flat = [guide for guide in flat if not _is_keyway(guide.slides[0], joints, contacts)]
    flat.sort(key=lambda guide: guide.is_held, reverse=True)
    distinct = {(frozenset(g.slides[0].parts), _heading(g)): g for g in reversed(flat)}
    lying = [axis for axis in axes if abs(plane.axial_position(axis[0].direction)) < PARALLEL]
    bores = bore_guides(lying, found, joints + Counter(yokes), contacts)
    guides = [*bores, *(g for (pair, _), g in distinct.items() if pair not in known)]
    return sorted(guides, key=lambda guide: -guide.travel)


def guess_of(guide: Guide) -> Guess:
    slide = guide.slides[0]
    holder, runner = (part.label for part in slide.parts)
    values = runner, holder, written(slide.direction)
    if slide.kind is JointKind.SLOT:
        text = message("guide-from-shapes", "'{}' runs in a slot of '{}', along {}.", *values)
    else:
        text = message("guide-from-shapes", "'{}' and '{}' slide on each other along {}.", *values)
    cost = 0.1 if guide.is_held else 1.0 if SLIDER_WORDS.search(runner) else BOLD
    return Guess(cost, text, slides=guide.slides)


def _is_key(part: Part, contacts: Contacts) -> bool:
    """Whether it is longest along the pivots."""
    *across, along = np.ptp(contacts.box([part]), axis=0)
    return bool(along > max(across))


def _is_keyway(slide: Slideway, joints: Counter[Part], contacts: Contacts) -> bool:
    hub, key = slide.parts
    is_small = not joints[key] and key.bulk.size < 0.05 * hub.bulk.size
    return slide.kind is JointKind.SLIDE and is_small and _is_key(key, contacts)


def _heading(guide: Guide) -> tuple[float, ...]:
    return tuple(np.abs(guide.slides[0].direction).round(3))


def with_slot_ends(found: Connections, cylinders: Sequence[Cylinder]) -> Connections:
    """Limit each declared slot to the length of the slot in the solid."""
    plane, slides = Plane.normal_to(found.normal, found.normal), []
    for slide in found.slides:
        pins = [c for c in cylinders if offset(slide.point, c.middle, c.direction) < _PLAY]
        is_slot = slide.kind is JointKind.SLOT
        real = next(_slots(_walls(slide.parts[0], plane), pins, plane), None) if is_slot else None
        is_free = slide.limits == (-np.inf, np.inf)
        agrees = is_free and real and tilt(real.direction, slide.direction) < _ALIGNED
        slides.append(
            replace(slide, direction=real.direction, limits=real.limits)
            if real and agrees
            else slide
        )
    return replace(found, slides=slides)


def _walls(part: Part, plane: Plane) -> list[_Wall]:
    walls: list[_Wall] = []
    for face, surface in surfaces(part.shape) if len(part.shape.Faces) < 2000 else ():
        if (
            not isinstance(surface, OCC.Plane)
            or abs(plane.axial_position(np.array(surface.Axis))) > _MOST_LEAN
        ):
            continue
        normal = np.array(face.normalAt(0, 0))
        facing, lean = plane.point(normal) / abs(plane.point(normal)), plane.axial_position(normal)
        points = [tuple(point) for edge in face.OuterWire.Edges for point in edge.discretize(3)]
        x, y, z = plane.local(np.array(points)).T
        own = (x + 1j * y) / facing
        wall = _Wall(part, facing, own.real.mean(), _range(own.imag), _range(z), lean, z.mean())
        for old in [old for old in walls if _continues(old, wall)]:
            walls.remove(old)
            wall = wall._replace(length=_range([*old.length, *wall.length]))
        walls.append(wall)
    return walls


def _continues(first: _Wall, second: _Wall) -> bool:
    return (
        abs(first.facing - second.facing) + abs(first.distance - second.distance) < _ALIGNED
        and abs(first.lean - second.lean) < _ALIGNED
        and _shared(first.length, second.length) > -_ALIGNED
        and _shared(first.axial_span, second.axial_span) > 0
    )


def _slots(
    walls: Sequence[_Wall], cylinders: Sequence[Cylinder], plane: Plane
) -> Iterator[Slideway]:
    """The slots in which a pin lies between two walls of another part."""
    walls = [wall for wall in walls if abs(wall.lean) < PARALLEL]
    facings = np.array([wall.facing for wall in walls], complex)
    distances = np.array([wall.distance for wall in walls])
    for pin in cylinders:
        if pin.is_hole or tilt(pin.direction, plane.normal) >= PARALLEL:
            continue
        own = plane.point(pin.middle) / facings
        gaps, room = own.real - distances - pin.radius, max(_PLAY, min(0.25 * pin.radius, 1.5))
        holders = set()
        beside = [
            (walls[row], float(own[row].imag))
            for row in np.flatnonzero((gaps > (1 / FIT - 1) * pin.radius) & (gaps < room)).tolist()
            if walls[row].part is not pin.part
            and _shared(walls[row].axial_span, pin.span(plane.normal)) > _ALIGNED
            and _shared(walls[row].length, (own[row].imag,) * 2) > -_PLAY
        ]
        for (wall, along), (other, _) in permutations(beside, 2):
            is_long = np.ptp(wall.length) > 2 * pin.radius * FIT  # else it is a square hole
            is_pair = wall.part is other.part and abs(wall.facing + other.facing) < _ALIGNED
            if is_pair and is_long and wall.part not in holders:
                holders.add(wall.part)
                limits = wall.length[0] - along - _PLAY, wall.length[1] - along + _PLAY
                direction = plane.world(1j * wall.facing, 0)
                yield Slideway(JointKind.SLOT, (wall.part, pin.part), pin.middle, direction, limits)


def _ways(walls: Sequence[_Wall], runners: Sequence[Part], plane: Plane) -> Iterator[Guide]:
    """Guides where flat faces of a slider lie against longer or shorter ones of other parts."""
    facings = np.array([wall.facing for wall in walls], complex)
    distances, leans, levels = np.reshape([(w.distance, w.lean, w.level) for w in walls], (-1, 3)).T
    slopes = leans / np.sqrt(1 - leans**2)
    for runner in runners:
        beside = [
            (own, walls[row])
            for own in walls
            if own.part is runner
            for row in np.flatnonzero(
                (np.abs(facings + own.facing) < _ALIGNED)
                & (np.abs(leans + own.lean) < 0.03)
                & (
                    np.abs(distances + slopes * (levels - own.level) + own.distance + _PLAY / 2)
                    < _PLAY / 2 + _ALIGNED
                )
            ).tolist()
            if walls[row].part is not runner
            and _shared(own.axial_span, walls[row].axial_span) > _ALIGNED
            and _shared(own.length, (-walls[row].length[1], -walls[row].length[0])) > _ALIGNED
        ]
        met = [
            (own, guide)
            for own, guide in beside
            if _has_stroke(own.length, (-guide.length[1], -guide.length[0]))
            and not _is_locked(1j * own.facing, [w for w, o in beside if o.part is guide.part])
        ]
        for own, guide in met:
            # The shank of a rod also lies between two faces, but those are short for its width.
            is_held = any(
                abs(own.facing + other.facing) < _ALIGNED
                and abs(own.distance + other.distance)
                < 2.5 * max(np.ptp(own.length), np.ptp(guide.length) * _are_alike(guide, opposite))
                for other, opposite in met
            )
            if is_held or np.ptp(guide.length) > np.ptp(own.length):
                direction = plane.world(1j * own.facing, 0)
                small, large = sorted((runner, guide.part), key=lambda part: part.bulk.size)
                is_rail = np.ptp(guide.length) > np.ptp(own.length)
                pair = (
                    (guide.part, runner)
                    if is_rail and guide.part.bulk.size > 0.3 * runner.bulk.size
                    else (large, small)
                )
                slide = Slideway(JointKind.SLIDE, pair, pair[1].bulk.centre, direction)
                travel = abs(np.ptp(own.length) - np.ptp(guide.length))
                yield Guide((slide,), float(travel), is_held=is_held)


def _are_alike(first: _Wall, second: _Wall) -> bool:
    """As the two sides of a guide are, and not the two things between which a rod is welded."""
    shorter, longer = sorted(np.ptp(wall.length) for wall in (first, second))
    return bool(first.part is second.part or shorter > 0.7 * longer)


def _is_locked(way: complex, walls: Sequence[_Wall]) -> bool:
    """Whether these walls stop it both ways, as those of a finger joint or a pocket do."""
    pushes = [(wall.facing / way).real for wall in walls]
    return min(pushes) < -0.1 and max(pushes) > 0.1


def _has_stroke(first: tuple[float, float], second: tuple[float, float]) -> bool:
    """Unlike a key, which fills its keyway."""
    ends = abs(first[0] - second[0]) + abs(first[1] - second[1])
    return ends > 0.2 * min(first[1] - first[0], second[1] - second[0])


def _range(values: Sequence[float] | np.ndarray) -> tuple[float, float]:
    return float(min(values)), float(max(values))


def _shared(first: tuple[float, ...], second: tuple[float, ...]) -> float:
    return min(first[1], second[1]) - max(first[0], second[0])
