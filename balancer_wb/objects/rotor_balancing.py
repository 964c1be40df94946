"""Bring a document's rotor study and its pieces in line with a plan, and read them back."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from ..common.errors import BalancerError
from ..common.messages import tr
from ..host.part_settings import MassSetting
from ..host.types import Document, DocumentObject, Shape
from ..planning.rotor.plan import Plan
from .inputs import watch_inputs
from .piece import settle
from .rotor_pieces import Drilled, RotorWeight, add_piece, shown_by
from .rotor_study import Task, add_rotor_study, drilled_keys, kept_figures, store_task, stored_task
from .studies import inventory_of, own_study_in, pieces_in, pieces_of, require_current


def insert(
    document: Document, task: Task, plan: Plan, materials: Mapping[str, MassSetting]
) -> DocumentObject:
    """It returns the study. The user's objects are not recomputed: that can change a file."""
    settled = [obj for obj in document.Objects if "Touched" not in obj.State]
    if materials:
        inventory_of(document).store(materials)
    study = own_study_in(document, is_rotor=True) or add_rotor_study(document)
    store_task(study, task, plan)
    old = {p.Plane if hasattr(p, "Plane") else p.PartKey: p for p in pieces_in(document)}
    pieces = []
    for plane in plan.weights if any(plan.weights.values()) else ():
        if (obj := old.pop(plane, None)) is None:
            RotorWeight(
                obj := add_piece(document, "RotorWeight", plan.corrections[plane].label), plane
            )
        pieces.append(obj)
    hidden = set(map(shown_by, plan.drilled))
    for part in plan.rotor.parts if plan.rotor else ():
        if shown_by(part) in hidden:
            if (obj := old.pop(part.place.key, None)) is None:
                label = (
                    tr("{} with holes", part.label)
                    if part in plan.drilled
                    else tr("{} as it is", part.label)
                )
                Drilled(obj := add_piece(document, "Drilled", label), part)
            pieces.append(obj)
    for obj in old.values():
        if original := document.getObject(getattr(obj, "Hides", "")):
            original.Visibility = True
        document.removeObject(obj.Name)
    for original in hidden:
        original.Visibility = False
    for obj in pieces:
        obj.Study = study
        obj.Proxy.keep(obj, plan)
    watch_inputs(study)
    settle([study, *pieces], settled)
    return study


def measured(study: DocumentObject, plan: Plan | None = None) -> Plan:
    """With the solids as they lie in the document. `plan` saves reading the rotor again."""
    pieces = pieces_in(study.Document)
    require_current([study, *pieces])
    if plan is None:
        task = stored_task(study)
        case, rotor = task.read(study.Document, {})
        if rotor is None:
            return task.plan(study.Document, {})
        corrections, warnings = kept_figures(study)
        plan = Plan(task.settings, case, corrections, rotor, warnings=warnings)
    if plan.rotor is None:
        return plan
    weights = {p.Plane: p for p in pieces_of(study) if hasattr(p, "Plane") and p.Shape.Solids}
    copies = {p.PartKey: p for p in pieces_of(study) if hasattr(p, "PartKey")}
    for each in plan.corrections:
        if each.pieces and not (
            drilled_keys(study) <= copies.keys() if each.removes else each.plane in weights
        ):
            raise BalancerError(tr("'{}' is deleted. Balance again.", each.label), [study.Label])
    return replace(
        plan,
        corrections=[
            replace(c, label=weights[c.plane].Label) if c.plane in weights else c
            for c in plan.corrections
        ],
        weights={plane: _solids(obj) for plane, obj in weights.items()},
        drilled={
            part: _solids(copies[part.place.key])
            for part in plan.rotor.densities
            if part.place.key in copies
        },
    )


def _solids(obj: DocumentObject) -> list[Shape]:
    shape = obj.Shape.copy()
    shape.Placement = obj.getGlobalPlacement()
    return list(shape.Solids)
