"""Scotch yokes, with the crank pin in the slot or in a block that slides there."""

import numpy as np

from .draft import Draft, PlaneJoint
from .frames import Reach, Support, bearing, build_frame, frame_style
from .pins import Seat, add_pin
from .plates import Plate, add_plate
from .solids import Span, bar, box, disc, heading, round_bar, rounded
from .specimen import GROUND
from .wheels import WHEEL_ROOM, add_driving_shaft

_GUIDE = 16.0  # its length


def yoke(draft: Draft) -> None:
    radius, throw = draft.between(3.2, 5), draft.between(20, 38)
    eye, gap = 2.2 * radius, draft.random.choice([0, 0.5, 1, 2])
    pin = throw * heading(
        90 * draft.random.randrange(4) if draft.chance(0.15) else draft.between(0, 360)
    )
    has_block = draft.chance(0.4)
    draft.variant = "block in a slot" if has_block else "pin in a slot"

    form = draft.random.choice(["disc", "disc", "rounded bar", "dog-bone"])
    sweep = (throw + eye) * (draft.between(1.03, 1.35) if form == "disc" else 1)
    crank_span = (0.0, draft.between(6, 11))
    plate = Plate(form, [np.array([0j]), np.array([pin])], eye, sweep)
    crank = Seat(add_plate(draft, "crank", plate, crank_span), crank_span)
    span = (crank_span[1] + gap, crank_span[1] + gap + draft.between(9, 13))

    # The slot's half width and half length, and the rim around it.
    half, rim = 0.9 * eye if has_block else radius, draft.between(5, 8)
    length = throw + (1.3 * eye + 2 if has_block else draft.between(1, 4))
    station = max(throw + half + rim, sweep) + 3 + _GUIDE / 2
    stations = [-station, station] if draft.chance(0.65) else [station, station + 2.2 * _GUIDE]
    is_round, stem = draft.chance(0.55), draft.between(3, 4.2)
    travel, z = throw + _GUIDE / 2 + 2, sum(span) / 2
    ends = (
        pin.real + (stations[0] - travel if stations[0] < 0 else 0),
        pin.real + stations[1] + travel,
    )
    slot = [complex(pin.real, -length), complex(pin.real, length)]
    if has_block:
        loop = bar(slot[0] - 1j * rim, slot[1] + 1j * rim, 2 * (half + rim), span)
        opening = bar(slot[0], slot[1], 2 * (half + draft.play), span)
    else:
        loop, opening = rounded(slot, half + rim, span), rounded(slot, half + draft.play, span)
    rod = round_bar(*ends, stem, z) if is_round else bar(*ends, 3 * stem, span)
    draft.add("yoke", "yoke", loop, rod, component="yoke").cuts.append(opening)
    draft.joints.append(PlaneJoint("slide", (GROUND, "yoke"), pin.real, z, 1))

    if has_block:
        block = draft.add(
            "block",
            "block",
            bar(pin - 1.3j * eye, pin + 1.3j * eye, 2 * half, span),
            component="block",
        )
        add_pin(draft, pin, radius, [crank, Seat(block, span)], ("crank", "block"))
        draft.joints.append(PlaneJoint("slide", ("block", "yoke"), pin, z, 1j))
    else:
        _add_slot_pin(draft, crank, pin, radius, span[1])
        draft.joints.append(PlaneJoint("slot", ("crank", "yoke"), pin, z, 1j))

    wall = (-draft.between(13, 18), -4.0)
    boss = (wall[0], -gap)
    main = bearing(0j, eye, wall, boss)
    guides = (
        []
        if draft.takes("unguided")
        else [_guide(draft, x, stem, is_round, wall, span) for x in stations]
    )
    flywheel = draft.between(35, 70) if draft.takes("flywheel") else 0.0
    height = max(sweep, length + half + rim, flywheel)
    xs = (min(ends[0] - pin.real - throw, -height, -station), ends[1] - pin.real + throw)
    reach = Reach(xs, (-height, height), (wall[0] - (WHEEL_ROOM if flywheel else 0), span[1]))
    style = frame_style(draft, has_guides=bool(guides))
    build_frame(draft, style, [main, *guides], reach, may_lie=not flywheel)
    bearings = [Seat(main.body, boss)] if main.body else []
    if flywheel:
        add_driving_shaft(draft, 0j, (radius, flywheel), crank, bearings)
    else:
        stick_out = (wall[0], crank_span[1]) if style == "pins" else None
        add_pin(draft, 0j, radius, [crank, *bearings], (GROUND, "crank"), stick_out=stick_out)


def _add_slot_pin(draft: Draft, crank: Seat, at: complex, radius: float, end: float) -> None:
    """It is never missing, and never indifferent, since it moves along the slot."""
    whole = disc(at, radius, (crank.span[0], end))
    if draft.takes("standing-pins"):
        draft.add("pin", "crank", disc(at, radius, (crank.span[1], end)), component="crank")
    elif draft.takes("fused-pins"):
        crank.body.studs.append(whole)
    else:
        crank.body.cuts.append(whole)
        draft.add("pin", "crank", whole, component="crank")


def _guide(draft: Draft, x: float, stem: float, is_round: bool, wall: Span, span: Span) -> Support:
    xs, play = (x - _GUIDE / 2, x + _GUIDE / 2), draft.play
    half = 1.5 * stem + 5
    if is_round:
        opening = round_bar(*xs, stem + play, sum(span) / 2)
    else:
        opening = bar(*xs, 3 * stem + 2 * play, (span[0] - play, span[1] + play))
    front = span[1] + (4 if is_round or draft.play else 0)
    return Support("guide", x, _GUIDE, wall, [box(xs, (-half, half), (wall[0], front))], [opening])
