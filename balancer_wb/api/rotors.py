"""Balance a rotor from its solids, a table or measurements."""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from .. import table_api
from ..common.errors import BalancerError, quoted
from ..common.messages import tr
from ..common.parsing import finite, listed
from ..common.units import Kind
from ..host.files import documents
from ..host.geometry.kernel import refusing_bad_geometry
from ..host.geometry.plane import MM
from ..host.naming import parts_keyed
from ..host.part_settings import MassSetting
from ..host.picking import DATUM_LINES, Pick, axis_of, parts_of, place_of
from ..host.preferences import units_of
from ..host.spreadsheets import spreadsheets
from ..host.tree import carries_shape, is_link, walk
from ..host.types import Document
from ..objects.piece import is_piece
from ..objects.references import References
from ..objects.rotor_balancing import insert, measured
from ..objects.rotor_study import Task, stored_task
from ..objects.studies import inventory_of, own_study_in
from ..options.rotor import unused
from ..planning.rotor.table import own_units
from ..report.formats import DEFAULT_FORMATS, check
from ..report.rotor import solids
from ..resources import is_model
from ..results.rotor.result import RotorResult
from ..tabular.sheet import rows_in
from ..tabular.text import text_of
from .models import Folder, inputs, opened


def rotor(
    model: Document | Folder | Sequence[Sequence[object]],
    out: Folder | None = None,
    *,
    formats: Collection[str] = DEFAULT_FORMATS,
    units: str | None = None,
    **options: Any,
) -> RotorResult:
    """Insert or update a rotor's corrections, as one undo step, and measure what they do.

    In place of a model it takes a table: the path of a CSV file or a workbook, or rows. With a
    folder `out`, the result is exported too. docs/rotors.md lists the options.
    """
    if isinstance(model, list | tuple) or (
        isinstance(model, str | os.PathLike) and not is_model(model)
    ):
        if options.pop("table", None):
            raise BalancerError(tr("Two tables are given. Give a model, or drop one {--table}."))
        return table_api.rotor(model, out, formats=formats, units=units, **options)
    check(formats)
    system = units_of(units)
    with opened(model) as document, documents.transaction(document, tr("Balance rotor")):
        task, materials = _task(document, options)
        plan = task.plan(document, materials)
        result = solids.result_of(measured(insert(document, task, plan, materials), plan), system)
        result.warnings.extend(unused(options, task.settings, plan.case, bool(plan.rotor)))
        if out is not None:
            table = options.get("table")
            keep = inputs(model, document) + (
                [Path(table)] if isinstance(table, str | os.PathLike) else []
            )
            solids.write(document, result, Path(out), formats, keep)
        return result


# What follows serves the workbench's panel, and may change.


def stored_options(document: Document) -> dict[str, Any]:
    """The study's settings, as the panel shows them."""
    task, units = stored_task(own_study_in(document, is_rotor=True)), units_of()
    kinds = dict.fromkeys(
        ("planes", "bearings", "radius", "thickness", "hole_depth", "hole_diameter"),
        (Kind.LENGTH, MM),
    )
    kinds |= dict.fromkeys(("weight_mass", "rotor_mass"), (Kind.MASS, 1.0))
    kinds |= dict.fromkeys(("density", "weight_density"), (Kind.DENSITY, 1.0))
    found = {
        name: getattr(value, "value", value) for name, value in vars(task.settings).items() if value
    }
    for name in found.keys() & kinds:
        kind, scale = kinds[name]
        found[name] = "; ".join(
            f"{each * scale / units.size(kind)!r} {units.symbol(kind)}"
            for each in listed(found[name])
        )
    sheets, is_bare = spreadsheets(document), not _has_solids(document)
    if sheet := task.spreadsheet or (
        sheets[0] if is_bare and len(sheets) == 1 and not task.text else None
    ):
        found["table"] = sheet.Label
    elif task.text or is_bare:
        found["table"] = rows_in(tr("Table"), task.text) if task.text else []
    return found | {
        "table_units": ", ".join(task.settings.table_units),
        "on_model": task.settings.on_model and not is_bare,
    }


def labels_of(document: Document, picks: Sequence[Pick]) -> list[str]:
    """A part with holes stands for the part itself."""
    inventory, found = inventory_of(document), []
    for pick in picks:
        if key := getattr(place_of(pick, inventory.places).obj, "PartKey", ""):
            found += parts_keyed(inventory.parts, key)
        found += parts_of(pick, inventory.places, inventory.named)
    return list(dict.fromkeys(part.label for part in found))


@refusing_bad_geometry()
def preview(document: Document, **options: Any) -> RotorResult:
    """What `rotor` would give. Changes nothing."""
    task, materials = _task(document, options)
    return solids.result_of(task.plan(document, materials), units_of())


def _task(document: Document, given: Mapping[str, Any]) -> tuple[Task, dict[str, MassSetting]]:
    options = {name: value for name, value in given.items() if value is not None}
    study = own_study_in(document, is_rotor=True)
    task, table = stored_task(study), options.pop("table", None)
    has_solids = _has_solids(document)
    if table is None and not (study or has_solids) and len(spreadsheets(document)) == 1:
        table = spreadsheets(document)[0]
    if table is not None:
        task = _with_table(task, document, table)
    options |= {} if has_solids else {"on_model": False}
    materials = options.pop("materials", {})
    if materials or (options.keys() & {"parts", "ground", "ignore"} and has_solids):
        to = References(inventory_of(document), (), ())
        materials = to.materials(materials)
        options |= {
            name: to.keys(options[name], tr("a part"))
            for name in ("parts", "ground", "ignore")
            if name in options
        }
    if "axis" in options:
        options["axis"] = _axis(document, options["axis"])
        task = task if options["axis"] == task.settings.axis else task._replace(home=None)
    sheet = task.sheet(options)
    return task._replace(
        settings=task.settings.updated(options, *(own_units(sheet) if sheet else ()))
    ), materials


def _has_solids(document: Document) -> bool:
    return any(carries_shape(obj) or is_link(obj) for obj in document.Objects)


def _with_table(task: Task, document: Document, table: Any) -> Task:
    """A spreadsheet or its label, a file, or rows; "" for none."""
    named = [
        each
        for each in spreadsheets(document)
        if each is table or (isinstance(table, str) and each.Label == table)
    ]
    if named or (isinstance(table, str) and not table):
        return task._replace(text="", spreadsheet=next(iter(named), None), is_lost=False)
    return task._replace(text=text_of(table)[1] or " ", spreadsheet=None, is_lost=False)


def _axis(document: Document, given: Any) -> str:
    """As the study stores it."""
    places = walk(document)
    if hasattr(given, "Document") or (
        isinstance(given, tuple) and given and hasattr(given[0], "Document")
    ):
        pick = Pick(*given) if isinstance(given, tuple) else Pick(given)
        if (obj := pick.root.getSubObject(pick.subname, retType=1)) and obj.TypeId in DATUM_LINES:
            return str(obj.Name)
        place = place_of(pick, places)
        line, own = axis_of(pick), axis_of(Pick(place.root, place.subname + pick.element))
        if pick.element and line is None:
            raise BalancerError(
                tr("That gives no axis. Pick a round face, an edge or a datum line.")
            )
        # The elements of an earlier feature, or of a piece that is made anew, cannot be named.
        if line and (is_piece(place.obj) or not (own and np.allclose(line, own, atol=1e-9))):
            return " ".join(map(repr, np.ravel(line).tolist()))
        if is_piece(place.obj):
            return str(getattr(place.obj, "PartKey", ""))
        return f"{place.key} {pick.element}".strip()
    if not isinstance(given, str) or (
        re.fullmatch(r"[-+\d\s.,;e]+", given) and len(listed(given)) == 6
    ):
        numbers = [finite(each, Kind.LENGTH, "mm", tr("The axis")) for each in listed(given)]
        if len(numbers) != 6 or not any(numbers[3:]):
            raise BalancerError(
                tr("An axis needs six numbers: a point, and a direction. Give them {--axis}.")
            )
        return " ".join(map(repr, numbers))
    if re.fullmatch(r"\s*([-+]?[xyzXYZ])?\s*", given):
        return given.strip(" +-").lower()
    datums = [
        obj
        for obj in document.Objects
        if obj.TypeId in DATUM_LINES and given in (obj.Label, obj.Name)
    ]
    if len(datums) > 1:
        raise BalancerError(
            tr(
                "Several datum lines are called '{}'. Give one of: {}.",
                given,
                quoted(obj.Name for obj in datums),
            )
        )
    if datums:
        return str(datums[0].Name)
    edges = [place for place in places if place.label == given and carries_shape(place.obj)]
    element = None if edges else re.fullmatch(r"(.+?)[.: ]((?:Face|Edge)\d+)", given)
    key = (
        edges[0].key
        if len(edges) == 1
        else References(inventory_of(document), (), ()).key(
            element[1] if element else given, tr("the axis")
        )
    )
    return f"{key} {element[2]}" if element else key
