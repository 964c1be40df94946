"""Piston engines of one to four cylinders, and their crankshafts."""

import math

from balancer_wb.host.types import Shape

from .crankcases import add_bed, add_crankcase
from .cylinders import LINER, SKIRT, Cylinder, Sizes, add_rod_and_piston
from .draft import Draft
from .linkages import slider_crank
from .pins import drill, record_pin
from .solids import Span, disc, heading, prism, rounded, unit
from .specimen import GROUND
from .wheels import add_flywheel

# For each throw: its angle, and the side of each of its cylinders.
_LAYOUTS: dict[str, list[tuple[int, list[int]]]] = {
    "single": [(0, [0])],
    "inline twin": [(0, [0]), (180, [0])],
    "parallel twin": [(0, [0]), (0, [0])],
    "inline three": [(0, [0]), (240, [0]), (120, [0])],
    "flat-plane four": [(0, [0]), (180, [0]), (180, [0]), (0, [0])],
    "V twin": [(0, [-1, 1])],
    "V four": [(0, [-1, 1]), (180, [-1, 1])],
    "boxer twin": [(0, [-1]), (180, [1])],
    "boxer four": [(0, [-1]), (180, [1]), (180, [-1]), (0, [1])],
}
_SHARES = [7, 2, 1, 2, 3, 3, 1, 2, 1]


def engine(draft: Draft) -> None:
    if draft.chance(0.3):
        slider_crank(draft)
        return
    (draft.variant,) = draft.random.choices(list(_LAYOUTS), _SHARES)
    is_vee, is_boxer = draft.variant.startswith("V"), draft.variant.startswith("boxer")
    is_on_bed = not is_vee and draft.chance(0.5 if draft.variant == "single" else 0.2)
    spread = draft.random.choice([30, 36, 45, 45]) if is_vee else 90 * is_boxer
    upright = 0 if is_on_bed and not is_boxer else 90
    sizes, web = _sizes(draft, spread), draft.between(8, 12)
    start = 90 * draft.random.randrange(4) if draft.chance(0.2) else draft.between(0, 360)

    throws = _LAYOUTS[draft.variant]
    pitch = sizes.width + sizes.gap
    inner = len(throws[0][1]) * pitch + sizes.gap  # between the webs
    bay = inner + 2 * (web + sizes.gap)
    room = (1 if is_boxer else 2) * (sizes.bore + LINER + 1)  # that the cylinders need
    # The end walls must also cover the outermost bores.
    wall = max(draft.between(10, 16), room - bay, sizes.bore + LINER + 1 - web - sizes.width / 2)
    walls = [(n * (wall + bay), n * (wall + bay) + wall) for n in range(len(throws) + 1)]
    cylinders: list[Cylinder] = []
    cranks = []
    for (angle, sides), (_, face) in zip(throws, walls, strict=False):
        pin, low = sizes.throw * heading(start + angle), face + sizes.gap
        cranks.append((pin, (low, low + 2 * web + inner)))
        for count, side in enumerate(sides):
            z = low + web + sizes.gap + count * pitch + sizes.width / 2
            cylinders.append(Cylinder(len(cylinders) + 1, pin, heading(upright + side * spread), z))

    flywheel = sizes.deck * draft.between(0.8, 1.5) if draft.takes("flywheel") else 0.0
    end = (
        add_flywheel(draft, 0j, (sizes.journal, flywheel), 0) if flywheel else -draft.between(0, 25)
    )
    _add_crankshaft(draft, sizes, cranks, web, (end, walls[-1][1] + draft.between(0, 15)))
    record_pin(draft, (GROUND, "crank"), 0j, 0)
    for cylinder in cylinders:
        add_rod_and_piston(draft, sizes, cylinder)
    if draft.takes("unguided"):
        cylinders = []
        if draft.chance(0.6):  # the moving parts alone, as most such files have them
            draft.wanted.add("no-frame")
    house = add_bed if is_on_bed or not cylinders else add_crankcase
    for seat in house(draft, sizes, cylinders, walls, flywheel):
        drill(draft, seat, 0j, sizes.journal, (GROUND, "crank"))


def _sizes(draft: Draft, spread: float) -> Sizes:
    """`spread` is half the angle between two banks."""
    throw, pin = draft.between(21, 28), draft.between(7, 8.8)
    offset = draft.between(-6, 6) if not spread and draft.chance(0.25) else 0.0
    bore = 0.6 * throw + abs(offset) + draft.between(9, 15)  # wide enough for the rod's swing
    deck = throw + pin + 13
    if spread:
        deck = max(deck, (bore + LINER + 1) / math.tan(math.radians(spread)))
    return Sizes(
        throw=throw,
        journal=pin * draft.between(1, 1.25),
        pin=pin,
        bore=bore,
        offset=offset,
        deck=deck,
        rod=deck + throw + SKIRT + draft.between(2, 14),
        crown=draft.between(14, 26),
        width=draft.between(10, 15),
        gap=draft.random.choice([0, 0.5, 1]),
    )


def _add_crankshaft(
    draft: Draft, sizes: Sizes, cranks: list[tuple[complex, Span]], web: float, ends: Span
) -> None:
    """`cranks` has the pin of each throw, and the span over its two webs."""
    form = draft.random.choice(["plain", "counterweight", "disc"])
    is_built_up = draft.takes("built-up-crank")
    lap = web if is_built_up else 0.0  # by which a pressed shaft enters a web
    stops = [ends[0] - lap, *(z for _, span in cranks for z in span), ends[1] + lap]
    journals = [
        disc(0j, sizes.journal, (max(low - lap, ends[0]), min(high + lap, ends[1])))
        for low, high in zip(stops[::2], stops[1::2], strict=True)
    ]
    pins = [
        disc(pin, sizes.pin, (low + web - lap, high - web + lap)) for pin, (low, high) in cranks
    ]
    webs = [
        _web(sizes, form, pin, span)
        for pin, (low, high) in cranks
        for span in ((low, low + web), (high - web, high))
    ]
    if not is_built_up:
        stock = [*journals, *pins, *(shape for own in webs for shape in own)]
        draft.add("crankshaft", "crank", *stock, component="crank")
        return
    for count, stock in enumerate(webs):
        body = draft.add("web", "crank", *stock, component="crank")
        body.cuts += [journals[(count + 1) // 2], pins[count // 2]]
    for count, journal in enumerate(journals):
        shaft = draft.add("shaft", "crank", journal, component="crank")
        shaft.also = frozenset([GROUND] if count or "flywheel" not in draft.traits else [])
    banks = len(_LAYOUTS[draft.variant][0][1])
    for count, shape in enumerate(pins):
        rods = (f"rod {count * banks + bank + 1}" for bank in range(banks))
        draft.add("pin", "crank", shape, component="crank").also = frozenset(rods)


def _web(sizes: Sizes, form: str, pin: complex, span: Span) -> list[Shape]:
    if form == "disc":
        return [disc(0j, sizes.throw + sizes.pin + 4, span)]
    stock = [rounded([0j, pin], sizes.journal + 4, span)]
    if form == "counterweight":
        back = -unit(pin) * (sizes.throw + 0.5 * sizes.pin)
        stock.append(prism([0.2j * back, -0.2j * back, back * (1 - 0.7j), back * (1 + 0.7j)], span))
    return stock
