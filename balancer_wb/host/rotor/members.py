"""Which parts turn with a rotor, where the user has not said."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...common.errors import quoted
from ...common.messages import Message, message, tr
from ...common.notes import Notes
from ..geometry.cylinders import Cylinder, shared_axes
from ..geometry.plane import PARALLEL, offset, tilt
from ..parts import Part
from ..recognition.ground import Claim, claims_of
from .axis import Axis

_STANDING = re.compile(
    r"(\b|_)(stator|housing|pillow|plummer|pedestal|bearings?(?![ "
    r"_]?(journal|seat|shaft|race)))(\b|_|\d)",
    re.I,
)
_TURNING = re.compile(r"rotor|shaft|journal|dis[ck]|wheel|hub|inner", re.I)


def standing(
    parts: Sequence[Part], grounded: Sequence[Part], cylinders: Sequence[Cylinder], notes: Notes
) -> list[Part]:
    """The stationary parts: labelled like a frame or a bearing, or grounded and not a shaft."""
    claims, axes = claims_of(parts), shared_axes(cylinders)
    shafts = {c.part for axis in axes for c in axis if not c.is_hole}
    found = [
        part
        for part in parts
        if (
            (claims[part] is Claim.PLAIN or _STANDING.search(part.label))
            and not _TURNING.search(part.label)
        )
        or (part in grounded and part not in shafts)
    ]
    if not 0 < len(found) < len(parts):
        return []
    text = message(
        "stationary-parts-guessed",
        "Taken to stand still, by label or by the Assembly: {}. If not, name the parts that turn "
        "{--part}.",
        quoted(part.label for part in found),
    )
    holders = {c.part for axis in axes for c in axis if c.is_hole}
    (notes.assumptions if holders.intersection(found) else notes.warnings).append(text)
    return found


def driven(
    parts: Sequence[Part], cylinders: Sequence[Cylinder], axis: Axis, notes: Notes
) -> list[Part]:
    """The parts that the rotor drives: a rod on a crank pin, and all that it leads on to."""
    cylinders = [c for c in cylinders if c.part in parts]
    core = {c.part for c in cylinders if axis.holds(c)}
    pivots = [
        ({c.part for c in each}, tilt(each[0].direction, axis.plane.normal) < PARALLEL)
        for each in shared_axes(cylinders)
    ]
    found: list[Part] = []
    for part in (part for part in parts if part not in core):
        inward = [is_parallel for own, is_parallel in pivots if part in own and own & core]
        if inward == [True] and any(
            part in own and is_parallel and not own & core for own, is_parallel in pivots
        ):
            found.append(part)
    for part in found:
        found += {
            other for own, _ in pivots if part in own and not own & core for other in own
        } - set(found)
    found = [part for part in parts if part in found]
    if found:
        notes.warnings.append(
            message(
                "driven-links-left-out",
                "Left out, as they seem to be links that the rotor drives: {}. To count them, "
                "balance the linkage; if they turn with the rotor, name its parts {--part}.",
                quoted(part.label for part in found),
            )
        )
    return found


def doubts(parts: Sequence[Part], cylinders: Sequence[Cylinder], axis: Axis) -> list[Message]:
    """Warn of parts that are counted as turning, but may not turn."""
    coaxial = [c for c in cylinders if c.part in parts and axis.holds(c)]

    def is_loose(hole: Cylinder) -> bool:
        plays = [
            hole.radius - c.radius
            for c in coaxial
            if not c.is_hole and c.part is not hole.part and hole.engagement(c) > 0
        ]
        off = offset(hole.part.bulk.centre, axis.origin, axis.plane.normal)
        return (
            min((play for play in plays if play > -0.5), default=0.0) > 5e-3
            and off > 0.2 * hole.radius
        )

    boxes = {part: part.shape.BoundBox for part in parts}
    for box in boxes.values():
        box.enlarge(0.5)
    held = {c.part for c in coaxial}
    loose = dict.fromkeys(c.part.label for c in coaxial if c.is_hole and is_loose(c))
    untouched = [
        part.label
        for part in parts
        if part not in held and len(parts) > 1
        if not any(other is not part and boxes[part].intersect(boxes[other]) for other in parts)
    ]
    cure = tr("They are counted as turning. If they stand still, say so {--ground}.")
    found = []
    if loose:
        found.append(
            message(
                "play-on-shaft",
                "These parts have play on the shaft, as a bearing has: {}. {}",
                quoted(loose),
                cure,
            )
        )
    if untouched:
        found.append(
            message("parts-untouched", "These touch no other part: {}. {}", quoted(untouched), cure)
        )
    return found
