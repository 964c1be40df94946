"""Flywheels, pulleys and discs, and the shaft of a crank that carries one."""

from collections.abc import Sequence

from .draft import Body, Draft
from .pins import Seat, drill, record_pin, span_of
from .solids import Span, disc, heading
from .specimen import GROUND

WHEEL_ROOM = 22.0  # along the shaft


def add_wheel(
    draft: Draft, role: str, link: str, at: complex, radii: tuple[float, float], span: Span
) -> Body:
    """`radii` are those of the bore and the rim."""
    (bore, radius), (low, high) = radii, span
    wheel, third = draft.add(role, link, disc(at, radius, span), component=link), (high - low) / 3
    wheel.cuts.append(disc(at, bore, span))
    hub, rim = 1.6 * bore + 3, 0.8 * radius
    if role == "pulley":
        groove = (low + third, high - third)
        wheel.cuts.append(disc(at, radius + 1, groove).cut(disc(at, 0.9 * radius, groove)))
    elif role == "flywheel" and rim - hub > 8 and draft.chance(0.4):
        count, middle = draft.random.randint(3, 6), (hub + rim) / 2
        size = min(0.4 * (rim - hub), 0.4 * middle)
        wheel.cuts += [
            disc(at + middle * heading(360 * n / count), size, span) for n in range(count)
        ]
    elif role == "flywheel" and rim > hub + 2 and draft.chance(0.5):
        recess = (low, low + third)
        wheel.cuts.append(disc(at, rim, recess).cut(disc(at, hub, recess)))
    return wheel


def add_flywheel(draft: Draft, at: complex, radii: tuple[float, float], face: float) -> float:
    """Behind the `face` of the rearmost bearing. Returns where the shaft must end."""
    low = face - draft.between(10, WHEEL_ROOM - 4)
    role = draft.random.choice(["flywheel", "flywheel", "pulley"])
    add_wheel(draft, role, "crank", at, radii, (low, face - 2))
    return low - draft.random.choice([0, 3])


def add_driving_shaft(
    draft: Draft, at: complex, radii: tuple[float, float], crank: Seat, bearings: Sequence[Seat]
) -> None:
    """The shaft of a plate crank, with a flywheel."""
    radius, (low, high) = radii[0], span_of([crank, *bearings])
    record_pin(draft, (GROUND, "crank"), at, low)
    shaft = disc(at, radius, (add_flywheel(draft, at, radii, low - (0 if bearings else 10)), high))
    for seat in bearings:
        drill(draft, seat, at, radius, (GROUND, "crank"))
    if draft.takes("fused-pins"):
        crank.body.studs.append(shaft)
    else:
        crank.body.cuts.append(shaft)
        draft.add("shaft", "crank", shaft, component="crank")
