"""A table of masses with their radii, angles and positions. Some cells may be unknown."""

from __future__ import annotations

import cmath
import itertools
import math
import re

import numpy as np

from ...common.errors import abridged
from ...common.messages import joined, message, tr, translatable
from ...common.units import folded
from ...core.arrays import Reals
from ...core.rotor.unbalance import Unbalance
from ...core.rotor.unknowns import UnknownMassProblem
from ...tabular.angles import Angles
from ...tabular.header import LABELS
from ...tabular.layout import Row
from ...tabular.sheet import Sheet
from ...tabular.vocabulary import REMOVED
from .case import Case, Mass, Source
from .entries import LENGTH, Entry, entry_in, missing, value_in


def case_of_masses(sheet: Sheet, angles: Angles) -> Case:
    if not sheet.columns("x", "y"):
        sheet.required("angle", "phase")
    position = sheet.column("position")
    entries = [entry_in(sheet, row, angles) for row in sheet.rows]
    known: Reals = np.zeros((len(sheet.rows), 3))
    added: list[Row] = []
    for count, (row, entry) in enumerate(zip(sheet.rows, entries, strict=True)):
        if entry.product is None:
            raise missing(sheet, row, "radius", "eccentricity", "diameter", "x", "unbalance")
        if math.isnan(entry.mass or 0.0) and math.isnan(entry.radius or 0.0):
            column = sheet.required("radius", "eccentricity", "diameter")
            raise sheet.fault(row, column, tr("the mass is unknown too. Give one of them"))
        is_removed = entry.product < 0 or (entry.mass or 0.0) < 0
        known[count, :2] = abs(entry.product), entry.angle + math.pi * is_removed
        added += [row] * (not is_removed)
    _doubt_signs(sheet, added)
    bases = _positions(sheet, position, known)
    case = Case(sheet.title, Source.MASSES, has_positions=position is not None)
    if np.isnan(known).any():
        known = _solved(known, bases, case)
        entries = list(map(_completed, entries, known[:, 0].tolist()))
    case.masses = [
        Mass(sheet.name(row), Unbalance.at(cmath.rect(size, turn), at), at, entry.mass)
        for row, (size, turn, at), entry in zip(sheet.rows, known.tolist(), entries, strict=True)
    ]
    if radii := [each.radius for each in entries if each.radius is not None]:
        case.radii = [max(radii)]
    return case


def _completed(entry: Entry, product: float) -> Entry:
    mass, radius = entry.mass, entry.radius
    if math.isnan(mass or 0.0):
        return entry._replace(mass=product / radius if radius else None)
    if math.isnan(radius or 0.0):
        return entry._replace(radius=product / abs(mass) if mass else None)
    return entry


def _doubt_signs(sheet: Sheet, added: list[Row]) -> None:
    """Warn or refuse where a row says in words that its positive mass was removed."""
    doubted = {}
    for row, column in itertools.product(added, sheet.columns("", *LABELS)):
        text = folded(sheet.cell(row, column))
        if REMOVED.fullmatch(text) and not sheet.headings[column].meaning:
            cause = tr(
                "its mass is positive, which adds material. Make a removed mass negative; or, "
                "to leave this column out, start its name with 'note'"
            )
            raise sheet.fault(row, column, cause)
        if REMOVED.search(text):
            doubted[row[0]] = f"{row[0]} ('{sheet.cell(row, column)[:40]}')"
    if doubted:
        sheet.warnings.append(
            message(
                "removed-mass-positive",
                "These rows mention holes or removal, but their masses count as added: {}. Make a "
                "removed mass negative.",
                abridged(list(doubted.values())),
            )
        )


def _positions(sheet: Sheet, column: int | None, known: Reals) -> dict[int, tuple[int, float]]:
    """Fill in the positions. For cells like "B + 250", return the base row and the offset."""
    names, bases = {sheet.name(row).casefold(): n for n, row in enumerate(sheet.rows)}, {}
    for count, row in enumerate(sheet.rows if column is not None else ()):
        assert column is not None
        relative = re.fullmatch(r"([^\W\d].*?) ?([-+]) ?(\d.*)", sheet.cell(row, column))
        if relative and relative[1].casefold() in names:
            offset = sheet.quantity(row, column, LENGTH, relative[2] + relative[3])
            bases[count] = names[relative[1].casefold()], offset
        else:
            known[count, 2] = value_in(sheet, row, column, LENGTH)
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
        case.assumptions.append(
            message("first-angle-assumed", "No angle is given, so the first mass is put at 0°.")
        )
    cells = [
        (row, column)
        for row, column in np.argwhere(np.isnan(known)).tolist()
        if not (column == 2 and row in bases)
    ]
    UnknownMassProblem.check(len(cells))
    uses = np.zeros((*known.shape, len(cells)))
    for count, (row, column) in enumerate(cells):
        uses[row, column, count] = 1.0
    for row, (base, offset) in bases.items():
        if np.isnan(known[row, 2]):
            known[row, 2], uses[row, 2] = offset, uses[base, 2]
    first, *others = UnknownMassProblem(np.nan_to_num(known), uses).solutions()
    kind = tr("static") if len(cells) == 2 else tr("dynamic")
    case.is_solved = True
    case.assumptions.append(
        message("unknowns-solved", "The unknowns are solved for {} balance.", kind)
    )
    for other in others[:3]:
        rows = dict.fromkeys(row for row, _ in cells)
        template = (
            translatable("{:.6g kg mm} at {:.2f}°")
            if len(cells) == 2
            else translatable("{:.6g kg mm} at {:.2f}° and {:.6g mm}")
        )
        texts = (
            tr(template, 1000 * size, math.degrees(angle), 1000 * position)
            for size, angle, position in other[list(rows)].tolist()
        )
        case.assumptions.append(
            message(
                "another-solution",
                "Another solution for the rows with unknowns: {}.",
                joined(texts, "; "),
            )
        )
    return first
