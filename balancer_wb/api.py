"""What a script calls. The command line and the workbench call the same functions.

A `model` is a FreeCAD document, or the path of an FCStd or STEP file. A file is never changed.
Bad input raises `BalancerError`, and leaves documents and folders as they were.

The options, all by keyword; one that is left out keeps what the document's study has:

    rpm              the driver's speed
    ground           label or labels of the parts that stand still
    driver           label of a part of the link that is turned
    ignore           label or labels of parts to leave out
    attach           {label: label of a part of the link that it is fixed to}
    density          kg/m³, for parts without a material
    moment_point     x, y, z in mm: the reference of the shaking moment
    thickness        mm, of the weights
    weight_material  of the weights, from `core.materials.DENSITIES`; or
    weight_density   kg/m³
"""

from __future__ import annotations

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any

from .core.errors import BalancerError
from .host import densities, documents, examples, fcstd
from .host.documents import open_model
from .host.export import staged, write_step
from .host.types import Document, DocumentObject
from .objects.analysis import Analysis, analyse
from .objects.balancing import insert_weights, looks
from .objects.counterweight import Measured, measured
from .objects.settings import Options
from .objects.study import inventory_of, stored_settings, study_in
from .report import page
from .report.result import Result
from .report.survey import survey

__all__ = [
    "BalancerError",
    "Result",
    "balance",
    "demo",
    "example",
    "inspect",
    "open_model",
    "set_material",
]

_FILES = ("balanced.FCStd", "balanced.step", "report.html", "result.json")
Folder = str | os.PathLike[str]


def inspect(model: Document | Folder, **options: Any) -> Result:
    """The links, joints and loads of the bare linkage. Changes nothing."""
    asked = Options(**options)
    with _opened(model) as document:
        return survey(_analyse(document, asked), None)


def balance(model: Document | Folder, out: Folder | None = None, **options: Any) -> Result:
    """Insert or update the counterweights, as one undo step, and measure what they do.

    The folder `out` gets balanced.FCStd, balanced.step, report.html and result.json.
    """
    asked = Options(**options)
    with (
        _opened(model) as document,
        nullcontext()
        if out is None
        else staged(Path(out), _FILES, _files(model, document)) as stage,
    ):
        analysis = _analyse(document, asked)
        with documents.transaction(document, "Balance linkage"):
            weights = measured(insert_weights(document, analysis, asked), analysis.model)
            result = survey(analysis, weights)
            if stage is not None and out is not None:
                _write(document, analysis, weights, result, stage, Path(out))
        return result


def example() -> Document:
    """A new document with a parametric crank-rocker that has materials and no weights."""
    return examples.crank_rocker()


def demo(out: Folder, **options: Any) -> Result:
    """Build the example, and balance it into the folder `out`."""
    with documents.closing_new_documents():
        return balance(example(), out, **options)


def set_material(
    part: DocumentObject,
    material: str | None = None,
    *,
    density: float | None = None,
    mass: float | None = None,
) -> None:
    """Give a part or container a named material, a density (kg/m³) or a weighed mass (kg).

    The setting is stored on the object, and comes before its FreeCAD material. With no value,
    it is cleared.
    """
    with documents.transaction(part.Document, "Set material"):
        densities.set_material(part, material, density, mass)


@contextmanager
def _opened(model: Document | Folder) -> Iterator[Document]:
    with documents.closing_new_documents():
        yield open_model(model) if isinstance(model, str | os.PathLike) else model


def _files(model: Document | Folder, document: Document) -> list[Path]:
    linked = [Path(each.FileName) for each in document.getDependentDocuments()]
    return [Path(model), *linked] if isinstance(model, str | os.PathLike) else linked


def _analyse(document: Document, options: Options) -> Analysis:
    stored = stored_settings(study_in(document))
    inventory = inventory_of(document)
    return analyse(inventory, options.applied_to(stored, inventory))


def _write(
    document: Document,
    analysis: Analysis,
    weights: list[Measured],
    result: Result,
    stage: Path,
    home: Path,
) -> None:
    model, solids = analysis.model, [weight.part for weight in weights]
    saved, step, report, data = (stage / name for name in _FILES)
    fcstd.save_copy(document, saved, home, looks(document), model.plane)
    write_step(result.title, [*model.parts, *solids], step)
    report.write_text(page.render(result, result.after or result.before, model, solids), "utf-8")
    data.write_text(json.dumps(result.to_json(), indent=1, ensure_ascii=False) + "\n", "utf-8")
