"""What a script calls. The command line and the workbench call the same functions.

The names in `__all__` are public. A `model` is a FreeCAD document, or the path of an FCStd or
STEP file, which is never changed. Bad input raises `BalancerError`, and leaves documents and
folders as they were. docs/scripting.md lists the options.
"""

from __future__ import annotations

import os
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from .core.errors import BalancerError, SizeError, quoted
from .core.profile import SHAPES, Form
from .host import densities, examples
from .host.densities import Setting
from .host.files import documents
from .host.files.documents import open_model
from .host.naming import parts_keyed
from .host.picking import Pick, place_of
from .host.preferences import units_of
from .host.reading.reader import read_layout
from .host.tree import is_stale, walk
from .host.types import Document, DocumentObject
from .host.weighing import Weighing, weigh
from .objects.balancing import asked_designs, insert_weights
from .objects.counterweight import measured, require_current
from .objects.options import Options, aim_options, options_of
from .objects.settings import stored_settings
from .objects.study import inventory_of, study_in, weights_in
from .planning.analysis import Analysis, analyse
from .planning.goals import plan
from .planning.weight import Weight
from .report import files
from .report.findings import Findings
from .report.result import Reading, Result
from .report.survey import reading_of, survey
from .words import tr

__all__ = [
    "BalancerError",
    "Reading",
    "Result",
    "balance",
    "demo",
    "example",
    "export",
    "inspect",
    "mass_properties",
    "measure",
    "open_model",
    "read",
    "set_material",
]

Folder = str | os.PathLike[str]
Selected = DocumentObject | tuple[DocumentObject, str]  # as in FreeCAD's selection


def read(model: Document | Folder, **options: Any) -> Reading:
    """The links, joints and masses as far as the solids decide them, even if nothing can move."""
    asked = Options(**options)
    with _opened(model) as document:
        inventory = inventory_of(document)
        choices = asked.applied_to(stored_settings(study_in(document)), inventory).choices
        return reading_of(
            read_layout(inventory, choices), choices, inventory.label, units_of(asked.units)
        )


def inspect(model: Document | Folder, **options: Any) -> Result:
    """The links, joints and loads of the bare linkage. Changes nothing."""
    asked = Options(**options)
    with _opened(model) as document:
        return survey(_analyse(document, asked), None, units_of(asked.units))


def balance(
    model: Document | Folder,
    out: Folder | None = None,
    *,
    formats: Collection[str] = files.USUAL,
    **options: Any,
) -> Result:
    """Insert or update the counterweights, as one undo step, and measure what they do.

    With a folder `out`, the result is exported too.
    """
    asked = Options(**options)
    files.check(formats)
    with _opened(model) as document, documents.transaction(document, tr("Balance linkage")):
        units = units_of(asked.units)
        analysis, sized = _plan(document, asked)
        weights = insert_weights(document, analysis, sized)
        result = survey(analysis, measured(weights, analysis.model), units)
        if out is not None:
            files.write(document, result, Path(out), formats, _inputs(model, document))
        return result


def measure(model: Document | Folder, *, units: str | None = None) -> Result:
    """The loads without and with the weights as they now are. Changes nothing."""
    with _opened(model) as document:
        analysis = analyse(inventory_of(document), stored_settings(study_in(document)))
        weights = weights_in(document)
        require_current(weights)
        return survey(analysis, measured(weights, analysis.model), units_of(units))


def export(
    model: Document | Folder,
    out: Folder,
    *,
    formats: Collection[str] = files.ALL,
    units: str | None = None,
) -> Result:
    """Write a model as it now is, from: fcstd, step, report, json, curves, parts, dxf."""
    files.check(formats)
    with _opened(model) as document:
        result = measure(document, units=units)
        scene = result._scene
        stale = [part.label for part in scene.model.parts if is_stale(part.anchor.source)]
        if stale and scene.weights:
            raise BalancerError(
                tr("Not up to date: {}. Recompute the document.", quoted(stale)), stale
            )
        files.write(document, result, Path(out), formats, _inputs(model, document))
        return result


def example(name: str = "crank-rocker", *, assembly: bool = False) -> Document:
    """A new document with a parametric crank-rocker, slider-crank or six-bar of loose Bodies.

    The crank-rocker comes as an Assembly too.
    """
    return examples.build(name, assembly)


def demo(out: Folder, *, example: str = "crank-rocker", **options: Any) -> Result:
    """Build an example, and balance it into the folder `out`."""
    with documents.closing_new_documents():
        return balance(examples.build(example, assembly=False), out, **options)


def set_material(parts: Selected | list[Selected], material: float | str | None) -> None:
    """Give parts or containers a material's name, a density, or a weighed mass such as "120 g".

    It is stored on each object, and comes before its FreeCAD material. None clears it.
    """
    setting = None if material is None else Setting.read(material)
    picks = _picks(parts)
    if not picks:
        raise BalancerError(tr("No part is selected. Select parts in the tree or the 3D view."))
    document = picks[0].root.Document
    places, weights = walk(document), weights_in(document)
    with documents.transaction(document, tr("Set material")):
        for obj in dict.fromkeys(place_of(pick, places).obj for pick in picks):
            if obj in weights:
                obj.Proxy.set_material(obj, setting)
            else:
                densities.store(obj, setting)
        if study := study_in(document):
            study.touch()
            document.recompute()


def mass_properties(
    parts: Selected | list[Selected],
    axis: Selected | None = None,
    *,
    density: float | str | None = None,
) -> Weighing:
    """Of parts and containers together; also about the axis of an edge, a face or a datum line."""
    picks = _picks(parts)
    default = None if density is None else densities.default_density(density)
    weights = weights_in(picks[0].root.Document) if picks else []
    given = {weight.Name: Setting.read(weight.Density) for weight in weights}
    return weigh(picks, None if axis is None else _picks(axis)[0], default, given)


# What follows serves the workbench's panel, and may change.


def preview(document: Document, **options: Any) -> Result:
    """What `balance` would give. Changes nothing."""
    asked = Options(**options)
    analysis, weights = _plan(document, asked)
    return survey(analysis, weights, units_of(asked.units))


def compare_shapes(document: Document, **options: Any) -> dict[str, Result | None]:
    """The preview with each shape for all weights; None where that cannot be sized."""
    found = dict[str, Result | None]()
    for form in SHAPES:
        sizes = {} if form is Form.ARM else {"arm_radius": None, "weight_mass": None}
        asked, found[form.value] = Options(**options | sizes | {"shape": form.value}), None
        with suppress(SizeError):
            found[form.value] = survey(*_plan(document, asked, advise=False), units_of(asked.units))
    return found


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
    declared = [link.name for link in stored_settings(study_in(document)).choices.links]
    labels = [part.label for key in keys for part in parts_keyed(parts, key)[:1]]
    return labels + [name for name in declared if name in keys]


def findings(document: Document, **options: Any) -> Findings:
    """As much as can be read of a model that cannot be solved."""
    inventory, layout, known = inventory_of(document), None, {}
    with suppress(BalancerError):
        choices = (
            Options(**options).applied_to(stored_settings(study_in(document)), inventory).choices
        )
        layout = read_layout(inventory, choices)
        linked = [part for group in layout.links.values() for part in group]
        known = densities.known_densities(linked, choices.density, choices.materials)
    return Findings(inventory, layout, known)


@contextmanager
def _opened(model: Document | Folder) -> Iterator[Document]:
    with documents.closing_new_documents():
        yield open_model(model) if isinstance(model, str | os.PathLike) else model


def _inputs(model: Document | Folder, document: Document) -> list[Path]:
    linked = [Path(each.FileName) for each in document.getDependentDocuments()]
    return [Path(model), *linked] if isinstance(model, str | os.PathLike) else linked


def _picks(given: Selected | Sequence[Selected]) -> list[Pick]:
    listed = given if isinstance(given, list) else [given]
    return [Pick(*each) if isinstance(each, tuple) else Pick(each) for each in listed]


def _plan(
    document: Document, options: Options, advise: bool = True
) -> tuple[Analysis, list[Weight]]:
    analysis = _analyse(document, options)
    return plan(analysis, asked_designs(document, analysis, options), advise)


def _analyse(document: Document, options: Options) -> Analysis:
    stored = stored_settings(study_in(document))
    inventory = inventory_of(document)
    return analyse(inventory, options.applied_to(stored, inventory))
