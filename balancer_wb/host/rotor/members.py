"""Which parts turn with a rotor, where the user has not said."""

from __future__ import annotations

from collections.abc import Collection, Sequence

import FreeCAD as App

from ...common.errors import quoted
from ...common.messages import Message, joined, message, tr
from ...common.notes import Notes
from ..geometry.cylinders import Cylinder, shared_axes
from ..geometry.plane import PARALLEL, tilt
from ..parts import Part
from ..recognition.choice import is_clear, question
from ..recognition.clues.bodies import parts_of
from .axis import Axis, Line
from .clues import labelled_standing
from .groups import members_of
from .readings import RotorReading, Scales


def standing(
    parts: Sequence[Part],
    cylinders: Sequence[Cylinder],
    line: Line,
    given: Collection[Part],
    grounded: Collection[Part],
    notes: Notes,
) -> list[Part]:
    """The parts that stand still, with the `given` ones. It asks if the solids leave a doubt."""
    ranked = readings(parts, cylinders, line, given, grounded)
    if not ranked:
        return [part for part in parts if part in given]
    if not is_clear(ranked):
        doubtful = set(ranked[0].standing) ^ set(ranked[-1].standing)
        raise question(
            tr("The solids do not show for sure which parts turn."),
            [reading.proposal(line[0]) for reading in ranked],
            [
                member.label
                for member in (*ranked[0].turning, *ranked[0].standing)
                if member in doubtful
            ],
        )
    found = {*parts_of(ranked[0].standing), *given}
    if guessed := [part.label for part in parts if part in found and part not in given]:
        notes.assumptions.append(
            message(
                "stationary-parts-guessed",
                "These parts are taken to stand still: {}. {}",
                quoted(guessed),
                joined(
                    [
                        *ranked[0].evidence,
                        tr("If that is wrong, name the parts that turn {--part}."),
                    ]
                ),
            )
        )
    return [part for part in parts if part in found]


def readings(
    parts: Sequence[Part],
    cylinders: Sequence[Cylinder],
    line: Line,
    given: Collection[Part] = (),
    grounded: Collection[Part] = (),
) -> list[RotorReading]:
    """The likeliest first. There are none if there is nothing to choose."""
    if len([part for part in parts if part not in given]) < 2:
        return []
    return Scales(
        members_of(parts, cylinders, *line, {*given, *labelled_standing(parts)}), given, grounded
    ).readings()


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


def undriven(parts: Sequence[Part], cylinders: Sequence[Cylinder], line: Line) -> list[Part]:
    """Those that either turn or stand still, unlike a rod and its piston."""
    links = driven(parts, cylinders, Axis.along(line, App.Placement()), Notes())
    return [part for part in parts if part not in links]


def doubts(parts: Sequence[Part], cylinders: Sequence[Cylinder], axis: Axis) -> list[Message]:
    """Warn of parts that are counted as turning, although nothing holds them."""
    boxes = {part: part.shape.BoundBox for part in parts}
    for box in boxes.values():
        box.enlarge(0.5)
    held = {c.part for c in cylinders if axis.holds(c)}
    untouched = [
        part.label
        for part in parts
        if part not in held and len(parts) > 1
        if not any(other is not part and boxes[part].intersect(boxes[other]) for other in parts)
    ]
    return (
        [
            message(
                "parts-untouched",
                "These touch no other part: {}. They are counted as turning. If they stand still, "
                "say so {--ground}.",
                quoted(untouched),
            )
        ]
        if untouched
        else []
    )
