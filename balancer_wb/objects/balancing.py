"""Bring a document's study and weights in line with an analysis."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import FreeCAD as App

from ..host.assembly_joints import fix, joints_of
from ..host.types import Document, DocumentObject
from ..host.weights.design import Design, Role
from ..planning.linkage.analysis import Analysis
from ..planning.linkage.designs import Designs
from ..planning.linkage.settings import Goal
from ..planning.linkage.weight import Weight
from ..shapes.disc import DISC
from .counterweight import add_weight, anchor_of, designs_of, keep
from .inputs import watch_inputs
from .options import Options
from .piece import settle
from .settings import store_settings, stored_settings
from .study import add_study, study_in, weights_in


def insert_weights(
    document: Document, analysis: Analysis, sized: Sequence[Weight]
) -> list[DocumentObject]:
    """Update the weights that exist, add those that are missing, and remove the rest.

    The user's objects are not recomputed, since that can change an old file.
    """
    model = analysis.model
    settled = [obj for obj in document.Objects if "Touched" not in obj.State]
    analysis.inventory.store(analysis.settings.choices.materials)
    study = study_in(document) or add_study(document)
    store_settings(study, analysis.settings)
    study.Top = App.Vector(*model.top)
    spare, objects = weights_in(document), []
    for weight in sized:
        obj = document.getObject(weight.design.name) or add_weight(document, weight, model)
        obj.Study = study
        if model.assembly and (anchor := anchor_of(model, weight.carrier(model))):
            fix(obj, anchor, model.assembly)
        keep(obj, weight, model)
        objects.append(obj)
    for obj in (obj for obj in spare if obj not in objects):
        for each in (*joints_of(obj), obj):
            document.removeObject(each.Name)
    watch_inputs(study)
    settle([study, *objects], settled)
    return objects


def asked_designs(document: Document, analysis: Analysis, options: Options) -> Designs:
    model, goal = analysis.model, analysis.settings.aim.goal
    stored = designs_of(weights_in(document), model)
    if (old := stored_settings(study_in(document)).aim.goal) is not goal:
        stored = {
            slot: [_afresh(design, old) for design in designs] for slot, designs in stored.items()
        }
    return Designs(stored, partial(options.applied_to_weight, model=model, goal=goal))


def _afresh(design: Design, old: Goal) -> Design:
    """What an earlier goal chose is no choice of the user's."""
    if design.role is not Role.WEIGHT:
        return design
    if old is Goal.OPTIMISE:
        design = replace(design, shape=DISC, arm_radius=0.0, max_radius=0.0)
    return (
        replace(design, thickness=0.0, max_thickness=0.0)
        if old in (Goal.MOMENT, Goal.OPTIMISE)
        else design
    )
