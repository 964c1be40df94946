"""A table of runs with trial weights."""

from __future__ import annotations

import cmath
import itertools
import math
from dataclasses import dataclass

import numpy as np

from ...common.errors import BalancerError
from ...common.messages import message, tr
from ...common.units import folded
from ...core.arrays import Vectors
from ...core.rotor.influence import Runs
from ...core.rotor.unbalance import Unbalance
from ...options.rotor import RotorSettings
from ...options.rotor_choices import TrialWeights
from ...tabular.angles import Angles
from ...tabular.header import LABELS
from ...tabular.layout import Row
from ...tabular.sheet import Sheet
from ...tabular.vocabulary import LEFT_ON
from .case import Case, Mass, Source, plane_name
from .entries import LENGTH, SIZES, Entry, entry_in, missing
from .measurements import on_phases
from .readings import Readings, refuse_other_methods
from .run_checks import judge, reconciled


@dataclass
class _Run:
    rows: list[Row]
    readings: list[complex]


def case_of_runs(sheet: Sheet, settings: RotorSettings, angles: Angles) -> Case:
    size = sheet.required(*SIZES)
    refuse_other_methods(sheet)
    readings = Readings(sheet, settings, angles)
    entries = {row[0]: _entry(sheet, row, angles) for row in sheet.rows if _has_weight(sheet, row)}
    runs = _runs(sheet, readings, entries)
    if any(row[0] in entries for row in runs[0].rows):
        cause = tr("the first run must be without a trial weight. Add that run")
        raise sheet.fault(runs[0].rows[0], size, cause)
    planes = _planes(sheet, [row for row in sheet.rows if row[0] in entries])
    _check_counts(sheet, settings, len(planes), len(runs[0].readings), len(entries))

    case = Case(sheet.title, Source.RUNS, reading_unit=readings.unit)
    case.in_masses = not settings.radius and all(e.product is None for e in entries.values())
    added = _weights(sheet, settings, case, planes, runs, entries)
    is_left_on = settings.trial_weights is TrialWeights.LEFT_ON
    if len(entries) > 1:
        _doubt_handling(sheet, is_left_on)
    measured, numbers = np.array([run.readings for run in runs]), [run.rows[0][0] for run in runs]
    removed, left_on = Runs(added, measured), Runs(added.cumsum(axis=0), measured)
    _place(sheet, settings, case, planes)
    stated, other = (left_on, removed) if is_left_on else (removed, left_on)
    judge(case, stated, numbers, added, is_left_on)
    case.runs = reconciled(case, stated, other, numbers)
    case.masses = [
        Mass(plane_name(n), Unbalance.at(-required, at), at)
        for n, (required, at) in enumerate(zip(case.needs(), case.planes, strict=True))
    ]
    handling = tr("left on for the later runs") if is_left_on else tr("removed after its run")
    names = (tr("{} (row {})", plane_name(n), rows[0][0]) for n, rows in enumerate(planes))
    case.assumptions += [
        message(
            "trial-weight-handling",
            "Each trial weight was {}. The corrections replace all trial weights.",
            handling,
        ),
        on_phases(settings),
        message("planes-named", "The planes are {}.", ", ".join(names)),
    ]
    if all(each.product is None for each in entries.values()):
        case.assumptions.append(
            message(
                "trial-radius-used",
                "Each correction lies at the radius of its plane's trial weight.",
            )
        )
    return case


def _has_weight(sheet: Sheet, row: Row) -> bool:
    columns = (column for column in sheet.columns(*SIZES) if sheet.is_filled(row, column))
    return any(sheet.number(row, column)[0] for column in columns)


def _entry(sheet: Sheet, row: Row, angles: Angles) -> Entry:
    entry = entry_in(sheet, row, angles, has_phases=True)
    if any(math.isnan(each or 0.0) for each in entry) or 0 in (entry.mass, entry.radius):
        cause = tr("a trial weight needs an angle, a mass and a radius above zero. Give them")
        raise sheet.fault(row, sheet.required(*SIZES), cause)
    return entry


def _runs(sheet: Sheet, readings: Readings, entries: dict[int, Entry]) -> list[_Run]:
    """Group the rows into runs. The rows of one run repeat its readings, or only one has them."""
    runs: list[_Run] = []
    label, plane = (next(iter(sheet.columns(*each)), None) for each in (["run"], ["plane"]))
    plane = sheet.column("position") if plane is None else plane
    for row in sheet.rows:
        own, name = readings.of(row), sheet.text(row, label)
        if runs and row[0] in entries and runs[-1].rows[0][0] in entries:
            last = runs[-1]
            is_named_alike = name and name == sheet.cell(last.rows[0], label)
            is_elsewhere = sheet.cell(row, plane) not in [sheet.cell(r, plane) for r in last.rows]
            if (own == last.readings and (is_named_alike or is_elsewhere)) or (
                not (own and last.readings) and (is_named_alike or not (name or own))
            ):
                last.rows.append(row)
                last.readings = last.readings or own
                continue
        runs.append(_Run([row], own))
    for run in runs:
        if not run.readings:
            raise sheet.fault(
                run.rows[0], sheet.columns("amplitude")[0], tr("a number is needed. Give one")
            )
        if len(run.rows) > 1:
            numbers = ", ".join(str(number) for number, _ in run.rows)
            sheet.assume(
                message(
                    "rows-one-run",
                    "The rows {} are one run, with all their weights at once.",
                    numbers,
                )
            )
    return runs


def _planes(sheet: Sheet, rows: list[Row]) -> list[list[Row]]:
    """Group the rows into planes: by name or, without names, by position."""
    named, position = sheet.column("plane"), sheet.column("position")
    planes: dict[str, list[Row]] = {}
    for row in rows:
        key = sheet.cell(row, position) if named is None else sheet.text(row, named).casefold()
        planes.setdefault(key or f" {row[0]}", []).append(row)
    keys = planes if named is None else sorted(planes, key=lambda key: (len(key), key))
    return [planes[key] for key in keys]


def _check_counts(
    sheet: Sheet, settings: RotorSettings, planes: int, sensors: int, weights: int
) -> None:
    if not 0 < planes <= sensors:
        raise BalancerError.because(
            "wrong-plane-count",
            "'{}' has trial weights in {} planes, and {} readings in each run. Give at least one "
            "trial run, and no more planes than readings. Weights that share a plane need a "
            "column 'plane' that says so.",
            sheet.title,
            planes,
            sensors,
        )
    if weights > 1 and settings.trial_weights is TrialWeights.UNKNOWN:
        raise BalancerError.because(
            "trial-handling-unknown",
            "Was each trial weight in '{}' removed before the next run? Say removed or left-on "
            "{--trial-weights}.",
            sheet.title,
        )
    if settings.planes and len(settings.planes) != planes:
        raise BalancerError.because(
            "plane-positions-missing",
            "'{}' has trial weights in {} planes. Give as many positions {--planes}.",
            sheet.title,
            planes,
        )


def _doubt_handling(sheet: Sheet, is_left_on: bool) -> None:
    for row, column in itertools.product(sheet.rows, sheet.columns("", *LABELS)):
        text = folded(sheet.cell(row, column))
        says_left_on = bool(LEFT_ON.search(text))
        if (says_left_on or "removed" in text) and says_left_on != is_left_on:
            sheet.warnings.append(
                message(
                    "trial-handling-conflict",
                    "Row {} says '{}', which may contradict the handling of the trial weights "
                    "that is given {--trial-weights}.",
                    row[0],
                    sheet.cell(row, column)[:40],
                )
            )
            return


def _weights(
    sheet: Sheet,
    settings: RotorSettings,
    case: Case,
    planes: list[list[Row]],
    runs: list[_Run],
    entries: dict[int, Entry],
) -> Vectors:
    """Runs x planes: what each run adds. This also gives the case its radii."""
    given = [each / 1000 for each in settings.each(settings.radius, len(planes))]
    run_of = {row[0]: count for count, run in enumerate(runs) for row in run.rows}
    added, radii = np.zeros((len(runs), len(planes)), complex), list(given)
    for plane, row in ((n, row) for n, rows in enumerate(planes) for row in rows):
        mass, radius, product, angle = entries[row[0]]
        if product is None:
            if sheet.columns("radius", "diameter", "x") or not (case.in_masses or given[plane]):
                raise missing(sheet, row, "radius", "diameter", "x", "unbalance")
            product = (mass or 0.0) * (given[plane] or 1.0)
        radii[plane] = radius or given[plane] or (0 if case.in_masses else _lever(mass, product))
        added[run_of[row[0]], plane] += cmath.rect(product, angle)
    case.radii = radii
    return added


def _lever(mass: float | None, product: float) -> float:
    return abs(product / mass) if mass else 0.0


def _place(sheet: Sheet, settings: RotorSettings, case: Case, planes: list[list[Row]]) -> None:
    column = sheet.column("position")
    case.has_positions = column is not None or bool(settings.planes)
    if settings.planes or column is None:
        case.planes = [each / 1000 for each in settings.planes] or [*map(float, range(len(planes)))]
        return
    positions = []
    for rows in planes:
        first, *others = [row for row in rows if sheet.is_filled(row, column)] or rows
        positions.append(sheet.quantity(first, column, LENGTH))
        for row in others:
            if not math.isclose(sheet.quantity(row, column, LENGTH), positions[-1]):
                at = sheet.cell(first, column)
                cause = tr("row {} puts the same plane at '{}'. Correct one", first[0], at)
                raise sheet.fault(row, column, cause)
    case.planes = positions
