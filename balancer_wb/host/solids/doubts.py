"""What the solids leave in doubt. Linkages and rotors get the same checks."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import Part as OCC

from ...common.errors import BalancerError, quoted
from ...common.messages import Message, joined, message, tr
from ...common.notes import Notes
from ...core.arrays import Reals
from ...core.geometry.mesh import enclosed, welded
from ..geometry.measure import measure, triangles
from ..parts import Flaw, Part, box_of, ends_of
from ..tree import is_mesh, is_stale
from .effects import MATTERS, Lump, Moving, percent, speck
from .meshes import MOST_TRIANGLES

_MESH_ERROR = 1e-3  # of a solid that is measured on a fine mesh
_ROUGH = 0.1  # mm, a fifth of the default clearance


def note_doubts(moving: Moving, notes: Notes) -> None:
    """Note each doubt: as a warning if it can change the result, else as an assumption."""
    if stale := [part.label for part in moving.parts if is_stale(part.anchor.source)]:
        notes.warnings.append(
            message(
                "stale-shapes-used",
                "These parts are not up to date, and are used as last computed: {}. Recompute the "
                "model.",
                quoted(stale),
            )
        )
    if partial := [p.label for p in moving.parts if any(each.is_partial for each in p.provenances)]:
        text = message(
            "open-surfaces",
            "Open surfaces beside the solids of {} give no mass. Close them, or take them out "
            "of the shape.",
            quoted(partial),
        )
        if moving.is_balanced:
            raise BalancerError.because(
                "open-surfaces",
                "{} Until then, {} is not known.",
                text,
                moving.result,
                parts=partial,
            )
        notes.warnings.append(text)
    for part in (part for part in moving.parts if Flaw.INVALID in part.flaws):
        _require_measurable(part, moving)
    for flaw in (Flaw.INVALID, Flaw.REPAIRED, Flaw.MESH, Flaw.HOLLOWED, Flaw.SHELL):
        if parts := [part for part in moving.parts if flaw in part.flaws]:
            # A wrong volume need not lie where the right one does.
            share = moving.share if flaw in (Flaw.MESH, Flaw.SHELL) else lambda p: _most(p, moving)
            _note(notes, sum(map(share, parts)), _flaw_note(flaw, parts))
    if parts := [part for part in moving.parts if part.volume.meshed]:
        text = message(
            "measured-on-mesh",
            "These parts are measured on a fine mesh, to about 0.1%, as FreeCAD is inexact on "
            "their spline faces: {}.",
            quoted(part.label for part in parts),
        )
        _note(notes, _MESH_ERROR * sum(map(moving.share, parts)), text)
    for part in moving.parts:
        _note_mesh(part, moving, notes)


def note_unread(unread: Sequence[Part], lost: Sequence[str], moving: Moving, notes: Notes) -> None:
    """Note unreadable parts. Refuse if one seems to move and matter, or all else is balanced.

    `lost` are the names of shapes that FreeCAD dropped on opening the file.
    """
    if lost and moving.is_balanced:
        raise BalancerError.because(
            "objects-not-opened",
            "This FreeCAD could not open {}, so {} is not known. Use the FreeCAD and the "
            "workbenches that made the model.",
            quoted(lost),
            moving.result,
        )
    for part in unread:
        if moving.is_balanced or (part.is_shown and _may_matter(part, moving)):
            raise BalancerError.because(
                "part-not-weighable",
                "'{}' cannot be weighed, so {} is not known. {} If it does not move, leave it out "
                "{--ignore}.",
                part.label,
                moving.result,
                _cause(part),
                parts=[part.label],
            )
    note_left_out(unread, notes)


def note_left_out(unread: Sequence[Part], notes: Notes) -> None:
    causes: dict[str, list[str]] = {}
    for part in unread:
        causes.setdefault(_cause(part), []).append(part.label)
    notes.warnings += [
        message(
            "parts-without-mass", "Left out, as they give no mass: {}. {}", quoted(labels), cause
        )
        for cause, labels in causes.items()
    ]


def no_solids(
    label: str, unread: Sequence[Part], warnings: Sequence[Message] = ()
) -> BalancerError:
    causes = [tr("'{}': {}", part.label, _cause(part)) for part in unread[:5]]
    cure = tr("Model the parts as Bodies or Part solids.")
    return BalancerError.because(
        "no-solids",
        "'{}' has no solids. {}",
        label,
        joined([*(causes or [cure]), *warnings]),
        parts=[part.label for part in unread],
    )


def _note(notes: Notes, share: float, note: Message) -> None:
    (notes.warnings if share >= MATTERS else notes.assumptions).append(note)


def _flaw_note(flaw: Flaw, parts: Sequence[Part]) -> Message:
    labels = quoted(part.label for part in parts)
    return {
        Flaw.INVALID: message(
            "invalid-solid",
            "These are not valid solids, so their mass may be wrong: {}. Use Part > Check "
            "geometry.",
            labels,
        ),
        Flaw.REPAIRED: message(
            "solid-repaired",
            "These are not valid solids, and are weighed as repaired: {}. Check them in the STEP "
            "file.",
            labels,
        ),
        Flaw.MESH: message(
            "mass-from-mesh",
            "These are meshes, whose mass is only as accurate as their facets: {}.",
            labels,
        ),
        Flaw.HOLLOWED: message(
            "mesh-cavity-assumed",
            "These meshes have a piece inside that is taken for a cavity, though it faces "
            "outwards as a body does: {}.",
            labels,
        ),
        Flaw.SHELL: message(
            "shell-taken-as-solid",
            "These are only closed surfaces, and are taken to be solid throughout: {}.",
            labels,
        ),
    }[flaw]


def _most(part: Part, moving: Moving) -> float:
    return moving.most(part, *box_of(part.shape), part.volume.size)


def _require_measurable(part: Part, moving: Moving) -> None:
    """Refuse an invalid solid whose volume disagrees with that of the triangles on its faces."""
    for solid in part.solids:
        surface = triangles(solid, 1e-4 * solid.BoundBox.DiagonalLength)
        mesh, _, gaps = welded(surface).cleaned().closed()
        size = abs(enclosed(mesh.triangles)[3, 3]) if len(mesh.corners) else 0.0
        miss = abs(size - solid.Volume) + gaps.sum()
        if miss > 0.02 * solid.Volume and moving.most(part, *box_of(solid), miss) >= MATTERS:
            raise BalancerError.because(
                "invalid-solid",
                "'{}' is not a valid solid, and its volume is in doubt by {:.0f mm³} of "
                "{:.0f mm³}. Repair it (Part > Check geometry), or leave it out {--ignore}.",
                part.label,
                miss,
                solid.Volume,
                parts=[part.label],
            )


def _note_mesh(part: Part, moving: Moving, notes: Notes) -> None:
    density = moving.densities[part].value
    if is_mesh(part.anchor.obj):
        notes.assumptions.append(
            message(
                "mesh-size",
                "The mesh '{}' is {:.4g mm} long. Check that: only 3MF files state a unit, and "
                "any other mesh is read in millimetres.",
                part.label,
                np.ptp(box_of(part.shape), axis=0).max(),
            )
        )
    if gaps := [gap for each in part.provenances for gap in each.gaps]:
        widest = sorted(gaps, key=lambda gap: -gap[1])[:200]
        share = sum(moving.effect([Lump(part, speck(*gap), density)]) for gap in widest if gap[1])
        (notes.warnings if share >= MATTERS else notes.assumptions).append(
            message(
                "mesh-gaps-closed",
                "The mesh '{}' has gaps, {} in all, which are closed flat. That leaves {} in "
                "doubt by about {}.",
                part.label,
                len(gaps),
                moving.result,
                percent(share),
            )
        )
    if deviation := max((each.deviation for each in part.provenances), default=0.0):
        coarse = Lump(part, measure(part.solids, quick=True), -density)
        share = moving.effect([Lump(part, part.volume, density), coarse])
        (notes.warnings if share >= MATTERS or deviation > _ROUGH else notes.assumptions).append(
            message(
                "mesh-simplified",
                "The mesh '{}' is weighed on all its triangles. For clearance, for holes and in "
                "the STEP file, a coarser solid stands in for it. That is off by about {:.2g mm} "
                "and would change {} by {}, so make the part from its mesh.",
                part.label,
                max(deviation, 0.001),
                moving.result,
                percent(share),
            )
        )


def _cause(part: Part) -> str:
    source = part.place.source
    if is_mesh(source) and source.Mesh.CountFacets > MOST_TRIANGLES:
        return tr(
            "The mesh has more than {} triangles, which is the limit. Reduce it "
            "(Meshes > Decimation).",
            MOST_TRIANGLES,
        )
    if is_mesh(source):
        return tr("The mesh is open, with gaps too wide to close. Fill them (Meshes > Fill holes).")
    if source.isDerivedFrom("Points::Feature"):
        return tr("A point cloud has no surface. Make a closed mesh of it.")
    if source.Shape.isNull():
        return tr(
            "The object has no shape. Recompute it, with the workbench installed that made it."
        )
    if source.Shape.Solids:
        return tr("The solid is flat, or crosses itself. Model it again.")
    return tr("The surface is open. Close it, and convert it to a solid.")


def _extent(part: Part) -> tuple[Reals, Reals] | None:
    """Its box in the world, if it has any geometry."""
    place, source = part.place, part.place.source
    if source.isDerivedFrom("Part::Feature"):
        shape = OCC.getShape(place.root, place.subname)
        return None if shape.isNull() else box_of(shape.copy(False))
    box = (source.Mesh if is_mesh(source) else source.Points).BoundBox
    return ends_of(box.transformed(place.matrix * source.Placement.inverse().toMatrix()))


def _bulk(low: Reals, high: Reals) -> float:
    """The volume of a box. A flat one is given some thickness, as it may stand for a sheet."""
    return float(np.prod(np.maximum(high - low, 0.02 * np.linalg.norm(high - low))))


def _may_matter(part: Part, moving: Moving) -> bool:
    """Whether it meets a moving part, and could change the result if it were fixed to it."""
    if (box := _extent(part)) is None:
        return len(moving.groups) == 1  # in a rotor, a part turns wherever it is
    boxes = ((other, *box_of(other.shape)) for other in moving.parts)
    return any(
        (np.minimum(high, box[1]) - np.maximum(low, box[0]) > -0.5).all()
        and moving.most(other, *box, _bulk(*box)) >= MATTERS
        for other, low, high in boxes
    )
