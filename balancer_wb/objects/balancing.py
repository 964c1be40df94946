"""Bring a document's study and weights in line with an analysis."""

from __future__ import annotations

import FreeCAD as App

from ..host.densities import store
from ..host.files.fcstd import Look
from ..host.fixing import fix, joints_of
from ..host.reading.model import Model
from ..host.types import Document, DocumentObject
from .analysis import Analysis
from .counterweight import add_weight, anchor_of, link_of, resize
from .options import Options
from .settings import store_settings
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
        _apply(options, weight, link, model)
        if model.assembly:
            fix(weight, anchor_of(model, link), model.assembly)
        resize(weight, analysis)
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


def looks(document: Document) -> dict[str, Look]:
    found = {weight.Name: WEIGHT_LOOK for weight in weights_in(document)}
    return found | ({study.Name: STUDY_LOOK} if (study := study_in(document)) else {})


def _apply(options: Options, weight: DocumentObject, link: str, model: Model) -> None:
    thickness, material, side = options.for_weight(link, model)
    if thickness:
        weight.Thickness = thickness
    if side:
        weight.Side = side.value
    if material:
        weight.Proxy.set_material(weight, material)
