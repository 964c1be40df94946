"""Pivots that the solids only suggest: holes that are apart, and pins that stand on a face."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np

from ....common.messages import Message, message
from ....core.geometry.voxels import spans
from ...geometry.contact import NEAR, Contacts, kinship
from ...geometry.cylinders import FIT, Cylinder
from ...parts import Part
from .bodies import Body, Seat
from .guess import Guess


def ties_in(seats: Sequence[Seat], body_of: Mapping[Part, Body], contacts: Contacts) -> list[Guess]:
    seats = [seat for seat in seats if seat.cylinders]
    misses = list(_near_misses(seats))
    missed = {seat for guess in misses for seat in guess.tie}
    held = [seat for seat in seats if seat in missed or _holders(seat)]
    return [*_across_gaps(seats, contacts), *misses, *_on_faces(held, body_of, contacts)]


def _across_gaps(seats: Sequence[Seat], contacts: Contacts) -> Iterator[Guess]:
    """Neighbours on one axis, between which a pin may be missing."""
    axes: dict[int, list[Seat]] = {}
    for seat in seats:
        if _holders(seat) and any(c.is_hole for c in seat.cylinders):
            axes.setdefault(seat.axis, []).append(seat)
    for seat in seats:  # a stub that stops short of its hole
        others = axes.get(seat.axis, [])
        if (
            seat not in others
            and _holders(seat)
            and any(seat.radius < FIT * o.radius for o in others)
        ):
            axes[seat.axis].append(seat)
    for line in axes.values():
        along = line[0].cylinders[0].direction
        line.sort(key=lambda seat: float(np.mean([c.middle @ along for c in seat.cylinders])))
        for first, second in pairwise(line):
            if first.has_shaft and second.has_shaft:
                continue
            small, large = sorted((first.radius, second.radius))
            gap = _gap(first.cylinders, second.cylinders)
            is_needed = min(len(_holders(first)), len(_holders(second))) == 1
            cost = (
                0.2
                + min(0.02 * gap / large, 0.7)
                + 0.7 * (large > 1.4 * small)
                + 1.3 * (not is_needed)
            )
            text = message(
                "pin-missing",
                "'{}' turns on '{}' at a common axis, although no pin joins them.",
                *(_holders(seat)[0].label for seat in (first, second)),
            )
            yield _tie(cost + 0.8 * _is_blocked(first, second, contacts), text, first, second)


def _is_blocked(first: Seat, second: Seat, contacts: Contacts) -> bool:
    """Whether a solid lies where their pin would be."""
    ends = sorted(sorted(_extent(seat, contacts)) for seat in (first, second))
    low, high, (x, y) = ends[0][1] + NEAR, ends[1][0] - NEAR, (first.point.real, first.point.imag)
    own = {part for seat in (first, second) for part in seat.pivot}
    parts = contacts.within(np.array([x, y, low]), np.array([x, y, high])) if low < high else []
    stretches = (
        each
        for part in parts
        if part not in own and part.bulk.size > 20 * first.radius**3
        for each in spans(contacts.meshes[part], first.point)
    )
    return any(start < high and end > low for start, end in stretches)


def _extent(seat: Seat, contacts: Contacts) -> tuple[float, float]:
    ends = [end for c in seat.cylinders for end in c.span(contacts.plane.normal)]
    return min(ends), max(ends)


def _tie(cost: float, text: Message, *seats: Seat) -> Guess:
    return Guess(
        cost, text, tie=seats, wakes=tuple(b for s in seats for b in _holders(s) if b.is_idle)
    )


def _near_misses(seats: Sequence[Seat]) -> Iterator[Guess]:
    points, radii = np.array([s.point for s in seats]), np.array([s.radius for s in seats])
    for count, first in enumerate(seats):
        larger = np.maximum(radii[:count], first.radius)
        misses = np.abs(points[:count] - first.point) / larger
        is_alike = np.minimum(radii[:count], first.radius) > 0.6 * larger
        for row in np.flatnonzero((misses < 1.2) & is_alike).tolist():
            second = seats[row]
            cylinders = [*first.cylinders, *second.cylinders]
            if (
                first.axis != second.axis
                and min(len(_holders(first)), len(_holders(second))) < 2
                and not set(first.bodies) & set(second.bodies)
                and any(c.is_hole for c in cylinders)
                and (gap := _gap(first.cylinders, second.cylinders) / larger[row]) < 8
            ):
                text = message(
                    "holes-miss",
                    "'{}' turns on '{}', although their axes miss each other by {:.3g mm}.",
                    *((_holders(seat) or seat.bodies)[0].label for seat in (first, second)),
                    abs(first.point - second.point),
                )
                yield _tie(0.4 + 3 * misses[row] + 0.05 * gap, text, first, second)


def _on_faces(
    seats: Sequence[Seat], body_of: Mapping[Part, Body], contacts: Contacts
) -> Iterator[Guess]:
    """A pin that ends on a body without a hole, or a hole that lies over one."""
    for seat in seats:
        holders = _holders(seat)
        if len(holders) == 1 and len(holders[0].axes) == 1 and len(seat.bodies) > 2:
            continue  # a bolt with its nut
        rods = [c for c in seat.cylinders if not c.is_hole and c.radius < 1.1 * seat.radius]
        for cylinder in rods or [c for c in seat.cylinders if c.is_hole][:1]:
            own = body_of[cylinder.part]
            for other, depth in _met_by(cylinder, contacts):
                body = body_of[other]
                if (
                    body in seat.bodies
                    or body.size < 0.5 * np.pi * seat.radius**3
                    or any(s.axis == seat.axis for s in body.seats if s.has_shaft)
                ):
                    continue
                if own.is_idle and rods:
                    is_kin = kinship(own.parts, body.parts) > max(
                        (kinship(own.parts, each.parts) for each in holders), default=0
                    )
                    text = message(
                        "pin-on-face",
                        "'{}' is fixed to '{}', on which it stands.",
                        own.label,
                        body.label,
                    )
                    cost = 0.5 - 0.3 * is_kin + 0.8 * (len(holders) > 1 and not is_kin)
                    yield Guess(cost, text, bond=(body, own))
                elif (
                    len(holders) == 1
                    and not body.is_idle
                    and len(own.axes) < 5
                    and all(
                        abs(s.point - seat.point) > 1.2 * s.radius or s.radius > 2 * seat.radius
                        for s in body.seats
                    )
                ):
                    spot = Seat({other: cylinder.middle}, seat.point, seat.axis, [], [body])
                    text = message(
                        "hole-missing",
                        "'{}' turns on '{}', which has no hole for that.",
                        own.label,
                        body.label,
                    )
                    is_sunk = bool(rods) and depth > NEAR
                    yield Guess(1.5 if is_sunk else 2.8, text, tie=(seat, spot))


def _met_by(cylinder: Cylinder, contacts: Contacts) -> Iterator[tuple[Part, float]]:
    """The other parts that its axis enters, or ends on, with the depth."""
    x, y, z = contacts.plane.local(cylinder.middle)
    low, high = z - cylinder.length / 2, z + cylinder.length / 2
    for part in contacts.within(np.array([x, y, low - NEAR]), np.array([x, y, high + NEAR])):
        stretches = spans(contacts.meshes[part], complex(x, y)) if part is not cylinder.part else ()
        depth = max((min(high, end) - max(low, start) for start, end in stretches), default=-np.inf)
        if depth > -NEAR:
            yield part, depth


def _holders(seat: Seat) -> list[Body]:
    """Its bodies but for pins and wheels. A block that is centred on its hole may be a link."""
    return [
        b
        for b in seat.bodies
        if not (b.is_idle and (len(b.outline) < 3 or b.is_round(seat.point) or b.is_bladed))
    ]


def _gap(firsts: Sequence[Cylinder], seconds: Sequence[Cylinder]) -> float:
    return max(0.0, -max(first.engagement(second) for first in firsts for second in seconds))
