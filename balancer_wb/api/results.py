"""Measure and export a document as it is, whichever kind of study it has; and the examples."""

from __future__ import annotations

from collections.abc import Collection
from pathlib import Path
from typing import Any

from ..common.errors import BalancerError, quoted
from ..common.messages import tr
from ..host import examples
from ..host.files import documents
from ..host.preferences import units_of
from ..host.tree import is_stale
from ..host.types import Document
from ..objects.rotor_balancing import measured
from ..objects.studies import any_study_in, has_rotor, pieces_in
from ..report.formats import ALL, check
from ..report.linkage import files
from ..report.rotor import solids
from ..results.linkage.result import Result
from ..results.rotor.result import RotorResult
from .linkages import balance, measure_linkage
from .models import Folder, inputs, opened
from .rotors import rotor


def measure(model: Document | Folder, *, units: str | None = None) -> Result | RotorResult:
    """The loads without and with the weights as they now are. Changes nothing."""
    with opened(model) as document:
        if has_rotor(document):
            return solids.result_of(measured(any_study_in(document)), units_of(units))
        return measure_linkage(document, units)


def export(
    model: Document | Folder,
    out: Folder,
    *,
    formats: Collection[str] = ALL,
    units: str | None = None,
) -> Result | RotorResult:
    """Write a model as it now is, from: fcstd, step, report, json, curves, parts, dxf."""
    check(formats)
    with opened(model) as document:
        result = measure(document, units=units)
        if isinstance(result, Result):
            parts = list(result._scene.model.parts)
        else:
            parts = list(result._plan.rotor.densities) if result._plan.rotor else []
        stale = [part.label for part in parts if is_stale(part.anchor.source)]
        if stale and pieces_in(document):
            raise BalancerError(
                tr("Not up to date: {}. Recompute the document.", quoted(stale)), stale
            )
        write: Any = files.write if isinstance(result, Result) else solids.write
        write(document, result, Path(out), formats, inputs(model, document))
        return result


def example(name: str = "crank-rocker", *, assembly: bool = False) -> Document:
    """A new document with a parametric crank-rocker, slider-crank, six-bar or rotor of Bodies.

    The crank-rocker comes as an Assembly too.
    """
    return examples.build(name, assembly)


def demo(out: Folder, *, example: str = "crank-rocker", **options: Any) -> Result | RotorResult:
    """Build an example, and balance it into the folder `out`."""
    with documents.closing_new_documents():
        document = examples.build(example, assembly=False)
        return (
            rotor(document, out, **options)
            if example == "rotor"
            else balance(document, out, **options)
        )
