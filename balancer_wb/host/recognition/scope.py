"""Which of a document's parts make up the mechanism, so that each solid counts once."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import FreeCAD as App
import numpy as np

from ...common.errors import BalancerError, quoted
from ...common.messages import message, tr
from ...common.notes import Notes
from ...options.linkage import Overrides
from ..geometry.cylinders import CylinderTable, cylinders_in, play
from ..geometry.measure import Volume
from ..geometry.plane import PARALLEL
from ..naming import parts_keyed, parts_named
from ..parts import Part, overlap
from ..solids.inventory import Inventory
from ..solids.origins import differ
from ..tree import Occurrence, copies_of, is_cutting_tool, is_mesh, is_seen
from ..types import DocumentObject
from .assembly import main_assembly


class Scope(NamedTuple):
    parts: list[Part]
    assembly: Occurrence | None
    unread: list[Part]  # that would count, if they could be weighed


def in_scope(inventory: Inventory, overrides: Overrides, notes: Notes, cure: str = "") -> Scope:
    """The parts that count, and their assembly. A part that the user has placed always counts.

    `cure` says how to take a part back in, if not by attaching it to a link.
    """
    cure = cure or tr("If one is a real part, name its link {--attach}.")
    parts = inventory.named
    kept = list(parts)
    placed = (*overrides.attach, *overrides.separate)
    wanted = {part for name in placed for part in parts_named(parts, name)}
    wanted |= {part for key in inventory.replaced for part in parts_keyed(parts, key)}

    def leave_out(chosen: Sequence[Part], reason: str, doubtful: Sequence[Part] = ()) -> None:
        gone = [part for part in chosen if part not in wanted]
        kept[:] = [part for part in kept if part not in gone]
        if sure := [part.label for part in gone if part not in doubtful]:
            notes.assumptions.append(
                message("parts-left-out", "Left out, {}: {}.", reason, quoted(sure))
            )
        if unsure := [part.label for part in gone if part in doubtful]:
            notes.warnings.append(
                message("parts-left-out", "Left out, {}: {}. {}", reason, quoted(unsure), cure)
            )

    ignored = [part for name in overrides.ignore for part in parts_named(parts, name)]
    wanted -= set(ignored)
    leave_out(ignored, tr("as asked"))
    tools = [part for part in kept if any(map(is_cutting_tool, part.holders))]
    leave_out(tools, tr("as they cut other solids"), list(filter(_is_shown, tools)))
    assembly = main_assembly([part.anchor for part in kept])
    holder = assembly or _assembly4(kept)
    if holder is None:
        templates = _templates(kept)
        reason = tr("as they seem to be only the originals of links or copies")
        leave_out(templates, reason, list(filter(_is_shown, templates)))
    else:
        outside = [part for part in kept if not part.anchor.is_in(holder)]
        strays = [part for part in outside if _is_shown(part) and not _copies(part)]
        leave_out(outside, tr("as they are not in the assembly"), strays)
    unread = [part for part in kept if not part.solids]
    kept[:] = [part for part in kept if part.solids]
    leave_out(_mesh_copies(kept), tr("as they are meshes of other parts"))
    leave_out(_scaffolds(kept), tr("as they are hidden, and lie mostly within other parts"))
    leave_out(_markers(kept), tr("as they are too thin for their holes, and only mark an axis"))
    if not kept:
        raise BalancerError.because(
            "all-parts-left-out", "Every part is left out. Leave out fewer {--ignore}."
        )
    return Scope(without_doubles(kept, notes), assembly, unread)


def _assembly4(parts: Sequence[Part]) -> Occurrence | None:
    """The container of an Assembly4 model. The originals of its links lie outside it."""
    roots = dict.fromkeys(part.anchor.chain[0] for part in parts)
    found = [r for r in roots if getattr(r.obj, "Type", "") in ("Assembly", "Assembly4 Model")]
    return found[0] if len(found) == 1 else None


def _mesh_copies(parts: Sequence[Part]) -> list[Part]:
    solids = [part for part in parts if not is_mesh(part.anchor.obj)]
    return [
        mesh
        for mesh in parts
        if mesh not in solids
        if any(
            abs(mesh.bulk.size / solid.bulk.size - 1) < 0.1
            and np.linalg.norm(mesh.bulk.centre - solid.bulk.centre)
            < 0.1 * solid.bulk.size ** (1 / 3)
            for solid in solids
        )
    ]


def _scaffolds(parts: Sequence[Part]) -> list[Part]:
    """Hidden construction solids. A hidden insert differs by having a material of its own."""
    shown = list(filter(_is_shown, parts))
    return [
        part
        for part in parts
        if part not in shown
        if any(
            _is_within(part, each) and not differ(part.place.obj, each.place.obj) for each in shown
        )
    ]


def _is_within(part: Part, other: Part) -> bool:
    """Whether it lies mostly in the other, by sample points: a boolean can take minutes."""
    if not part.shape.BoundBox.intersect(other.shape.BoundBox):
        return False
    triangles = part.surface
    inward = np.cross(triangles[:, 2] - triangles[:, 0], triangles[:, 1] - triangles[:, 0])
    areas = np.linalg.norm(inward, axis=1)
    chosen = np.searchsorted(areas.cumsum(), np.linspace(0.04, 0.96, 12) * areas.sum())
    depth = 0.5 * part.bulk.size / part.shape.Area
    points = triangles[chosen].mean(axis=1) + depth * inward[chosen] / areas[chosen, None]
    inside = [any(s.isInside(App.Vector(*p), 1e-6, False) for s in other.solids) for p in points]
    return sum(inside) > 8


def _markers(parts: Sequence[Part]) -> list[Part]:
    """Tiny plain cylinders on the axes of far wider ones."""
    largest = max((part.bulk.size for part in parts), default=0.0)
    tiny = [p for p in parts if p.bulk.size < 1e-3 * largest and len(p.shape.Faces) == 3]
    others = cylinders_in([part for part in parts if part not in tiny]) if tiny else []
    table = CylinderTable(others)
    return [
        rod.part
        for rod in cylinders_in(tiny)
        if (rows := table.near(rod, PARALLEL, play(rod.radius)))
        if min(others[row].radius for row in rows) > 4 * rod.radius
    ]


def _is_shown(part: Part) -> bool:
    return part.is_shown


def _copies(part: Part) -> list[DocumentObject]:
    chain = [level.obj for level in part.anchor.chain]
    return [copy for obj in part.holders for copy in copies_of(obj) if copy not in chain]


def _templates(parts: Sequence[Part]) -> list[Part]:
    """The originals that serve only to be linked to or cloned.

    An original may also be a part in its own right. It is taken for a template if it is hidden
    while its copies are shown, or lies where it was drawn: in a heap at the origin, or in another
    part.
    """
    originals = [part for part in parts if _copies(part)]
    unmoved = [part for part in originals if part.anchor.placement.isIdentity()]

    @cache  # and asked last, as booleans are slow
    def is_buried(part: Part) -> bool:
        others = (other for other in parts if other is not part and other.solids)
        return bool(part.solids) and any(
            overlap(part.shape, other.shape)
            > (0.02 if other in originals else 0.5) * part.bulk.size
            for other in others
        )

    # Parts that are drawn in their places are unmoved too, but do not lie in each other.
    is_heap = len(unmoved) > 2 and any(map(is_buried, unmoved))
    return [
        part
        for part in originals
        if (not _is_shown(part) and any(map(is_seen, _copies(part))))
        or (is_heap and part in unmoved)
        or is_buried(part)
    ]


def without_doubles(parts: list[Part], notes: Notes) -> list[Part]:
    kept: list[Part] = []
    centres = np.array([part.bulk.centre for part in parts])
    for count, part in enumerate(parts):
        rows = np.flatnonzero(np.abs(centres[:count] - centres[count]).max(axis=1) <= 1e-5)
        twins = (parts[row] for row in rows.tolist() if _is_alike(part.bulk, parts[row].bulk))
        if (twin := next(twins, None)) is None:
            kept.append(part)
        else:
            notes.warnings.append(
                message(
                    "duplicate-solid",
                    "'{}' is left out: it is the same solid as '{}', in the same place.",
                    part.label,
                    twin.label,
                )
            )
    return kept


def _is_alike(first: Volume, second: Volume) -> bool:
    off = np.abs(first.inertia - second.inertia).max() / np.abs(first.inertia).max()
    return bool(off <= 1e-6 and abs(first.size / second.size - 1) < 1e-5)
