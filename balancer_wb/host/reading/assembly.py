"""FreeCAD's built-in Assembly: read its joints."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import Part as OCC

from ...core.arrays import Reals
from ...core.errors import BalancerError, MobilityError, quoted
from ...core.linkage import JointKind
from ...words import tr
from ..notes import Notes
from ..parts import Part
from ..plane import PARALLEL, degrees, offset, tilt, turned
from ..tree import Occurrence, copies_of, follow, is_assembly, is_folder
from ..types import DocumentObject
from .connections import Connections, Slide

_WIDEST_GAP = 1.0  # mm between the two sides of a joint; more is an assembly that is not solved
_LIMITS = ("EnableAngleMin", "EnableAngleMax", "EnableLengthMin", "EnableLengthMax")


@dataclass(frozen=True, eq=False)
class _Side:
    """One side of a joint, in world coordinates."""

    part: Part
    point: Reals
    axis: Reals
    geometry: str  # such as Plane or Cylinder


def main_assembly(places: Sequence[Occurrence]) -> Occurrence | None:
    """Of the assemblies that hold these places, the one that no other holds or links to."""
    holders = (next((level for level in p.chain if is_assembly(level.obj)), None) for p in places)
    found = list(dict.fromkeys(filter(None, holders)))
    found = [place for place in found if not copies_of(place.obj)] or found
    if len(found) > 1:
        labels = [place.label for place in found]
        raise BalancerError(
            tr(
                "The model has several assemblies: {}. Leave out all but one (--ignore).",
                quoted(labels),
            ),
            labels,
        )
    return found[0] if found else None


def moving_unit(place: Occurrence, assembly: Occurrence) -> Occurrence:
    """What the assembly's solver moves as one: a part, a container, or a rigid sub-assembly."""
    for level in place.chain[len(assembly.chain) :]:
        flexible = is_assembly(level.obj) or not getattr(level.obj, "Rigid", True)
        if not (flexible or is_folder(level.obj) or level.obj.isDerivedFrom("App::LinkGroup")):
            return level
    return place


def read_joints(
    assembly: Occurrence, places: Sequence[Occurrence], parts: Sequence[Part], notes: Notes
) -> tuple[Connections | None, list[Part]]:
    """The connections, None if no joint turns or slides; and the grounded parts."""
    units: dict[Occurrence, list[Part]] = {}
    for part in parts:
        units.setdefault(moving_unit(part.anchor, assembly), []).append(part)
    loose = [p for p in places if p.is_in(assembly) and moving_unit(p, assembly) == p]
    objects = list(dict.fromkeys(place.obj for place in loose))
    fixed = [getattr(obj, "ObjectToGround", None) for obj in objects]
    grounded = [part for unit, members in units.items() if unit.obj in fixed for part in members]

    joints: list[tuple[DocumentObject, _Side, _Side]] = []
    for joint in filter(_is_active, objects):
        first, second = (_side(joint, number, assembly, places, units) for number in (1, 2))
        if first and second:
            joints.append((joint, first, second))
    turning = [side for joint, side, _ in joints if joint.JointType == "Revolute"] or [
        side for joint, side, _ in joints if joint.JointType == "Cylindrical"
    ]
    if not turning:
        return None, grounded

    usual = max(turning, key=lambda a: sum(tilt(a.axis, b.axis) < PARALLEL for b in turning))
    found = Connections(usual.axis)
    found.bonds = [(members[0], part) for members in units.values() for part in members[1:]]
    found.declared = set(grounded)
    for joint, first, second in joints:
        found.declared |= {first.part, second.part}
        _add(found, joint, first, second)
        if any(getattr(joint, limit, False) for limit in _LIMITS):
            notes.warnings.append(tr("The limits of the joint '{}' are not applied.", joint.Label))
    return found, grounded


def _is_active(obj: DocumentObject) -> bool:
    on = getattr(obj, "Activated", True) and not getattr(obj, "Suppressed", False)
    return hasattr(obj, "JointType") and bool(on)


def _side(
    joint: DocumentObject,
    number: int,
    assembly: Occurrence,
    places: Sequence[Occurrence],
    units: dict[Occurrence, list[Part]],
) -> _Side | None:
    """None for a side on something that is not read as a part, such as a weight."""
    root, (subname, *_) = getattr(joint, f"Reference{number}", None) or (None, [""])
    # FreeCAD 1.0 starts a reference at the assembly, later versions at the part.
    roots = [place for place in places if root is not None and place.obj is root]
    roots.sort(key=lambda place: not place.is_in(assembly))
    target = follow(roots[0], subname, places) if roots else None
    if root is None or target is None or target == assembly:
        raise BalancerError(
            tr(
                "The joint '{}' has lost one of its parts. Repair or delete the joint.", joint.Label
            ),
            [joint.Label],
        )
    members = units.get(moving_unit(target, assembly))
    if not members:
        return None
    base = target.placement
    named = root.getSubObject(subname, retType=1)
    if named is not None and named.isDerivedFrom("Part::Datum") and named is not target.obj:
        base = base * named.Placement  # the frame is relative to a datum inside a Body
    frame = base * getattr(joint, f"Placement{number}")
    element = OCC.getShape(root, subname, needSubElement=True)
    geometry = element.Surface if not element.isNull() and element.ShapeType == "Face" else None
    return _Side(
        next((part for part in members if part.anchor == target), members[0]),
        np.array(frame.Base),
        turned(frame, (0, 0, 1)),
        type(geometry).__name__,
    )


def _add(found: Connections, joint: DocumentObject, first: _Side, second: _Side) -> None:
    kind, pair = joint.JointType, (first.part, second.part)
    along = all(tilt(side.axis, found.normal) < PARALLEL for side in (first, second))
    across = all(abs(side.axis @ found.normal) < PARALLEL for side in (first, second))
    surfaces = sorted((first, second), key=lambda side: side.geometry != "Plane")
    between = kind == "Distance" and (surfaces[0].geometry, surfaces[1].geometry)
    labels = [part.label for part in pair]
    name = tr("The {} joint '{}' of {}", kind, joint.Label, quoted(labels))

    if kind == "Fixed" or (kind == "Slider" and along):
        _check_closed(name, offset(second.point, first.point, found.normal), labels)
        found.bonds.append(pair)
    elif kind == "Ball" or (kind in ("Revolute", "Cylindrical") and along):
        _check_closed(name, offset(second.point, first.point, found.normal), labels)
        found.add_pin({first.part: first.point, second.part: second.point}, within=1e-4)
    elif kind in ("Slider", "Cylindrical") and across and tilt(first.axis, second.axis) < PARALLEL:
        _check_closed(name, offset(second.point, first.point, first.axis), labels)
        found.slides.append(Slide(JointKind.SLIDE, pair, second.point, first.axis))
    elif along and (kind == "Parallel" or between == ("Plane", "Plane")):
        pass  # it only keeps the parts in their planes
    elif (
        between == ("Plane", "Cylinder")
        and abs(surfaces[0].axis @ found.normal) < PARALLEL
        and tilt(surfaces[1].axis, found.normal) < PARALLEL
    ):
        wall, pin = surfaces
        direction = np.cross(wall.axis, found.normal)
        found.slides.append(Slide(JointKind.SLOT, (wall.part, pin.part), pin.point, direction))
    elif kind in ("Revolute", "Cylindrical", "Slider"):
        sines = [tilt(side.axis, found.normal) for side in (first, second)]
        if kind == "Slider":
            lean = max(abs(float(side.axis @ found.normal)) for side in (first, second))
            cause = tr(
                "is off its line or plane by {}", degrees(max(lean, tilt(first.axis, second.axis)))
            )
        else:
            cause = tr("is off by {}", degrees(max(sines)))
        raise MobilityError(
            tr(
                "The axes are not parallel. {} {}. Balancer needs all links to move in "
                "parallel planes: solve the assembly, or correct the joint.",
                name,
                cause,
            ),
            labels,
        )
    else:
        raise BalancerError(
            tr(
                "{} is of a kind that Balancer cannot read. Use Fixed, Revolute, "
                "Cylindrical, Ball and Slider joints.",
                name,
            ),
            labels,
        )


def _check_closed(name: str, gap: float, labels: list[str]) -> None:
    if gap > _WIDEST_GAP:
        raise MobilityError(
            tr("{} is open by {:.3g} mm. Solve the assembly first.", name, gap), labels
        )
