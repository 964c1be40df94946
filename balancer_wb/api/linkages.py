"""Read, inspect and balance a linkage."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..common.errors import BalancerError, SizeError
from ..common.messages import tr
from ..host import densities
from ..host.files import documents
from ..host.geometry.kernel import refusing_bad_geometry
from ..host.naming import parts_keyed
from ..host.preferences import units_of
from ..host.recognition.reader import read_layout
from ..host.types import Document
from ..objects.balancing import asked_designs, insert_weights
from ..objects.counterweight import measured
from ..objects.options import Options, aim_options, options_of
from ..objects.settings import stored_settings
from ..objects.studies import inventory_of, require_current
from ..objects.study import study_in, weights_in
from ..planning.linkage.analysis import Analysis, analyse
from ..planning.linkage.goals import plan
from ..report.formats import DEFAULT_FORMATS, check
from ..report.linkage import files
from ..results.linkage.build_result import build_result, reading_of
from ..results.linkage.model_tree import ModelTree
from ..results.linkage.result import Reading, Result
from ..shapes import SHAPES
from ..shapes.arm import ARM
from .models import Folder, inputs, opened


def read(model: Document | Folder, **options: Any) -> Reading:
    """The links, joints and masses as far as the solids decide them, even if nothing can move."""
    asked = Options(**options)
    with opened(model) as document:
        inventory = inventory_of(document)
        choices = asked.applied_to(stored_settings(study_in(document)), inventory).choices
        return reading_of(
            read_layout(inventory, choices), choices, inventory.label, units_of(asked.units)
        )


def inspect(model: Document | Folder, **options: Any) -> Result:
    """The links, joints and loads of the bare linkage. Changes nothing."""
    asked = Options(**options)
    with opened(model) as document:
        return build_result(_analyse(document, asked), None, units_of(asked.units))


def balance(
    model: Document | Folder,
    out: Folder | None = None,
    *,
    formats: Collection[str] = DEFAULT_FORMATS,
    **options: Any,
) -> Result:
    """Insert or update the counterweights, as one undo step, and measure what they do.

    With a folder `out`, the result is exported too.
    """
    asked = Options(**options)
    check(formats)
    with opened(model) as document, documents.transaction(document, tr("Balance linkage")):
        units = units_of(asked.units)
        analysis = _analyse(document, asked)
        analysis, sized = plan(analysis, asked_designs(document, analysis, asked))
        weights = insert_weights(document, analysis, sized)
        result = build_result(analysis, measured(weights, analysis.model), units)
        if out is not None:
            files.write(document, result, Path(out), formats, inputs(model, document))
        return result


def measure_linkage(document: Document, units: str | None = None) -> Result:
    analysis = analyse(inventory_of(document), stored_settings(study_in(document)))
    weights = weights_in(document)
    require_current(weights)
    return build_result(analysis, measured(weights, analysis.model), units_of(units))


# What follows serves the workbench's panel, and may change.


class Previews:
    """Of a document that does not change meanwhile, so that it is read only once."""

    @refusing_bad_geometry()
    def __init__(self, document: Document) -> None:
        self._document, self._inventory = document, inventory_of(document)
        self._analysis: Analysis | None = None

    @refusing_bad_geometry()
    def of(self, options: Mapping[str, Any], advise: bool = True) -> Result:
        """What `balance` would give. Changes nothing."""
        asked, inventory = (
            Options(**options),
            replace(self._inventory, notes=self._inventory.notes.copy()),
        )
        settings = asked.applied_to(stored_settings(study_in(self._document)), inventory)
        if not (self._analysis and self._analysis.settings == settings):
            self._analysis = analyse(inventory, settings)
        designs = asked_designs(self._document, self._analysis, asked)
        return build_result(*plan(self._analysis, designs, advise), units_of(asked.units))

    def shapes(self, options: Mapping[str, Any]) -> dict[str, Result | None]:
        """With each shape for all weights; None where that cannot be sized."""
        found = dict[str, Result | None]()
        for form in SHAPES.values():
            sizes = {} if form is ARM else {"arm_radius": None, "weight_mass": None}
            found[form.name] = None
            with suppress(SizeError):
                found[form.name] = self.of({**options, **sizes, "shape": form.name}, advise=False)
        return found


def preview(document: Document, **options: Any) -> Result:
    return Previews(document).of(options)


def stored_options(document: Document) -> dict[str, Any]:
    """The settings of the document's study, as options."""
    settings = stored_settings(study_in(document))
    options = replace(options_of(settings, inventory_of(document)), **aim_options(settings.aim))
    return {name: value for name, value in vars(options).items() if value not in (None, "", [], {})}


def carriers(document: Document) -> list[str]:
    """The label of a part of each link that has a weight."""
    parts = inventory_of(document).parts
    keys = dict.fromkeys(
        weight.LinkPart for weight in weights_in(document) if weight.Role == "counterweight"
    )
    declared = [link.name for link in stored_settings(study_in(document)).choices.add_links]
    labels = [part.label for key in keys for part in parts_keyed(parts, key)[:1]]
    return labels + [name for name in declared if name in keys]


def findings(document: Document, **options: Any) -> ModelTree:
    """As much as can be read of a model that cannot be solved."""
    inventory, layout, known = inventory_of(document), None, {}
    with suppress(BalancerError):
        choices = (
            Options(**options).applied_to(stored_settings(study_in(document)), inventory).choices
        )
        layout = read_layout(inventory, choices)
        linked = [part for group in layout.links.values() for part in group]
        known = densities.known_densities(linked, choices.density, choices.materials, linked)
    return ModelTree(inventory, layout, known)


def _analyse(document: Document, options: Options) -> Analysis:
    stored = stored_settings(study_in(document))
    inventory = inventory_of(document)
    return analyse(inventory, options.applied_to(stored, inventory))
