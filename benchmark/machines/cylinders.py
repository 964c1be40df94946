"""The dimensions of a piston engine, and the rod and the piston of one cylinder."""

import math
from typing import NamedTuple

from .draft import Body, Draft, PlaneJoint
from .pins import Seat, add_pin, drill, record_pin
from .solids import Span, bar, disc, round_bar, unit
from .specimen import GROUND

LINER, SKIRT = 5.0, 13.0  # the cylinder's wall, and the piston's length below its pin


class Sizes(NamedTuple):
    throw: float
    journal: float  # a radius, as are the next two
    pin: float
    bore: float
    offset: float  # of the bores from the crank's axis
    deck: float  # the distance from that axis at which the bores start
    rod: float  # its length
    crown: float  # the piston's length above its pin
    width: float  # of a rod
    gap: float

    @property
    def top(self) -> float:
        """Where the bores end."""
        return self.rod + self.throw + self.crown + 3


class Cylinder(NamedTuple):
    number: int
    crank_pin: complex
    way: complex
    z: float  # of its axis

    def along(self, sizes: Sizes, distance: float) -> complex:
        return self.way * complex(distance, sizes.offset)


def add_rod_and_piston(draft: Draft, sizes: Sizes, cylinder: Cylinder) -> None:
    rod, piston = f"rod {cylinder.number}", f"piston {cylinder.number}"
    pin, way, z = cylinder.crank_pin, cylinder.way, cylinder.z
    local = pin / way
    distance = local.real + math.sqrt(sizes.rod**2 - (local.imag - sizes.offset) ** 2)
    wrist, radius = cylinder.along(sizes, distance), 0.5 * sizes.pin
    span = (z - sizes.width / 2, z + sizes.width / 2)

    big, small = disc(pin, sizes.pin + 5, span), disc(wrist, radius + 3.5, span)
    shank = bar(
        pin, wrist, 2 * radius + 1, (span[0] + 2, span[1] - 2) if sizes.width > 12 else span
    )
    body = draft.add("rod", rod, big, small, shank, component=rod)
    if draft.takes("rod-caps"):
        cap = _add_cap(draft, body, pin, unit(wrist - pin), sizes.pin, span)
        cap.cuts.append(disc(pin, sizes.pin + draft.play, span))
        body.cuts.append(cap.cuts[-1])
    else:
        drill(draft, Seat(body, span), pin, sizes.pin, ("crank", rod))
    record_pin(draft, ("crank", rod), pin, z)

    skirt, crown = wrist - SKIRT * way, wrist + sizes.crown * way
    plunger = draft.add("piston", piston, round_bar(skirt, crown, sizes.bore, z), component=piston)
    pocket = (span[0] - sizes.gap, span[1] + sizes.gap)
    plunger.cuts.append(bar(skirt, wrist + (radius + 5) * way, 1.5 * sizes.bore, pocket))
    draft.joints.append(PlaneJoint("slide", (GROUND, piston), wrist, z, way))

    # The pin is shorter than its hole, so as to stay clear of the bore.
    half = 0.85 * sizes.bore
    seats = [Seat(body, span), Seat(plunger, (z - half, z + half), overrun=0.2 * sizes.bore)]
    add_pin(draft, wrist, radius, seats, (rod, piston))


def _add_cap(draft: Draft, rod: Body, at: complex, way: complex, radius: float, span: Span) -> Body:
    """Split the big end, and screw it together again."""
    lugs, z = bar(at - 6 * way, at + 6 * way, 2 * (radius + 8), span), sum(span) / 2
    cap = draft.add("cap", rod.link, rod.stock[0], lugs, component=rod.link)
    rod.stock.append(lugs)
    cap.cuts.append(bar(at, at + 3 * radius * way, 6 * radius, span))
    rod.cuts.append(bar(at, at - 3 * radius * way, 6 * radius, span))
    for side in (1j, -1j):
        line = at + side * way * (radius + 5.5)
        shank = round_bar(line - 6 * way, line + 6 * way, 1.5, z)
        head = round_bar(line - 8.5 * way, line - 6 * way, 2.2, z)
        draft.add("screw", rod.link, shank, head, component=rod.link)
        rod.cuts.append(shank)
        cap.cuts += [shank, head]
    return cap
