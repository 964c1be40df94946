"""Pin joints: the holes, the pin in its several forms, and its bushes and fasteners."""

from collections.abc import Sequence
from typing import NamedTuple

from .draft import Body, Draft, PlaneJoint
from .solids import Span, disc, heading, hexagon
from .specimen import GROUND

HEAD_ROOM = 5.0  # that a head, or a washer and a nut, need along the pin


class Seat(NamedTuple):
    """Where a pin passes through a body."""

    body: Body
    span: Span
    overrun: float = 0.0  # of the hole, beyond both ends of the pin


def record_pin(draft: Draft, links: Sequence[str], at: complex, z: float) -> None:
    draft.joints += [PlaneJoint("pin", (links[0], other), at, z) for other in links[1:]]


def span_of(seats: Sequence[Seat]) -> Span:
    return min(seat.span[0] for seat in seats), max(seat.span[1] for seat in seats)


def add_pin(
    draft: Draft,
    at: complex,
    radius: float,
    seats: Sequence[Seat],
    links: Sequence[str],
    *,
    has_head_room: bool = False,
    stick_out: Span | None = None,
) -> None:
    """Join `links`. One without a seat has no solid, and then the pin may `stick_out` into it."""
    span = stick_out or span_of(seats)
    record_pin(draft, links, at, sum(span) / 2)
    owner = draft.random.choice(seats)
    form = "separate" if stick_out else _form(draft, owner, seats)
    is_tight = form != "missing" and draft.chance(0.6)
    for seat in seats:
        if seat is not owner or form in ("separate", "missing"):
            is_own = seat.body.link == owner.body.link
            drill(draft, seat, at, radius, links, is_tight=is_own and is_tight, may_miss=not is_own)
    if form == "fused":
        owner.body.studs.append(disc(at, radius, span))
    elif form == "standing":
        free = (owner.span[1], span[1]) if owner.span[0] == span[0] else (span[0], owner.span[0])
        pin = draft.add(
            "pin", owner.body.link, disc(at, radius, free), component=owner.body.component
        )
        pin.also = frozenset(links)
    elif form == "separate":
        pin = draft.add("pin", owner.body.link, disc(at, radius, span))
        pin.also = frozenset(links)
        if has_head_room and draft.takes("fasteners"):
            _fasten(draft, pin, at, radius, span)


def drill(
    draft: Draft,
    seat: Seat,
    at: complex,
    radius: float,
    links: Sequence[str],
    *,
    is_tight: bool = False,
    may_miss: bool = False,
) -> None:
    """The hole for a pin or a shaft of that radius, which may get a bush in the frame."""
    body, bore = seat.body, radius + (0 if is_tight else draft.play)
    if body.link == GROUND and draft.takes("bushes"):
        outer = 1.25 * radius + 1
        role = "bearing" if radius > 5 else "bush"
        bush = draft.add(role, GROUND, disc(at, outer, seat.span), component=body.component)
        bush.cuts.append(disc(at, bore, seat.span))
        bush.also, bore = frozenset(links), outer
    elif may_miss and not draft.miss and radius * draft.scale >= 3 and draft.takes("missed-hole"):
        draft.miss = draft.between(0.7, 1.2) / draft.scale
        at += draft.miss * heading(draft.between(0, 360))
    low, high = seat.span
    body.cuts.append(disc(at, bore, (low - seat.overrun, high + seat.overrun)))


def _form(draft: Draft, owner: Seat, seats: Sequence[Seat]) -> str:
    """A designer has a habit, but does not keep to it at every joint."""
    if len(seats) < 2:
        return "missing"
    others = span_of([seat for seat in seats if seat is not owner])
    is_outermost = owner.span[1] <= others[0] + 1e-9 or owner.span[0] >= others[1] - 1e-9
    if is_outermost and draft.chance(0.85) and draft.takes("standing-pins"):
        return "standing"
    if draft.chance(0.85) and draft.takes("fused-pins"):
        return "fused"
    return "missing" if draft.chance(0.9) and draft.takes("missing-pins") else "separate"


def _fasten(draft: Draft, pin: Body, at: complex, radius: float, span: Span) -> None:
    """Make the pin a screw, with a washer and a nut."""
    low, high = span
    pin.role = "screw"
    pin.stock = [
        disc(at, radius, (low, high + HEAD_ROOM - 0.5)),
        hexagon(at, 1.7 * radius, (low - 3, low)),
    ]
    washer = draft.add("washer", pin.link, disc(at, 1.8 * radius, (high, high + 0.8)))
    nut = draft.add("nut", pin.link, hexagon(at, 1.7 * radius, (high + 0.8, high + 3.8)))
    for body, bore in ((washer, 1.06 * radius), (nut, radius)):
        body.cuts.append(disc(at, bore, (high, high + HEAD_ROOM)))
        body.also = pin.also
