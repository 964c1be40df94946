"""Bring a document's study and weights in line with an analysis."""

from __future__ import annotations

import FreeCAD as App

from ..host.densities import store
from ..host.files.fcstd import Look
from ..host.fixing import fix, joints_of
from ..host.parts import Part
from ..host.types import Document, DocumentObject
from .analysis import Analysis
from .counterweight import add_weight, anchor_of, design_of, link_of, new_design, resize
from .options import Options
from .settings import store_settings
from .sizing import Weight, outcome_of, size
from .study import add_study, study_in, watch_inputs, weights_in
from .views import STUDY_LOOK, WEIGHT_LOOK


def insert_weights(
    document: Document, analysis: Analysis, options: Options
) -> list[DocumentObject]:
    """Update the weights that exist, add those that are missing, and remove the rest.

    The user's objects are not recomputed, since that can change an old file.
    """
    model = analysis.model
    settled = [obj for obj in document.Objects if "Touched" not in obj.State]
    places = {level.key: level for part in analysis.inventory.parts for level in part.place.chain}
    for key, setting in analysis.settings.choices.materials.items():
        store(places[key].obj, setting)
    study = study_in(document) or add_study(document)
    store_settings(study, analysis.settings)
    study.Top = App.Vector(*model.top)
    spare = weights_in(document)
    for weight in spare:
        weight.Previous = []

    weights: list[DocumentObject] = []
    for link in analysis.weighted:
        weight = next((old for old in spare if link_of(old, model) == link), None)
        weight = weight or add_weight(document, model, link)
        weight.Study, weight.Previous = study, weights
        if model.assembly:
            fix(weight, anchor_of(model, link), model.assembly)
        resize(weight, analysis, options.applied_to_weight(design_of(weight), link, model))
        weights.append(weight)
    for weight in spare:
        if weight not in weights:
            for obj in (*joints_of(weight), weight):
                document.removeObject(obj.Name)

    watch_inputs(study)
    for obj in (study, *weights):
        obj.Problem = ""
    for obj in {study, *weights, *settled}.intersection(document.Objects):
        obj.purgeTouched()
    return weights


def try_weights(document: Document, analysis: Analysis, options: Options) -> list[Weight]:
    """The weights that `insert_weights` would make, without a change to the document."""
    model = analysis.model
    designs = {link_of(obj, model): design_of(obj) for obj in reversed(weights_in(document))}
    weights: list[Weight] = []
    for link in analysis.weighted:
        asked = options.applied_to_weight(designs.get(link) or new_design(link), link, model)
        design, seat = size(asked, link, analysis, weights)
        if seat:
            anchor = anchor_of(model, link)
            part = Part(design.label, anchor, anchor, [seat.solid])
            weights.append(Weight.measured(design, outcome_of(design, seat), link, part, model))
    return weights


def looks(document: Document) -> dict[str, Look]:
    found = {weight.Name: WEIGHT_LOOK for weight in weights_in(document)}
    return found | ({study.Name: STUDY_LOOK} if (study := study_in(document)) else {})
