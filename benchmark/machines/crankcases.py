"""What holds an engine's crankshaft and cylinders. Each returns the seats of the main bearings."""

from collections.abc import Sequence
from itertools import pairwise

from balancer_wb.host.types import Shape

from .cylinders import LINER, Cylinder, Sizes
from .draft import Draft
from .frames import Reach, Support, add_base, bearing, build_frame, frame_style
from .pins import Seat
from .solids import Span, box, prism, round_bar
from .specimen import GROUND
from .wheels import WHEEL_ROOM

_SHELL = 6.0


def add_bed(
    draft: Draft,
    sizes: Sizes,
    cylinders: Sequence[Cylinder],
    walls: Sequence[Span],
    flywheel: float,
) -> list[Seat]:
    """Pedestals and lying cylinders, as on a steam engine."""
    mains = [bearing(0j, 1.25 * sizes.journal + 6, wall, wall) for wall in walls]
    barrels = [
        Support(
            "cylinder",
            each.along(sizes, (sizes.deck + sizes.top) / 2) - 1j * (sizes.bore + 1),
            0.6 * (sizes.top - sizes.deck),
            (each.z - 6, each.z + 6),
            [_tube(sizes, each, sizes.bore + LINER, (sizes.deck, sizes.top))],
            [_tube(sizes, each, sizes.bore + draft.play, (sizes.deck, sizes.top))],
        )
        for each in cylinders
    ]
    size = max(sizes.deck, flywheel) if cylinders else sizes.top + sizes.bore
    low = max(sizes.deck, flywheel) + (0 if cylinders else 5)
    reach = Reach((-size, size), (-low, size), (-WHEEL_ROOM if flywheel else 0, walls[-1][1]))
    style = frame_style(draft, has_guides=bool(cylinders), has_pins=False)
    build_frame(draft, style, [*mains, *barrels], reach)
    return [Seat(main.body, main.wall) for main in mains if main.body]


def add_crankcase(
    draft: Draft,
    sizes: Sizes,
    cylinders: Sequence[Cylinder],
    walls: Sequence[Span],
    flywheel: float,
) -> list[Seat]:
    """A case with a bulkhead at each main bearing, closed or with open sides."""
    ways, half = list(dict.fromkeys(each.way for each in cylinders)), sizes.bore + LINER + 1
    corners = [
        each.along(sizes, sizes.deck) + s * half * each.way for each in cylinders for s in (1j, -1j)
    ]
    side = max(sizes.deck, *(abs(corner.real) for corner in corners))
    top = max(sizes.deck, *(corner.imag for corner in corners))
    floor = max(sizes.deck + _SHELL, flywheel + 3)

    def outline(shell: float, bottom: float) -> list[complex]:
        right, up = side + shell, top + shell
        points = [
            complex(-right, -bottom),
            complex(right, -bottom),
            complex(right, up),
            complex(-right, up),
        ]
        for way in ways:
            points = _clipped(points, way, sizes.deck + shell)
        return points

    length = (walls[0][0], walls[-1][1])
    is_loose = draft.takes("loose-frame")
    case = add_base(draft, "base" if is_loose else "crankcase", (-side, side), length, -floor)
    if is_loose:
        case = draft.add("crankcase", GROUND, component=GROUND)
    case.stock.append(prism(outline(_SHELL, floor), length))
    is_open = len(ways) == 1 and draft.chance(0.5)
    for (_, low), (high, _) in pairwise(walls):
        if is_open:
            case.cuts.append(
                box((-side - _SHELL, side + _SHELL), (-sizes.deck, sizes.deck), (low, high))
            )
        else:
            case.cuts.append(prism(outline(0, sizes.deck), (low, high)))
    has_heads = is_loose and draft.chance(0.6)
    for each in cylinders:
        barrel = _tube(sizes, each, sizes.bore + LINER, (sizes.deck + _SHELL, sizes.top))
        bore = _tube(sizes, each, sizes.bore + draft.play, (sizes.deck, sizes.top))
        case.cuts.append(bore)
        if is_loose:
            draft.add("cylinder", GROUND, barrel, component=GROUND).cuts.append(bore)
        else:
            case.stock.append(barrel)
        if has_heads:
            head = _tube(sizes, each, sizes.bore + LINER, (sizes.top, sizes.top + 10))
            draft.add("cylinder head", GROUND, head, component=GROUND)
    return [Seat(case, wall) for wall in walls]


def _tube(sizes: Sizes, cylinder: Cylinder, radius: float, distances: Span) -> Shape:
    start, end = (cylinder.along(sizes, distance) for distance in distances)
    return round_bar(start, end, radius, cylinder.z)


def _clipped(corners: list[complex], way: complex, distance: float) -> list[complex]:
    """A convex outline, without what lies beyond that distance in the direction `way`."""
    kept = []
    for first, second in zip(corners, [*corners[1:], corners[0]], strict=True):
        before, after = (first / way).real - distance, (second / way).real - distance
        if before <= 1e-6:
            kept.append(first)
        if min(before, after) < -1e-6 and max(before, after) > 1e-6:
            kept.append(first + (second - first) * before / (before - after))
    return kept
