"""The parts of a model: each solid once, in its true place."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import combinations

import numpy as np
import Part as OCC

from ...common.errors import BalancerError, quoted
from ...common.messages import message, tr
from ...common.notes import Notes
from ...common.progress import working_on
from .. import tree
from ..geometry.kernel import KERNEL_ERRORS
from ..geometry.measure import measure, surfaces
from ..parts import Part, Provenance
from ..tree import Occurrence
from ..types import DocumentObject, Shape
from .healing import solids_in
from .meshes import mesh_solids
from .origins import congruent_owners, fused_operands, is_mixed


def part_at(place: Occurrence) -> Part:
    """The part at this place. It has no solids if none can be read."""
    working_on(tr("Reading '{}'", place.label))
    if tree.is_mesh(place.obj):
        return Part.of(place, place, mesh_solids(place))
    return Part.of(place, place, solids_in(OCC.getShape(place.root, place.subname), place.key))


def read_parts(
    places: Iterable[Occurrence], skipped: Collection[DocumentObject], notes: Notes
) -> tuple[list[Part], list[Part]]:
    """The parts at these places that no other has absorbed, and those that cannot be read."""
    parts, operands, unread = [], [], []
    for place in _once_each(place for place in places if place.source not in skipped):
        if tree.is_link(place.obj) and tree.target_of(place.obj) is None:
            raise BalancerError.because(
                "broken-link",
                "The link '{}' is broken: what it links to is missing. Put the linked file back "
                "beside the model, or delete the link.",
                place.label,
                parts=[place.label],
            )
        if tree.carries_shape(place.obj):
            if any(
                tree.is_operand(level.obj, skipped) and not tree.is_cutting_tool(level.obj)
                for level in place.chain
                if not level.is_shown_copy
            ):
                operands.append(place)
            elif (part := part_at(place)).solids:
                parts += _by_material(part)
            elif _is_meant_as_part(place):
                unread.append(part)
        elif place.source.isDerivedFrom("Points::Feature"):
            unread.append(Part.of(place, place, []))
        if len(parts) > tree.MOST_PARTS:
            raise tree.too_many_parts()
    counted = {part.place.obj for part in parts}  # as the members of a compound or a fusion
    if labels := [place.label for place in operands if place.obj not in counted]:
        notes.assumptions.append(
            message(
                "operands-left-out",
                "Left out, as other solids are made from them: {}.",
                quoted(labels),
            )
        )
    is_alone = len(parts) == 1
    parts = [p for part in parts for p in (_pieces(part) if is_alone or _is_pins(part) else [part])]
    _tell_apart([*parts, *unread])
    return parts, unread


def _once_each(places: Iterable[Occurrence]) -> Iterator[Occurrence]:
    """Each object once, though it may be in two containers. Its place in an assembly counts."""
    chosen: dict[tuple[object, ...], Occurrence] = {}
    for place in places:
        spot = (place.key, *np.round(place.placement.toMatrix().A, 6))
        if spot not in chosen or any(tree.is_assembly(level.obj) for level in place.chain):
            chosen[spot] = place
    yield from chosen.values()


def _is_meant_as_part(place: Occurrence) -> bool:
    """Whether an object without a solid is more than a sketch, a datum or a flat face."""
    obj = place.source
    if tree.is_mesh(obj):
        return bool(obj.Mesh.CountFacets)
    is_helper = obj.isDerivedFrom("Part::Datum") or obj.isDerivedFrom("Part::Part2DObject")
    if is_helper or "Binder" in obj.TypeId:
        return False
    if obj.Shape.isNull():  # it has failed, was never computed, or lacks its workbench
        return (
            bool(obj.Tip)
            if obj.isDerivedFrom("PartDesign::Body")
            else obj.TypeId != "Part::Feature"
        )
    is_used = any(user.isDerivedFrom("Part::Feature") and user.Shape.Faces for user in obj.InList)
    kinds = [type(surface) for _, surface in surfaces(obj.Shape)]
    return bool(obj.Shape.Solids) or (not is_used and kinds not in ([], [OCC.Plane]))


def _by_material(part: Part) -> list[Part]:
    members = _members(part)
    if members != [part] or not is_mixed(part.place.source):
        return members
    return _fused_members(part) or _copied_members(part) or members


def _copied_members(part: Part) -> list[Part]:
    """Split copies of solids of different materials into one part for each original."""
    owners, found = congruent_owners(part.place.source, part.solids), []
    for obj in dict.fromkeys(owners):
        label = f"{part.label} ({obj.Label})" if len(set(owners)) > 1 else part.label
        own = [each for each, owner in zip(part.found, owners, strict=True) if owner is obj]
        found.append(Part.of(Occurrence(obj, label, obj.Name, part.place, True), part.anchor, own))
    return found


def _members(part: Part) -> list[Part]:
    """Split a Part compound into its members, since each may have its own material."""
    source = part.place.source
    members = source.Links if source.isDerivedFrom("Part::Compound") else []
    counts = [len(OCC.getShape(member).Solids) for member in members]
    if len(members) < 2 or sum(counts) != len(part.solids):
        return [part]
    found, rest = [], iter(part.found)
    for member, count in zip(members, counts, strict=True):
        place = Occurrence(member, member.Label, member.Name, part.place)
        if count:
            found += _members(Part.of(place, part.anchor, [next(rest) for _ in range(count)]))
    return found


def _fused_members(part: Part) -> list[Part]:
    """Split a fusion into its operands. Empty unless they fill it exactly once."""
    source = part.place.source
    operands = list(fused_operands(source, part.place.placement * source.Placement.inverse()))
    shapes = [OCC.getShape(obj).copy().transformed(frame.toMatrix()) for obj, frame in operands]
    with suppress(*KERNEL_ERRORS):
        if len(shapes) > 1 and not _fill(shapes, part):  # holes were cut after the fusion
            shapes = [part.shape.common(shape) for shape in shapes]
        if len(shapes) > 1 and _fill(shapes, part):
            return [
                Part.of(
                    Occurrence(obj, obj.Label, obj.Name, part.place, is_fused=True),
                    part.anchor,
                    [(solid, Provenance()) for solid in shape.Solids],
                )
                for (obj, _), shape in zip(operands, shapes, strict=True)
                if shape.Solids
            ]
    return []


def _fill(shapes: Sequence[Shape], part: Part) -> bool:
    if not (solids := [solid for shape in shapes for solid in shape.Solids]):
        return False
    found, whole = measure(solids, quick=True), part.bulk
    miss = np.linalg.norm(found.centre - whole.centre) / whole.size ** (1 / 3)
    return bool(max(abs(found.size / whole.size - 1), miss) < 1e-5)


def _is_pins(part: Part) -> bool:
    """Whether it is several solids of revolution that touch each other nowhere."""
    if not 1 < len(part.solids) <= 100:
        return False
    inertias = (np.linalg.eigvalsh(measure([solid], quick=True).inertia) for solid in part.solids)
    return all(np.diff(each).min() < 1e-6 * each.max() for each in inertias) and not any(
        first.BoundBox.intersect(second.BoundBox) for first, second in combinations(part.solids, 2)
    )


def _pieces(part: Part) -> list[Part]:
    """Split a shape into its solids: it may be a whole mechanism, or the pins of all its joints."""
    if len(part.solids) == 1:
        return [part]
    places = [
        Occurrence(part.place.obj, f"{part.label} [{count}]", f"Solid{count}", part.place)
        for count in range(1, len(part.solids) + 1)
    ]
    return [Part.of(p, part.anchor, [each]) for p, each in zip(places, part.found, strict=True)]


def _tell_apart(parts: Sequence[Part]) -> None:
    """Make labels unique: by the labels of their containers, else by their stored names."""
    for part in _namesakes(parts):
        part.label = "/".join(level.label for level in part.place.chain[-2:])
    for part in _namesakes(parts):
        part.label = f"{part.place.label} ({part.place.key})"


def _namesakes(parts: Sequence[Part]) -> list[Part]:
    uses = Counter(part.label for part in parts)
    return [part for part in parts if uses[part.label] > 1]
