"""A rotor as its solids give it: what turns, about which axis, and where planes may lie."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...core.errors import BalancerError, quoted
from ...core.rotor.unbalance import Unbalance
from ...host.cards import Density
from ...host.densities import Setting, read_densities
from ...host.measure import combined
from ...host.naming import parts_named
from ...host.notes import Notes
from ...host.parts import Part
from ...host.picking import Pick, axis_of
from ...host.plane import MM, placed, turned, written
from ...host.reading.assembly import Joints
from ...host.reading.choices import Choices
from ...host.reading.cylinders import Cylinder, cylinders_in
from ...host.reading.inventory import Inventory
from ...host.reading.model import overlaps
from ...host.reading.scope import in_scope
from ...host.rotor import members
from ...host.rotor.axis import Axis, Line, proposed_line
from ...host.rotor.stock import Stock
from ...host.types import DocumentObject, Placement
from ...words import tr
from .case import Case, Mass, Source
from .request import Holes, Request

_BALANCED = 1e-6  # of the radius of gyration: finer than the finest grade at any real speed


class Home(NamedTuple):
    """A part's key, and where it lay when positions and angles were first given."""

    key: str
    placement: Placement


@dataclass(frozen=True, eq=False)
class Rotor:
    title: str
    stock: Stock
    densities: Mapping[Part, Density]
    left_out: Sequence[Part]  # which stand still, or are driven by it
    home: Home
    notes: Notes

    @property
    def axis(self) -> Axis:
        return self.stock.axis

    @property
    def main_part(self) -> Part:
        return max(self.densities, key=lambda part: part.bulk.size)

    def unbalance(self, part: Part) -> Unbalance:
        return self.axis.unbalance(part.volume, self.stock.densities[part])


def read_rotor(
    inventory: Inventory,
    request: Request,
    materials: Mapping[str, Setting],
    home: Home | None,
    kept: Sequence[str],
) -> Rotor:
    """The parts with the keys in `kept` count, though they are hidden."""
    notes = inventory.notes.copy()
    choices = Choices(ignored=request.ignore, separate=[*request.parts, *kept])
    parts, assembly = in_scope(inventory.parts, choices, notes)
    cylinders = cylinders_in(parts)

    def named(keys: Sequence[str]) -> list[Part]:
        found = {part for key in keys for part in parts_named(inventory.parts, key)}
        return [part for part in parts if part in found]

    standing = named(request.ground)
    if not (request.ground or request.parts):
        joints = Joints(assembly, inventory.places, parts) if assembly else None
        standing = members.standing(
            parts, joints.grounded if joints and joints.hinges() else [], cylinders, notes
        )
    turning = [part for part in named(request.parts) or parts if part not in standing]
    if not turning:
        raise BalancerError(tr("No part is left to turn. Name fewer as standing still (--ground)."))
    anchors = [part for part in parts if home and part.place.key == home.key]
    main = anchors[0] if anchors else max(turning, key=lambda part: part.bulk.size)
    home = home if home and anchors else Home(main.place.key, main.frame)
    moved = main.frame * home.placement.inverse()
    line, why = _line(inventory, request.axis, turning, cylinders, moved, notes)
    axis = Axis.along(line, moved)
    if not request.parts:
        gone = members.driven(turning, cylinders, axis, notes)
        turning = [part for part in turning if part not in gone]
        notes.warnings += members.doubts(turning, cylinders, axis)
    left_out = [part for part in parts if part not in turning]
    if request.parts and not request.ground:
        standing = [
            part for part in members.standing(parts, [], cylinders, Notes()) if part in left_out
        ]
    x, _, direction = axis.plane.axes
    notes.assumptions += [
        tr("These turn as one rigid rotor: {}.", quoted(part.label for part in turning)),
        tr(
            "The axis is {}. Positions run along {} from {}. Angles run from {}, "
            "counter-clockwise as seen from the end with the higher positions.",
            why,
            written(direction),
            written(axis.origin),
            written(x),
        ),
    ]
    if unchecked := [part.label for part in left_out if part not in standing]:
        notes.assumptions.append(
            tr("Not counted, and not checked for clearance: {}.", quoted(unchecked))
        )
    densities = read_densities(turning, request.density or None, materials, notes)
    notes.warnings += overlaps(turning)
    stock = Stock(axis, {part: densities[part].value for part in turning}, standing, cylinders)
    return Rotor(inventory.label, stock, densities, left_out, home, notes)


def _line(
    inventory: Inventory,
    given: str,
    parts: Sequence[Part],
    cylinders: Sequence[Cylinder],
    moved: Placement,
    notes: Notes,
) -> tuple[Line, str]:
    """`given` is empty, a world axis, six numbers, or a key with or without an element."""
    words, own = given.split(), [c for c in cylinders if c.part in parts]
    if not words:
        return proposed_line(parts, own, notes), tr("proposed from the journals")
    if given in ("x", "y", "z"):
        named = placed(moved, (0, 0, 0)), turned(moved, np.eye(3)["xyz".index(given)])
        return proposed_line(parts, own, notes, named), tr("along {}, as given", given)
    if len(words) == 6:
        numbers = list(map(float, words))
        return (placed(moved, numbers[:3]), turned(moved, numbers[3:])), tr("as given")
    place = next((place for place in inventory.places if place.key == words[0]), None)
    datum = inventory.places[0].obj.Document.getObject(words[0])
    pick = (
        Pick(place.root, place.subname + "".join(words[1:]))
        if place
        else Pick(*_path(datum))
        if datum
        else None
    )
    try:
        if pick and (line := axis_of(pick)):
            return line, tr(
                "that of '{}'",
                " ".join([(place or datum).label if place else datum.Label, *words[1:]]),
            )
    except (IndexError, ValueError, RuntimeError):
        pass  # the element is gone
    if len(words) == 1 and (place or not datum):
        chosen = parts_named(inventory.parts, given)
        own = [c for c in cylinders if c.part in chosen]
        return proposed_line(chosen, own, notes), tr(
            "proposed from the journals of '{}'", chosen[0].label
        )
    raise BalancerError(
        tr("'{}' gives no axis. Give a round face, an edge or a datum line (--axis).", given)
    )


def _path(datum: DocumentObject) -> tuple[DocumentObject, str]:
    """Through its containers, which place it."""
    origin = next((user for user in datum.InList if user.TypeId == "App::Origin"), None)
    root, path = (origin, f"{datum.Name}.") if origin else (datum, "")
    owners = (user for user in root.InList if getattr(user, "Origin", None) is origin is not None)
    while container := next(owners, None) or root.getParentGeoFeatureGroup():
        root, path = container, f"{root.Name}.{path}"
    return root, path


def case_of_solids(rotor: Rotor, request: Request) -> Case:
    stock, notes = rotor.stock, rotor.notes
    masses = [
        Mass(
            part.label,
            rotor.unbalance(part),
            float(rotor.axis.local(part.volume.centre)[2]) * MM,
            density * part.volume.size * MM**3,
        )
        for part, density in stock.densities.items()
    ]
    case = Case(
        rotor.title,
        Source.SOLIDS,
        masses,
        assumptions=list(notes.assumptions),
        warnings=list(notes.warnings),
    )
    body = combined([part.volume for part in stock.densities], list(stock.densities.values()))
    case.mass, case.centre = body.size * MM**3, float(rotor.axis.local(body.centre)[2]) * MM
    case.planes = [each * MM for each in request.planes or _planes(stock, request, case)]
    case.bearings = [each * MM for each in request.bearings or _bearings(stock, case)]
    case.check()
    gyration = math.sqrt(body.inertia.trace() / 2 / body.size) * MM
    doubt = sum(
        mass.mass * part.volume.doubt * MM
        for mass, part in zip(masses, stock.densities, strict=True)
        if mass.mass
    )
    size = max(abs(case.unbalance.static), abs(case.unbalance.couple(case.centre)) / gyration)
    case.is_balanced = size < max(_BALANCED * case.mass * gyration, doubt)
    if case.is_balanced:
        case.assumptions.append(
            tr("The rotor is balanced already, as far as its solids can be measured.")
        )
    elif doubt > 0.02 * size:
        case.warnings.append(
            tr(
                "Spline faces leave the unbalance in doubt by up to {:.0f}%. Balance the made "
                "rotor by measurement.",
                100 * doubt / size,
            )
        )
    case.mass = request.rotor_mass or case.mass
    case.centre = request.rotor_centre[0] * MM if request.rotor_centre else case.centre
    return case


def _planes(stock: Stock, request: Request, case: Case) -> list[float]:
    """The outermost wide faces; for radial holes, the ends of the wide stretch of rim."""
    faces = [
        face for face in stock.faces if face.radius > max(request.radius, default=0)
    ] or stock.faces

    def wide(sign: int) -> list[float]:
        levers = {face.position: face.area * face.radius for face in faces if face.sign == sign}
        return [
            position for position, lever in levers.items() if lever > 0.12 * max(levers.values())
        ]

    lows, highs = wide(-1), wide(1)
    low, high = min(lows, default=stock.extent[0]), max(highs, default=stock.extent[1])
    low, high = (low, high) if high - low > 1e-3 else stock.extent
    if request.remove and request.holes is Holes.RADIAL:
        after, before = (
            min((h for h in highs if h > low), default=high),
            max((h for h in lows if h < high), default=low),
        )
        share = 0.25 if before < after and not request.static else 0.5
        low, high = (
            low + share * min(after - low, stock.radius),
            high - share * min(high - before, stock.radius),
        )
    planes = [low, high]
    if request.static:
        static = case.unbalance.static
        best = (case.unbalance.moment / static).real / MM if static else (low + high) / 2
        planes = [min(max(best, low), high)]
    where = " and ".join(f"{each:.6g} mm" for each in planes)
    case.assumptions.append(tr("The planes are proposed, at {} (--planes).", where))
    return planes


def _bearings(stock: Stock, case: Case) -> list[float]:
    low, high = stock.extent
    held = [(start + end) / 2 for start, end in stock.journals]
    shafts = [shaft for shaft in stock.shafts if shaft.is_modelled]
    if held and max(held) - min(held) > 1:
        found, why = [min(held), max(held)], tr("where the parts that stand still hold the shaft")
    elif shafts:
        first, last = min(shafts, key=lambda s: s.low), max(shafts, key=lambda s: s.high)
        found = [
            first.low + min(first.radius, (first.high - first.low) / 4),
            last.high - min(last.radius, (last.high - last.low) / 4),
        ]
        why = tr("near the ends of the bare shaft")
    else:
        found, why = [low, high], tr("the rotor's ends")
    case.assumptions.append(
        tr("The bearings are taken to be at {:.6g} mm and {:.6g} mm, {} (--bearings).", *found, why)
    )
    return found
