"""The parts of a model: each solid once, in its true place."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import combinations
from typing import TypeVar

import FreeCAD as App
import numpy as np
import Part as OCC

from ..core.arrays import Reals
from ..core.errors import BalancerError, quoted
from ..progress import working_on
from ..words import tr
from . import tree
from .measure import Volume, measure, triangles
from .memory import remembered
from .notes import Notes
from .tree import Occurrence
from .types import DocumentObject, Placement, Shape

MOST_FACETS = 20_000
_Found = TypeVar("_Found")


@dataclass(eq=False)
class Part:
    """Solids of one material, in world coordinates."""

    label: str
    place: Occurrence  # what it is called by; may be a member of a compound
    anchor: Occurrence  # what it moves with
    solids: list[Shape] = field(repr=False)
    nudge: Placement | None = None  # has put it straight, from where it is in the document

    @property
    def frame(self) -> Placement:
        """Its anchor's placement, which goes with these solids."""
        return self.anchor.placement if self.nudge is None else self.nudge * self.anchor.placement

    @property
    def as_saved(self) -> Part:
        return (
            self if self.nudge is None else replace(self.nudged(self.nudge.inverse()), nudge=None)
        )

    def nudged(self, nudge: Placement) -> Part:
        solids = [solid.transformed(nudge.toMatrix(), True) for solid in self.solids]
        return replace(self, solids=solids, nudge=nudge)

    @cached_property
    def shape(self) -> Shape:
        return self.solids[0] if len(self.solids) == 1 else OCC.makeCompound(self.solids)

    @cached_property
    def volume(self) -> Volume:
        return self._remembered("volume", measure, _moved_volume, tr("Measuring '{}'", self.label))

    @cached_property
    def bulk(self) -> Volume:
        """The volume as it is quickly had: good for telling parts apart, not for loads."""
        return self._remembered("bulk", partial(measure, quick=True), _moved_volume)

    @cached_property
    def surface(self) -> Reals:
        """Triangles, for clearance and drawing."""

        def mesh(_: object) -> Reals:
            return triangles(self.shape, min(0.05, 1e-3 * self.shape.BoundBox.DiagonalLength))

        return self._remembered("surface", mesh, _moved_points, tr("Outlining '{}'", self.label))

    def _remembered(
        self,
        name: str,
        work: Callable[[Sequence[Shape]], _Found],
        move: Callable[[_Found, Reals], _Found],
        task: str = "",
    ) -> _Found:
        def afresh() -> _Found:
            if task:
                working_on(task)
            return work(self.solids)

        return remembered((name, self.label), self.solids, afresh, move)


def _moved_points(points: Reals, matrix: Reals) -> Reals:
    return np.asarray(points @ matrix[:3, :3].T + matrix[:3, 3])


def _moved_volume(volume: Volume, matrix: Reals) -> Volume:
    turn = matrix[:3, :3]
    return replace(
        volume, centre=_moved_points(volume.centre, matrix), inertia=turn @ volume.inertia @ turn.T
    )


def part_at(place: Occurrence) -> Part:
    working_on(tr("Reading '{}'", place.label))
    shape = (
        _mesh_shape(place) if tree.is_mesh(place.obj) else OCC.getShape(place.root, place.subname)
    )
    solids = shape.Solids or _filled(shape)
    sizes = remembered(
        ("sizes", place.key),
        solids,
        lambda: [solid.Volume for solid in solids],
        lambda same, _: same,
    )
    # Booleans take a reversed solid for all the space around it.
    solids = [
        s if size > 0 else s.reversed().Solids[0]
        for s, size in zip(solids, sizes, strict=True)
        if size
    ]
    return Part(place.label, place, place, solids)


def _filled(shape: Shape) -> list[Shape]:
    """Closed shells as solids, as some importers leave them. A shell in a shell is a cavity."""
    if not shape.Shells or not all(shell.isClosed() for shell in shape.Shells):
        return []
    solids: list[Shape] = []
    for new in sorted(map(OCC.makeSolid, shape.Shells), key=lambda solid: -abs(solid.Volume)):
        new = new if new.Volume > 0 else new.reversed().Solids[0]
        around = (n for n, old in enumerate(solids) if overlap(old, new) > 0.999 * new.Volume)
        if (count := next(around, None)) is None:
            solids.append(new)
        else:
            solids[count] = solids[count].cut(new).Solids[0]
    return solids


def _mesh_shape(place: Occurrence) -> Shape:
    """Empty unless the mesh is closed, and small enough to be made a solid."""
    source, shape = place.source, OCC.Shape()
    if source.Mesh.CountFacets <= MOST_FACETS and source.Mesh.isSolid():
        mesh = source.Mesh.copy()
        mesh.Placement = App.Placement()
        world = place.root.getSubObject(place.subname, retType=4)
        shells = []
        for piece in mesh.getSeparateComponents():
            points, corners = piece.Topology
            shape.makeShapeFromMesh(([world.multVec(p) for p in points], corners), 1e-6, True)
            shells += shape.copy().removeSplitter().Shells
        shape = OCC.makeCompound(shells)
    return shape


def read_parts(
    places: Iterable[Occurrence], skipped: Collection[DocumentObject], notes: Notes
) -> list[Part]:
    """The parts at these places, without those that other solids have absorbed."""
    parts, operands, no_solids = [], [], []
    for place in _once_each(place for place in places if place.source not in skipped):
        if tree.is_link(place.obj) and tree.target_of(place.obj) is None:
            raise BalancerError(
                tr(
                    "The link '{}' is broken: what it links to is missing. Put the linked file "
                    "back beside the model, or delete the link.",
                    place.label,
                ),
                [place.label],
            )
        if tree.carries_shape(place.obj):
            if any(
                tree.is_operand(level.obj, skipped) and not tree.is_cutting_tool(level.obj)
                for level in place.chain
                if not level.is_shown_copy
            ):
                operands.append(place.label)
            elif (part := part_at(place)).solids:
                parts += _members(part)
            elif _has_surfaces(place.source):
                no_solids.append(place.label)
        if len(parts) > tree.MOST_PARTS:
            raise tree.too_many_parts()
    if operands:
        notes.assumptions.append(
            tr("Left out, as other solids are made from them: {}.", quoted(operands))
        )
    if no_solids:
        notes.warnings.append(
            tr(
                "Left out, as open surfaces, and meshes that are open or have more than {} "
                "triangles, give no mass: {}. Convert them to solids if they move.",
                MOST_FACETS,
                quoted(no_solids),
            )
        )
    is_alone = len(parts) == 1
    parts = [p for part in parts for p in (_pieces(part) if is_alone or _is_pins(part) else [part])]
    _tell_apart(parts)
    return parts


def overlap(first: Shape, second: Shape) -> float:
    """The volume that two shapes share."""
    return abs(first.common(second).Volume) if first.BoundBox.intersect(second.BoundBox) else 0.0


def _once_each(places: Iterable[Occurrence]) -> Iterator[Occurrence]:
    """An object can sit in two containers. Its place in an assembly is the one that counts."""
    chosen: dict[tuple[object, ...], Occurrence] = {}
    for place in places:
        spot = (place.key, *np.round(place.placement.toMatrix().A, 6))
        if spot not in chosen or any(tree.is_assembly(level.obj) for level in place.chain):
            chosen[spot] = place
    yield from chosen.values()


def _has_surfaces(obj: DocumentObject) -> bool:
    if tree.is_mesh(obj):
        return True
    helper = obj.isDerivedFrom("Part::Datum") or obj.isDerivedFrom("Part::Part2DObject")
    return not helper and "Binder" not in obj.TypeId and len(obj.Shape.Faces) > 1


def _members(part: Part) -> list[Part]:
    """A Part compound as its members, since each may have its own material."""
    source = part.place.source
    members = source.Links if source.isDerivedFrom("Part::Compound") else []
    counts = [len(OCC.getShape(member).Solids) for member in members]
    if len(members) < 2 or sum(counts) != len(part.solids):
        return [part]
    found, solids = [], iter(part.solids)
    for member, count in zip(members, counts, strict=True):
        place = Occurrence(member, member.Label, member.Name, part.place)
        if count:
            own = [next(solids) for _ in range(count)]
            found += _members(Part(member.Label, place, part.anchor, own))
    return found


def _is_pins(part: Part) -> bool:
    """Whether it is several solids of revolution that touch each other nowhere."""
    if not 1 < len(part.solids) <= 100:
        return False
    inertias = (np.linalg.eigvalsh(measure([solid], quick=True).inertia) for solid in part.solids)
    return all(np.diff(each).min() < 1e-6 * each.max() for each in inertias) and not any(
        first.BoundBox.intersect(second.BoundBox) for first, second in combinations(part.solids, 2)
    )


def _pieces(part: Part) -> list[Part]:
    """One shape, solid by solid: a whole mechanism, or the pins of all its joints."""
    if len(part.solids) == 1:
        return [part]
    places = [
        Occurrence(part.place.obj, f"{part.label} [{count}]", f"Solid{count}", part.place)
        for count in range(1, len(part.solids) + 1)
    ]
    return [Part(p.label, p, part.anchor, [s]) for p, s in zip(places, part.solids, strict=True)]


def _tell_apart(parts: Sequence[Part]) -> None:
    """Make labels unique: by the labels of their containers, else by their stored names."""
    for part in _namesakes(parts):
        part.label = "/".join(level.label for level in part.place.chain[-2:])
    for part in _namesakes(parts):
        part.label = f"{part.place.label} ({part.place.key})"


def _namesakes(parts: Sequence[Part]) -> list[Part]:
    uses = Counter(part.label for part in parts)
    return [part for part in parts if uses[part.label] > 1]
