"""Apply the user's corrections to the connections that were found."""

from __future__ import annotations

from collections.abc import Sequence

import FreeCAD as App
import numpy as np

from ...core.arrays import Reals
from ...core.errors import BalancerError, MobilityError
from ...core.linkage import JointKind
from ...words import tr
from ..naming import parts_named
from ..notes import Notes
from ..parts import Part
from ..picking import Pick, axis_of
from ..plane import PARALLEL, offset, tilt
from .choices import AddedJoint, Choices, RemovedJoint
from .connections import Connections, Slide

_SAME_AXIS = 0.5  # mm


def corrected(
    found: Connections, parts: Sequence[Part], choices: Choices, notes: Notes
) -> Connections:
    for removal in choices.removed:
        _remove(found, parts, removal, notes)
    for joint in sorted(choices.added, key=lambda joint: joint.kind is not JointKind.PIN):
        _add(found, parts, joint, notes)
    moved = {name: parts_named(parts, name) for name in (*choices.separate, *choices.attached)}
    for members in moved.values():
        found.bonds = [b for b in found.bonds if (b[0] in members) == (b[1] in members)]
    for name, members in moved.items():
        holder = parts_named(parts, choices.attached.get(name, name))[0]
        found.bonds += [(holder, member) for member in members]
        if name not in choices.attached:
            found.separate.update(members)
    return found


def _remove(found: Connections, parts: Sequence[Part], removal: RemovedJoint, notes: Notes) -> None:
    part = parts_named(parts, removal.part)[0]
    point = np.array(part.anchor.placement.multVec(App.Vector(*removal.point)))
    pivots = [
        p for p in found.pivots if part in p and offset(p[part], point, found.normal) < _SAME_AXIS
    ]
    slides = [
        slide
        for slide in found.slides
        if part in slide.parts and offset(slide.point, point, slide.direction) < _SAME_AXIS
    ]
    if pivots:
        del pivots[0][part]
    elif slides:
        found.slides.remove(slides[0])
    else:
        notes.warnings.append(tr("'{}' no longer has the joint that was removed.", part.label))
        return
    found.declared.add(part)  # or, hanging on one joint, it would be taken as fixed to another
    notes.assumptions.append(tr("A joint of '{}' is removed, as asked.", part.label))


def _add(found: Connections, parts: Sequence[Part], joint: AddedJoint, notes: Notes) -> None:
    first, second = (parts_named(parts, name)[0] for name in (joint.first, joint.second))
    point, direction = joint_axis(first, joint.element)
    if joint.kind is JointKind.PIN and not found.pivots:
        found.normal = direction
    is_pin = joint.kind is JointKind.PIN
    lean = tilt(direction, found.normal) if is_pin else abs(direction @ found.normal)
    if lean >= PARALLEL:
        raise MobilityError(
            tr(
                "{} of '{}' does not suit the added joint: a pin's axis must be parallel to the "
                "other pivots, and a slide square to them. Remove the joint, and pick again.",
                joint.element,
                first.label,
            ),
            [first.label],
        )
    if is_pin:
        found.add_pin({first: point, second: point}, _SAME_AXIS)
    else:
        found.slides.append(Slide(joint.kind, (first, second), point, direction))
    notes.assumptions.append(
        tr(
            "A {} of '{}' and '{}' is added at {} of the first, as asked.",
            tr(joint.kind.value),
            first.label,
            second.label,
            joint.element,
        )
    )


def joint_axis(part: Part, element: str) -> tuple[Reals, Reals]:
    axis = axis_of(Pick(part.anchor.root, part.anchor.subname + element))
    if axis is None:
        raise BalancerError(
            tr(
                "'{}' has no round face, circle or straight edge called {}, which an added joint "
                "needs. Remove the joint, and pick again.",
                part.label,
                element,
            ),
            [part.label],
        )
    return axis
