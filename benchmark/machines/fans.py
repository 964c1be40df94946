"""Axial fans and impellers in their casings, with or without a shaft and a motor."""

import FreeCAD as App

from .draft import Body, Draft
from .frames import add_base
from .pins import Seat, drill
from .solids import Span, bar, box, disc, heading, hexagon, unit, vector
from .specimen import GROUND, ROTOR
from .unbalance import SCREW_ROOM, add_unbalance

_WALL = 4.0


def fan(draft: Draft) -> None:
    is_axial = draft.chance(0.5)
    draft.variant = "axial fan" if is_axial else "impeller"
    radius, depth, bore = draft.between(60, 95), draft.between(20, 40), draft.between(4, 7)
    hub = max(bore + 14, radius * (0.35 if is_axial else 0.2))
    has_casing = not draft.takes("no-frame")
    has_shaft = draft.chance(0.7)
    has_motor = has_casing and draft.chance(0.6 if has_shaft else 0.2)
    back = (-3 - _WALL, -3.0)  # the casing's rear wall
    boss = (back[0] - (0 if has_motor else draft.between(8, 25)), back[1])
    motor = (back[0] - draft.between(45, 80), back[0])

    wheel = _add_wheel(draft, is_axial, (hub, radius), depth)
    wheel.cuts.append(disc(0j, bore, (0, depth)))
    shaft = None
    if has_shaft:
        start = motor[0] + 6 if has_motor else boss[0] - draft.between(5, 30)
        has_nut = draft.takes("fasteners")
        shaft = draft.add(
            "shaft", ROTOR, disc(0j, bore, (start, depth + 5 * has_nut)), component=ROTOR
        )
        if has_nut:
            nut = draft.add("nut", ROTOR, hexagon(0j, bore + 3, (depth, depth + 4)))
            nut.cuts.append(shaft.stock[0])
            nut.also = frozenset([GROUND])
    add_unbalance(draft, wheel, (bore, hub), (0, depth), shaft)
    if not has_casing:
        return

    inner = radius + draft.between(1.5, 6)
    casing = _add_casing(draft, is_axial, (hub, inner), (back[0], depth + SCREW_ROOM + 3))
    casing.stock.append(disc(0j, hub, boss))
    if has_shaft and not has_motor:
        drill(draft, Seat(casing, boss), 0j, bore, (GROUND, ROTOR))
    else:
        casing.cuts.append(disc(0j, bore + 1.5, boss))
    if has_motor:
        size = hub + draft.between(4, 14)
        terminals = box((-10, 10), (0, size + 10), (motor[0] + 10, motor[0] + 32))
        housing = draft.add("motor", GROUND, disc(0j, size, motor), terminals)
        if has_shaft:
            drill(draft, Seat(housing, (motor[0] + 5, motor[1])), 0j, bore, (GROUND, ROTOR))


def _add_wheel(draft: Draft, is_axial: bool, radii: tuple[float, float], depth: float) -> Body:
    (hub, radius), count = (
        radii,
        draft.random.randint(3, 7) if is_axial else draft.random.randint(5, 9),
    )
    wheel = draft.add(
        "fan" if is_axial else "impeller", ROTOR, disc(0j, hub, (0, depth)), component=ROTOR
    )
    if is_axial:
        chord = min(1.1 * depth, 4 * hub / count + 4)
        blade = box((0.6 * hub, radius - 2), (-chord / 2, chord / 2), (-1, 1))
        blade.rotate(App.Vector(), vector(1), draft.between(35, 50))
        blade.translate(vector(0, depth / 2))
    else:
        wheel.stock.append(disc(0j, radius, (0, 3)))
        tip = (radius - 2) * heading(draft.random.choice([0, 25, 40]))
        blade = bar(hub + 6, tip, 2.5, (3, depth))
    for number in range(count):
        wheel.stock.append(blade.copy())
        wheel.stock[-1].rotate(App.Vector(), vector(0, 1), 360 * number / count)
    return wheel


def _add_casing(draft: Draft, is_axial: bool, radii: tuple[float, float], span: Span) -> Body:
    """It always has feet, an outlet or corners, since a plain ring might as well turn."""
    (hub, inner), (low, high) = radii, span
    outer, hollow = inner + _WALL, (low + _WALL, high)
    is_square = is_axial and draft.chance(0.4)
    shell = box((-outer, outer), (-outer, outer), span) if is_square else disc(0j, outer, span)
    casing = draft.add("casing", GROUND, component=GROUND)
    if is_axial:
        count = draft.random.choice([3, 4])
        tips = [(inner + 1) * heading(90 + 360 * number / count) for number in range(count)]
        casing.stock.append(shell.cut(disc(0j, inner, span)))
        casing.stock += [bar(0.5 * hub * unit(tip), tip, 7, (low, low + _WALL)) for tip in tips]
    else:
        duct = (0.35 * inner, 0.92 * inner)
        casing.stock += [shell, box((0, outer + 25), (duct[0] - 3, duct[1] + 3), span)]
        casing.cuts += [disc(0j, inner, hollow), box((0, outer + 25), duct, (hollow[0], high - 3))]
    if is_square:
        corners = [(outer - 8) * (1 + 1j) * 1j**number for number in range(4)]
        casing.cuts += [disc(corner, 3, span) for corner in corners]
    elif is_axial or draft.chance(0.65):
        floor, is_loose = -outer - draft.between(6, 18), draft.takes("loose-frame")
        leg = box((-0.45 * outer, 0.45 * outer), (floor, -0.5 * outer), span)
        casing.stock.append(leg.cut(disc(0j, inner + 1, span)))
        base = add_base(draft, "base", (-0.6 * outer, 0.6 * outer), (low - 15, high + 10), floor)
        if not is_loose:
            base.role, base.cuts = casing.role, casing.cuts
            base.stock += casing.stock
            draft.bodies.remove(casing)
            return base
    return casing
