"""A table of masses with their radii, angles and positions. Some cells may be unknown."""

from __future__ import annotations

import cmath
import math
import re

import numpy as np

from ...core.arrays import Reals
from ...core.rotor.unbalance import Unbalance
from ...core.rotor.unknowns import Puzzle
from ...core.units import GRAVITY, Kind
from ...tabular.sheet import Row, Sheet
from ...words import tr
from .case import Case, Mass, Source

MASS = {Kind.MASS: 1.0, Kind.FORCE: 1 / GRAVITY}
LENGTH, ANGLE, MASS_RADIUS = (
    {Kind.LENGTH: 1.0},
    {Kind.ANGLE: math.pi / 180},
    {Kind.MASS_RADIUS: 1.0},
)
_UNKNOWN = "?"


def case_of_masses(sheet: Sheet) -> Case:
    angle, position = sheet.required("angle", "phase"), sheet.column("position")
    is_product = bool(sheet.columns("unbalance")) and not (
        sheet.columns("mass") and sheet.columns("radius", "eccentricity")
    )
    sizes = (
        [(sheet.required("unbalance"), MASS_RADIUS)]
        if is_product
        else [(sheet.required("mass"), MASS), (sheet.required("radius", "eccentricity"), LENGTH)]
    )
    factors = np.array([[_size(sheet, row, *each) for each in sizes] for row in sheet.rows])
    known: Reals = np.zeros((len(sheet.rows), 3))
    known[:, 0] = factors.prod(axis=1)
    known[:, 1] = [_value(sheet, row, angle, ANGLE) for row in sheet.rows]
    bases = _positions(sheet, position, known)
    case = Case(sheet.title, Source.MASSES, has_positions=position is not None)
    if np.isnan(known).any():
        known = _solved(known, bases, case)
        for row, own, size in zip(sheet.rows, factors, known[:, 0], strict=True):
            if np.isnan(own).sum() > 1:
                raise sheet.fault(row, sizes[1][0], tr("the mass is unknown too. Give one of them"))
            own[np.isnan(own)] = size / (np.nanprod(own) or math.nan)
    case.masses = [
        Mass(
            sheet.name(row),
            Unbalance.at(cmath.rect(size, turn), at),
            at,
            None if is_product else own[0],
        )
        for row, (size, turn, at), own in zip(
            sheet.rows, known.tolist(), factors.tolist(), strict=True
        )
    ]
    if not is_product:
        case.radii = [float(factors[:, 1].max())]
    return case


def size_in(sheet: Sheet, row: Row, column: int, kinds: dict[Kind, float]) -> float:
    if (value := sheet.quantity(row, column, kinds)) < 0:
        raise sheet.fault(row, column, tr("it cannot be negative. Turn its angle by 180° instead"))
    return value


def _size(sheet: Sheet, row: Row, column: int, kinds: dict[Kind, float]) -> float:
    return math.nan if sheet.cell(row, column) == _UNKNOWN else size_in(sheet, row, column, kinds)


def _value(sheet: Sheet, row: Row, column: int, kinds: dict[Kind, float]) -> float:
    return math.nan if sheet.cell(row, column) == _UNKNOWN else sheet.quantity(row, column, kinds)


def _positions(sheet: Sheet, column: int | None, known: Reals) -> dict[int, tuple[int, float]]:
    """Fill them in. A cell such as "B + 250" is returned: its base row, and its offset."""
    names, bases = {sheet.name(row).casefold(): n for n, row in enumerate(sheet.rows)}, {}
    for count, row in enumerate(sheet.rows if column is not None else ()):
        assert column is not None
        relative = re.fullmatch(r"([^\W\d].*?) ?([-+]) ?(\d.*)", sheet.cell(row, column))
        if relative and relative[1].casefold() in names:
            offset = sheet.quantity(row, column, LENGTH, relative[2] + relative[3])
            bases[count] = names[relative[1].casefold()], offset
        else:
            known[count, 2] = _value(sheet, row, column, LENGTH)
    for count, (base, offset) in bases.items():
        if base in bases and column is not None:
            raise sheet.fault(
                sheet.rows[count], column, tr("that row is relative too. Name one that is not")
            )
        known[count, 2] = known[base, 2] + offset
    return bases


def _solved(known: Reals, bases: dict[int, tuple[int, float]], case: Case) -> Reals:
    if np.isnan(known[:, 1]).all():
        known[0, 1] = 0.0
        case.assumptions.append(tr("No angle is given, so the first mass is put at 0°."))
    cells = [
        (row, column)
        for row, column in np.argwhere(np.isnan(known)).tolist()
        if not (column == 2 and row in bases)
    ]
    Puzzle.check(len(cells))
    uses = np.zeros((*known.shape, len(cells)))
    for count, (row, column) in enumerate(cells):
        uses[row, column, count] = 1.0
    for row, (base, offset) in bases.items():
        if np.isnan(known[row, 2]):
            known[row, 2], uses[row, 2] = offset, uses[base, 2]
    first, *others = Puzzle(np.nan_to_num(known), uses).solutions()
    kind = tr("static") if len(cells) == 2 else tr("complete")
    case.is_solved = True
    case.assumptions.append(tr("The unknowns are solved for {} balance.", kind))
    for other in others[:3]:
        rows = dict.fromkeys(row for row, _ in cells)
        texts = (
            tr("{:.6g} kg mm at {:.2f}°", 1000 * other[row, 0], math.degrees(other[row, 1]))
            + tr(" and {:.6g} mm", 1000 * other[row, 2]) * (len(cells) > 2)
            for row in rows
        )
        case.assumptions.append(
            tr("Another solution for the rows with unknowns: {}.", "; ".join(texts))
        )
    return first
