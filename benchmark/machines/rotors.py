"""Rotors: a shaft with discs in two pedestals, or a fan."""

from .draft import Draft
from .fans import fan
from .frames import Reach, bearing, build_frame, frame_style
from .pins import Seat, drill, record_pin
from .solids import disc
from .specimen import GROUND, ROTOR
from .unbalance import add_unbalance
from .wheels import add_wheel


def rotor(draft: Draft) -> None:
    record_pin(draft, (GROUND, ROTOR), 0j, 0.0)
    if draft.chance(0.5):
        fan(draft)
    else:
        _shaft_with_discs(draft)


def _shaft_with_discs(draft: Draft) -> None:
    draft.variant = "shaft with discs"
    journal, length, width = draft.between(5, 11), draft.between(140, 240), draft.between(12, 22)
    seat = journal * draft.random.choice([1, 1.25])
    walls = [(-width, 0.0), (length, length + width)]
    has_pulley = draft.takes("flywheel")
    ends = (
        -width - (24 if has_pulley else draft.between(0, 12)),
        length + width + draft.between(0, 12),
    )
    shaft = draft.add("shaft", ROTOR, disc(0j, journal, ends), component=ROTOR)
    if seat > journal:
        shaft.stock.append(disc(0j, seat, (1, length - 1)))

    count, size = draft.random.choice([1, 2, 2, 3]), 0.0
    for number in range(count):
        radius, thickness = draft.between(35, 75), draft.between(8, 24)
        middle = length * (number + 1 + draft.between(-0.1, 0.1)) / (count + 1)
        span, size = (middle - thickness / 2, middle + thickness / 2), max(size, radius)
        role = draft.random.choice(["disc", "disc", "pulley"])
        wheel = add_wheel(draft, role, ROTOR, 0j, (seat, radius), span)
        if number == 0 or draft.chance(0.4):
            add_unbalance(draft, wheel, (seat, radius), span, shaft)
    if has_pulley:
        radii = (journal, size * draft.between(0.6, 1.1))
        add_wheel(
            draft,
            draft.random.choice(["pulley", "flywheel"]),
            ROTOR,
            0j,
            radii,
            (ends[0] + 2, -width - 5),
        )
        size = max(size, radii[1])

    boss = 1.25 * journal + draft.between(6, 10)
    pedestals = [bearing(0j, boss, wall, wall) for wall in walls]
    reach = Reach((-size, size), (-size, size), ends)
    build_frame(draft, frame_style(draft, has_pins=False), pedestals, reach)
    for pedestal in pedestals:
        if pedestal.body:
            drill(draft, Seat(pedestal.body, pedestal.wall), 0j, journal, (GROUND, ROTOR))
