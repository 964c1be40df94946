"""Bring a document's study and weights in line with an analysis."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import FreeCAD as App

from ..core.errors import SizeError
from ..host.densities import store
from ..host.files.fcstd import Look
from ..host.fixing import fix, joints_of
from ..host.types import Document, DocumentObject
from ..host.weights.design import Design, Side
from ..words import tr
from .analysis import Analysis
from .counterweight import add_weight, anchor_of, designs_of, keep
from .options import Options
from .settings import store_settings
from .sizing import Designs, halves, size_weights
from .study import add_study, study_in, watch_inputs, weights_in
from .views import STUDY_LOOK, WEIGHT_LOOK
from .weight import Weight

_OTHER_LINKS = 3  # so many sets of links are tried


def insert_weights(
    document: Document, analysis: Analysis, sized: Sequence[Weight]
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
    spare, objects = weights_in(document), []
    for weight in sized:
        obj = document.getObject(weight.design.name) or add_weight(document, weight, model)
        obj.Study = study
        if model.assembly and (anchor := anchor_of(model, weight.link)):
            fix(obj, anchor, model.assembly)
        keep(obj, weight, model)
        objects.append(obj)
    for obj in (obj for obj in spare if obj not in objects):
        for each in (*joints_of(obj), obj):
            document.removeObject(each.Name)
    watch_inputs(study)
    for obj in (study, *objects):
        obj.Problem = ""
    for obj in {study, *objects, *settled}.intersection(document.Objects):
        obj.purgeTouched()
    return objects


def try_weights(
    document: Document, analysis: Analysis, options: Options
) -> tuple[Analysis, list[Weight]]:
    """Size the weights, without a change to the document.

    Where one fits nowhere, as many weights on other links may. The analysis says on which.
    """

    def sized(tried: Analysis, advise: bool) -> list[Weight]:
        designs = asked_designs(document, tried, options)
        return size_weights(tried, designs, may_split=True, advise=advise)

    tried, stuck = analysis, list[str]()
    for _ in range(_OTHER_LINKS):
        try:
            weights = sized(tried, advise=False)
        except SizeError:
            break
        if all(weight.outcome.is_clear for weight in weights):
            return tried, weights
        stuck += [weight.link for weight in weights if not weight.outcome.is_clear]
        if (other := analysis.avoiding(stuck)) is None:
            break
        tried = other
    return analysis, sized(analysis, advise=True)


def asked_designs(document: Document, analysis: Analysis, options: Options) -> Designs:
    stored = designs_of(weights_in(document), analysis.model)
    designs = {}
    for link in analysis.weighted:
        old = stored.get(link, [])[:2] or [Design(tr("{} counterweight", link))]
        whole = old[0] if len(old) == 1 else replace(old[0], side=Side.BOTH, mass=2 * old[0].mass)
        new = options.applied_to_weight(whole, link, analysis.model)
        designs[link] = old if new == whole else [new]
        if new != whole and new.side is Side.BOTH:
            top, bottom = halves(new)
            designs[link] = [top, *(replace(bottom, label=o.label, name=o.name) for o in old[1:])]
            designs[link] += [bottom] * (len(old) == 1)
    return designs


def looks(document: Document) -> dict[str, Look]:
    found = {weight.Name: WEIGHT_LOOK for weight in weights_in(document)}
    return found | ({study.Name: STUDY_LOOK} if (study := study_in(document)) else {})
