"""What the shape of a group says about whether it turns with the rotor or stands still."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

from ...common.messages import tr
from ..geometry.contact import fit
from ..geometry.cylinders import stretches
from ..parts import Part
from ..recognition.clues.bodies import parts_of
from ..recognition.clues.labels import Claim, claims_of
from .groups import Member

_STANDING = re.compile(
    r"(\b|_)(stator|housing|pillow|plummer|pedestal|bearings?(?![ _]?(journal|seat|shaft|race)))"
    r"(\b|_|\d)",
    re.I,
)
_TURNING = re.compile(r"rotor|shaft|journal|dis[ck]|wheel|hub|inner", re.I)


class Clue(NamedTuple):
    """Its weight is positive for standing still, and negative for turning."""

    weight: float
    text: str = ""


class Parting(NamedTuple):
    """Two members of which only one should turn, and the cost if both or neither do."""

    sides: tuple[Member, Member]
    cost: float
    text: str


def labelled_standing(parts: Sequence[Part]) -> set[Part]:
    claims = claims_of(parts)
    return {
        part
        for part in parts
        if (claims[part] is Claim.PLAIN or _STANDING.search(part.label))
        and not _TURNING.search(part.label)
    }


def clues(members: Sequence[Member], grounded: Collection[Part]) -> dict[Member, list[Clue]]:
    """`grounded` are the parts that an Assembly holds still."""
    named = labelled_standing(parts_of(members))
    found = {}
    for member in members:
        label, others = member.label, [each for each in members if each is not member]
        own = list(_by_shape(member, others)) if member.hubs else [_adrift(member, others)]
        if _TURNING.search(label):
            own.append(Clue(-1.0))
        elif member.main in named:
            own.append(Clue(5.0, tr("'{}' is labelled like a part that stands still.", label)))
        if any(part in grounded for part in member.parts) and not member.is_shaft:
            own.append(Clue(5.0, tr("'{}' is grounded in the Assembly.", label)))
        found[member] = own
    return found


def partings(members: Sequence[Member]) -> Iterator[Parting]:
    """A pair of bearings and a narrow gap are both there to let one side turn."""
    hubs = [member for member in members if member.hubs]
    bearings = [
        (ring, outer, inner)
        for ring in hubs
        if ring.is_ring and not ring.is_shaft
        for outer in hubs
        if outer is not ring and outer.holding(ring).engaged
        for inner in hubs
        if inner is not ring and ring.holding(inner).engaged
    ]
    for ring, outer, inner in bearings:
        twins = (o for o, _, shaft in bearings if o is not ring and shaft is inner)
        # The shaft of an outrunner is one solid with its bell.
        is_shaft = inner.reach <= ring.reach or any(map(inner.encloses, hubs))
        if is_shaft and not outer.is_ring and any(map(ring.is_like, twins)):
            text = tr(
                "'{}' is a bearing between '{}' and '{}'.", *(m.label for m in (ring, outer, inner))
            )
            yield Parting((outer, inner), 1.5, text)
    for outer, inner in permutations(hubs, 2):
        if outer.balls and outer.firm_parts and outer.contacts.touch(outer.balls[:1], inner.parts):
            text = tr("Balls roll between '{}' and '{}'.", outer.label, inner.label)
            yield Parting((outer, inner), 1.5, text)
            continue
        bores = (c.radius - inner.reach for c in outer.cylinders if c.is_hole)
        is_close = any(0.2 < gap < 0.1 * inner.reach for gap in bores)
        is_wheel = inner.is_even and not (inner.is_shaft or inner.is_ring)
        if is_close and is_wheel and _is_in_air(inner, outer):
            text = tr("There is an air gap between '{}' and '{}'.", inner.label, outer.label)
            yield Parting((outer, inner), 2.0, text)


def _is_in_air(inner: Member, outer: Member) -> bool:
    """Unlike a hub in its wheel, or a screw's head in its counterbore."""
    return inner.reach > 0.5 * outer.reach and not inner.touches(outer) and outer.encloses(inner)


def _by_shape(member: Member, others: Sequence[Member]) -> Iterator[Clue]:
    label = member.label
    held = [other for other in others if member.holding(other).engaged]
    wheels = [
        o
        for o in others
        if o.hubs and not (o.is_shaft or o.is_ring) and o.size > 0.02 * member.size
    ]
    # A wheel may well have a nut or a motor in its hub.
    inner = (
        o
        for o in wheels
        if not _fills(o, member)
        and o.reach > member.reach * (0.6 if member.is_wheel else 0.3 * member.is_even)
    )
    if member.is_ring and not held and not member.is_shaft:
        return  # a liner or a ring of magnets, which goes with what holds it
    if enclosed := next(filter(member.encloses, inner), None):
        text = tr("'{}' surrounds '{}', as a casing does.", label, enclosed.label)
        yield Clue(1.0 if member.is_wheel else 4.0, text)
    elif member.is_ring or _is_lid(member, others, wheels):
        return
    elif mount := _mount_of(member, others):
        text = tr("'{}' is mounted on '{}' and has a shaft, as a motor does.", label, mount.label)
        yield Clue(2.5, text)
    elif member.is_shaft and not any(each.reach < 0.3 * member.reach for each in held):
        yield Clue(-3.0)
    elif _straddles(member, wheels) and not member.is_even:
        yield Clue(
            3.5, tr("'{}' holds the shaft on both sides of a wheel, as a frame does.", label)
        )
    elif member.foot and not member.is_wheel and _is_pedestal(member, others, held):
        yield _as_pedestal(member, others)
    elif member.is_drum and (
        held or not any(o.holding(member).engaged for o in others if not o.is_even)
    ):
        yield Clue(-0.3)  # it may be a motor
    elif member.is_even or member.is_wheel:
        yield Clue(-3.0, tr("'{}' is balanced about the axis.", label))
    elif sum(each.is_ring for each in held) > 1 and any(
        0.2 < wheel.reach / member.reach < 0.8 and wheel.is_even for wheel in wheels
    ):
        yield Clue(1.0, tr("'{}' holds the bearings, and reaches out to one side.", label))
    else:
        yield Clue(-2.2)
    if any(member.holding(other).tightness < -0.01 for other in held):
        yield Clue(0.5, tr("'{}' has play on the shaft.", member.hubs[0].label))


def _mount_of(member: Member, others: Sequence[Member]) -> Member | None:
    """The bracket of a motor holds its body, while the pedestal of a roller holds its shaft."""
    if not member.is_even or member.size < 2.5 * member.reach**3:
        return None
    own = [
        member,
        *(o for o in others if member.holding(o).engaged or (o.is_shaft and member.touches(o))),
    ]
    shafts = [c for m in own for c in m.cylinders if not c.is_hole and c.radius < member.reach / 4]

    def grips(other: Member) -> bool:
        seat = fit((c for c in other.cylinders if c.is_hole), shafts)
        return seat.engaged and seat.tightness > -0.3

    holders = [other for other in others if other not in own and grips(other)]
    if not any(other.reach > 0.25 * member.reach for other in holders):
        return None
    for other in (other for other in others if other not in holders):
        is_fixed = other.foot > member.reach and not other.is_even
        is_close = other.holding(member).engaged or member.touches(other)
        if is_close and (is_fixed or any(map(other.encloses, holders))):
            return other
    return None


def _is_lid(member: Member, others: Sequence[Member], wheels: Sequence[Member]) -> bool:
    """Whether it sits on no shaft, and closes a casing or a motor."""
    if any(o.holding(member).engaged or member.holding(o).engaged for o in others):
        return False
    return any(
        member.reach > 0.5 * other.reach
        and member.touches(other)
        and not other.encloses(member)
        and (
            any(other.encloses(wheel) for wheel in wheels if wheel is not other)
            or (
                member.reach < 1.1 * other.reach
                and _mount_of(other, [o for o in others if o is not other])
            )
        )
        for other in others
    )


def _fills(inner: Member, outer: Member) -> bool:
    """As a wheel fills its tyre."""
    bores = (c.radius for c in outer.cylinders if c.is_hole)
    return outer.holding(inner).engaged and any(abs(r - inner.reach) < 0.6 for r in bores)


def _straddles(member: Member, wheels: Sequence[Member]) -> bool:
    bores = [each for c in member.cylinders if c.is_hole for each in stretches(c)] if wheels else []
    levels = [member.contacts.plane.axial_position(bore.middle) for bore in bores] or [0.0]
    return any(
        min(levels) < wheel.rim < max(levels) and wheel.reach < member.reach for wheel in wheels
    )


def _is_pedestal(member: Member, others: Sequence[Member], held: Sequence[Member]) -> bool:
    """Whether its foot lies beyond all that turns, and it is not the shaft that others hold."""
    wheels = [
        each.reach
        for each in others
        if each.hubs and (each.is_even or not (each.foot or any(map(each.encloses, others))))
    ]
    smaller = [
        each.reach
        for each in others
        if each.hubs
        and each.size < 0.5 * member.size
        and each.foot > 0
        and not _are_alike(member, each)
    ]
    is_held = not held and any(o.holding(member).engaged and not o.is_even for o in others)
    return (
        not is_held
        and bool(wheels or smaller)
        and (
            member.foot > 0.98 * max(wheels, default=0.0)
            or any(_are_alike(member, o) for o in others)
        )
    )


def _as_pedestal(member: Member, others: Sequence[Member]) -> Clue:
    """It may also be an arm or an eccentric weight, unless it has a base or a twin."""
    on_base = member.size > 2 * sum(part.bulk.size for part in member.hubs)
    is_largest = member.size > 2 * sum(o.size for o in others if o.is_even or not o.foot) or all(
        member.size > 2 * other.size and member.foot > 1.5 * other.reach for other in others
    )
    is_tall = all(member.foot > 0.98 * o.reach for o in others if o.hubs and o.is_even)
    has_twin = any(_are_alike(member, other) for other in others)
    weight = 0.5 if not is_tall else 3.5 if on_base or is_largest else 2.4 if has_twin else 0.7
    return Clue(weight, tr("'{}' has a foot, as a pedestal or a stand does.", member.label))


def _are_alike(first: Member, second: Member) -> bool:
    return (
        abs(first.size / second.size - 1) < 0.2
        and abs(first.foot - second.foot) < 0.01 * first.foot
    )


def _adrift(member: Member, others: Sequence[Member]) -> Clue:
    """For what touches nothing on the axis."""
    hubs = [each for each in others if each.hubs]
    wheels = [each for each in hubs if each.is_even or not each.foot] or hubs
    reach = max((each.reach for each in wheels), default=member.reach)
    is_framed = any(each.foot > reach for each in hubs)
    text = tr("Nothing holds '{}' on the axis.", member.label)
    if member.reach < 1.3 * reach and not is_framed:
        # In a casing that is cut open for show, it may be another half of something that stands.
        is_cased = any(each.foot > reach and each.size > member.size for each in others)
        is_large = member.size > 0.05 * sum(each.size for each in wheels)
        return Clue(0.5, text) if is_cased and is_large else Clue(-2.0)
    is_base = member.size > 0.3 * sum(each.size for each in wheels) and member.foot
    return Clue(2.5 if is_framed or is_base else 0.5, text)
