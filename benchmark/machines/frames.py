"""The frame that holds a machine's bearings and guides: in one piece, in loose parts, or absent."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import FreeCAD as App

from balancer_wb.host.types import Shape

from .draft import Base, Body, Draft
from .solids import Span, box, disc, prism, vector
from .specimen import GROUND


@dataclass(eq=False)
class Support:
    """A bearing or a guide, with the place for a leg under it."""

    role: str
    at: complex
    width: float  # of the leg
    wall: Span  # along z, of the leg
    head: list[Shape]
    cuts: list[Shape] = field(default_factory=list)
    body: Body | None = None  # once the frame is built, unless it is left out


class Reach(NamedTuple):
    """The box within which the parts move."""

    xs: Span
    ys: Span
    zs: Span


def bearing(at: complex, radius: float, wall: Span, span: Span) -> Support:
    """A boss over `span`, on a leg within `wall`."""
    return Support("pedestal", at, 1.6 * radius, wall, [disc(at, radius, span)])


def frame_style(draft: Draft, *, has_guides: bool = False, has_pins: bool = True) -> str:
    """A machine keeps its guides even without a frame, unless it is to be unguided."""
    if not has_guides and draft.takes("no-frame"):
        return "none"
    if draft.takes("loose-frame"):
        return draft.random.choice(["on a base"] * 3 + ["floating"] + ["pins"] * has_pins)
    return "whole"


def build_frame(
    draft: Draft, style: str, supports: Sequence[Support], reach: Reach, *, may_lie: bool = False
) -> None:
    """With `may_lie`, the frame may be a plate that lies behind the links."""
    if style == "none":
        return
    heads = [shape.BoundBox for support in supports for shape in support.head]
    held = Reach(
        (min(head.XMin for head in heads), max(head.XMax for head in heads)),
        (min(head.YMin for head in heads), max(head.YMax for head in heads)),
        (min(head.ZMin for head in heads), max(head.ZMax for head in heads)),
    )
    whole = Reach(*((min(a[0], b[0]), max(a[1], b[1])) for a, b in zip(held, reach, strict=True)))
    is_one_wall = len({support.wall for support in supports}) == 1
    is_wide = draft.chance(0.4) or len(supports) == 1
    if style == "whole" and is_one_wall and may_lie and draft.chance(0.5):
        _plate(draft, supports, whole if is_wide else held, whole.zs[1] + 8 if is_wide else None)
        return
    floor = whole.ys[0] - draft.between(6, 16)
    frame = None
    if style in ("whole", "on a base"):
        xs = (whole if is_wide else held).xs
        role = "frame" if style == "whole" else "base"
        headroom = whole.ys[1] - floor + 8 if is_wide else None
        frame = add_base(draft, role, xs, (whole.zs[0] - 6, whole.zs[1] + 6), floor, headroom)
    spread = draft.random.choice([0, 0, 3, 5])
    for support in supports:
        if style == "pins" and support.role == "pedestal":
            continue
        stock = (
            [*support.head] if style == "pins" else [*support.head, _leg(support, floor, spread)]
        )
        if frame and style == "whole":
            frame.stock += stock
            support.body = frame
        else:
            support.body = draft.add(support.role, GROUND, *stock, component=GROUND)
        support.body.cuts += support.cuts


def add_base(
    draft: Draft, role: str, xs: Span, zs: Span, floor: float, headroom: float | None = None
) -> Body:
    """A plate with its top at y = `floor`, and with a margin for mounting holes beyond `xs`."""
    xs, thickness = (xs[0] - 22, xs[1] + 22), draft.between(6, 12)
    body = draft.add(role, GROUND, box(xs, (floor - thickness, floor), zs), component=GROUND)
    upright = App.Placement(vector(1j * floor), App.Rotation(vector(1), -90))
    draft.base = Base(body, upright, xs, (-zs[1], -zs[0]), thickness, headroom)
    return body


def _plate(draft: Draft, supports: Sequence[Support], area: Reach, top: float | None) -> None:
    xs, ys = (area.xs[0] - 22, area.xs[1] + 22), (area.ys[0] - 12, area.ys[1] + 12)
    low, high = supports[0].wall
    role = draft.random.choice(["frame", "base"])
    plate = draft.add(role, GROUND, box(xs, ys, (low, high)), component=GROUND)
    for support in supports:
        plate.stock += support.head
        plate.cuts += support.cuts
        support.body = plate
    placement = App.Placement(vector(0, high), App.Rotation())
    draft.base = Base(plate, placement, xs, ys, high - low, None if top is None else top - high)


def _leg(support: Support, floor: float, spread: float) -> Shape:
    half, foot = support.width / 2, complex(support.at.real, floor)
    corners = [foot - half - spread, foot + half + spread, support.at + half, support.at - half]
    return prism(corners, support.wall)
