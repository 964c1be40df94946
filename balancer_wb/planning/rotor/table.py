"""A rotor that is known from a table, of whichever kind."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ...core.errors import BalancerError
from ...core.rotor.grade import Blades
from ...core.rotor.unbalance import Unbalance
from ...core.units import Kind, size_of
from ...tabular.sheet import Sheet
from ...words import tr
from .case import Case, Mass, Source
from .masses import LENGTH, MASS, case_of_masses, size_in
from .measurements import FORCE_COLUMNS, case_of_forces, case_of_runs
from .request import Request

_MOST_BLADES = 500


def sheet_of(title: str, text: str, stored: Request, options: Mapping[str, Any]) -> Sheet:
    units = stored.updated({"table_units": options.get("table_units")}).table_units
    return Sheet.found_in(title, text, [*units, *(f"{a} {b}" for a in units for b in units)])


def own_units(sheet: Sheet) -> tuple[str, str, str]:
    """Its units of radii, masses and positions, which bare numbers in options have too."""

    def unit(kind: Kind, *meanings: str) -> str:
        columns = [column for meaning in meanings for column in sheet.columns(meaning)]
        named = [sheet.headings[column].unit for column in columns]
        cells = (sheet.cell(row, column) for column in columns for row in sheet.rows[:2])
        named += [cell.lstrip("-+.,/ 0123456789") for cell in cells]
        for product in (sheet.headings[column].unit for column in sheet.columns("unbalance")):
            pairs = ((m, n) for m in ("kg", "g", "lb", "oz") for n in Kind.LENGTH.value)
            size = size_of(product, Kind.MASS_RADIUS)
            named += [
                each
                for m, n in pairs
                if product.casefold().startswith(m)
                and size
                and size == size_of(m + n, Kind.MASS_RADIUS)
                for each in (m, n)
            ]
        sizes = (size_of(each, kind) for each in [*named, *sheet.fallback])
        size = next(filter(None, sizes), 1e-3 if kind is Kind.LENGTH else 1.0)
        return str(next(name for name, each in kind.value.items() if each == size))

    across, along = (
        unit(Kind.LENGTH, *order)
        for order in (("radius", "eccentricity", "position"), ("position", "radius"))
    )
    return across, unit(Kind.MASS, "mass"), along


def case_of(sheet: Sheet, request: Request) -> Case:
    if sheet.columns("amplitude"):
        case = case_of_runs(sheet, request)
    elif sheet.columns("blades"):
        case = _case_of_blades(sheet)
    else:
        is_measured = sheet.columns(*FORCE_COLUMNS) and not sheet.columns("mass", "unbalance")
        case = case_of_forces(sheet, request) if is_measured else case_of_masses(sheet)
        _place_planes(case, request)
    if case.has_positions:
        _place_bearings(case, request)
    elif request.bearings:
        raise BalancerError(
            tr("Bearing forces need positions, and '{}' has none. Add that column.", sheet.title)
        )
    case.mass = request.rotor_mass or case.mass
    case.centre = request.rotor_centre[0] / 1000 if request.rotor_centre else None
    if Kind.FORCE in sheet.used and case.source is not Source.FORCES:
        case.assumptions.append(tr("Weights are turned into masses with the standard gravity."))
    if any(not sheet.headings[column].unit for column in sheet.columns("angle", "phase")):
        case.assumptions.append(
            tr("Angles without a unit are in {}.", sheet.used.get(Kind.ANGLE, "°"))
        )
    if not case.has_positions and len(case.masses) > 1 and not case.runs:
        planes = {
            sheet.cell(row, column) for row in sheet.rows for column in sheet.columns("plane")
        }
        text = tr("The table has no positions, so all its rows are taken to lie in one plane.")
        (case.warnings if len(planes) > 1 else case.assumptions).append(text)
    case.warnings += sheet.warnings
    case.check()
    return case


def _place_planes(case: Case, request: Request) -> None:
    positions = [mass.position for mass in case.masses]
    low, high = min(positions), max(positions)
    if request.planes:
        case.planes = [each / 1000 for each in request.planes]
        if not case.has_positions and len(case.planes) > 1:
            raise BalancerError(
                tr("Two planes need positions, and '{}' has none. Add that column.", case.title)
            )
        case.masses = (
            case.masses
            if case.has_positions
            else [
                mass._replace(unbalance=Unbalance.at(mass.unbalance.static, case.planes[0]))
                for mass in case.masses
            ]
        )
    elif not case.is_solved:
        case.planes = [(low + high) / 2] if request.static or high - low < 1e-6 else [low, high]
        if len(case.planes) > 1:
            case.assumptions.append(
                tr("The planes are proposed, at the outermost rows (--planes).")
            )


def _place_bearings(case: Case, request: Request) -> None:
    positions = [
        *(mass.position for mass in case.masses),
        *(() if case.source is Source.FORCES else case.planes),
    ]
    low, high = min(positions), max(positions)
    case.bearings = [each / 1000 for each in request.bearings] or [low, high] * (high - low > 1e-6)
    if case.bearings and not request.bearings and case.source is not Source.FORCES:
        case.assumptions.append(
            tr("The bearings are taken to be at the outermost positions (--bearings).")
        )


def _case_of_blades(sheet: Sheet) -> Case:
    row, *others = sheet.rows
    count, share = sheet.required("blades"), sheet.required("tolerance")
    if others:
        raise sheet.fault(
            others[0], count, tr("a set of blades has only one row. Remove the others")
        )
    if (number := sheet.number(row, count)[0]) not in range(2, _MOST_BLADES + 1):
        raise sheet.fault(
            row, count, tr("a whole number from 2 to {} is needed. Give one", _MOST_BLADES)
        )
    mass = size_in(sheet, row, sheet.required("mass"), MASS)
    tolerance = size_in(
        sheet,
        row,
        share,
        {Kind.SHARE: 1.0} | {kind: factor / (mass or 1) for kind, factor in MASS.items()}
        if sheet.headings[share].unit or sheet.number(row, share)[1]
        else {Kind.SHARE: 1.0},
    )
    if not (mass and tolerance < 1):
        raise sheet.fault(row, share, tr("it must be below the blade's mass. Write it like 5%"))
    off = sheet.column("eccentricity")
    blades = Blades(
        int(number),
        mass,
        size_in(sheet, row, sheet.required("radius"), LENGTH),
        tolerance,
        0.0 if off is None else size_in(sheet, row, off, LENGTH),
    )
    worst = Mass(tr("Worst case"), Unbalance(complex(blades.unbalance(blades.worst))), 0.0)
    note = tr(
        "The worst case may point any way. It is shown at 0°, with the largest correction that "
        "it can need."
    )
    return Case(
        sheet.title,
        Source.BLADES,
        [worst],
        [0.0],
        has_positions=False,
        radii=[blades.radius],
        blades=blades,
        assumptions=[note],
    )
