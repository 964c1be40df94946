"""Columns whose meaning shows only in their cells, such as those of readings like 170@112."""

from __future__ import annotations

import re
from itertools import pairwise

from ..common.errors import BalancerError
from ..common.units import Kind, folded, size_of
from .header import LABELS, Heading, is_clock
from .layout import TableLayout, is_number
from .numerals import NUMBER

_SIGN = r"\s*(?:[@∠∡∢⦟]|/_|<| at )\s*"
_PARTNERS = {  # the meaning of the angle that goes with a size
    "amplitude": "phase",
    **dict.fromkeys(("force", "on-rotor", "on-bearings"), "phase"),
    **dict.fromkeys(("mass", "unbalance"), "angle"),
}


def settle_columns(layout: TableLayout) -> dict[int, int]:
    """Give each angle that shares a cell a column of its own. Returns where each came from."""
    origins = {}
    for _, row in layout.rows:
        row += [""] * (len(layout.headings) - len(row))
    for column in range(len(layout.headings)):
        cells = [row[column] for _, row in layout.rows if row[column].strip("-")]
        layout.headings[column] = _by_content(layout, layout.headings[column], cells)
    _name_sensors(layout.headings)
    for column, each in enumerate(list(layout.headings)):
        if each.meaning in _PARTNERS and (added := _part(layout, column)):
            origins[added] = column
    return origins


def _by_content(layout: TableLayout, each: Heading, cells: list[str]) -> Heading:
    meanings = {other.meaning for other in layout.headings}
    if not cells:
        return each
    if each.meaning in ("", "sensor") and all(_halves(cell, _SIGN) for cell in cells):
        name = re.sub(r"[\[(].*", "", each.text).strip()
        return each._replace(meaning="amplitude", sensor=name)
    if each.meaning == "position" and "angle" not in meanings and all(map(_is_angle, cells)):
        return each._replace(meaning="angle")
    if folded(each.text).rstrip(".") == "pos" and not each.unit:
        is_german = any(other.language == "de" for other in layout.headings)
        if is_german and cells == [str(n + 1) for n in range(len(cells))]:  # of a parts list
            return each._replace(meaning="name")
    if each.meaning == "name" and all(map(str.isdecimal, cells)):
        languages = {other.language for other in layout.headings if other is not each}
        word = folded(each.text)
        if word == "nombre" and "es" not in languages:  # a name in Spanish, a count in French
            return each._replace(meaning="quantity", language="fr")
        if _may_count(layout, word, cells) and "amplitude" not in meanings:
            raise BalancerError.because(
                "ambiguous-column",
                "In '{}', the column '{}' may name the rows or count their pieces. Call it 'name' "
                "or 'quantity'.",
                layout.title,
                each.text,
            )
    return each


def _may_count(layout: TableLayout, word: str, cells: list[str]) -> bool:
    """Whether a column of whole numbers, with this word above it, may count pieces."""
    if word == "number" and len(set(cells)) < len(cells) and set(cells) != {"1"}:
        return True  # names do not repeat
    # Beside a column of names, numbers that do not run on are hardly names as well.
    return (
        word.rstrip(".") in ("number", "no", "nr")
        and sum(other.meaning == "name" for other in layout.headings) > 1
        and any(int(later) != int(first) + 1 for first, later in pairwise(cells))
        and max(map(int, cells)) < 100
    )


def _is_angle(cell: str) -> bool:
    unit = match[3] if (match := NUMBER.match(cell)) else ""
    return bool(size_of(unit, Kind.ANGLE) or is_clock(unit) or re.match(r"[:h°] ?\d", unit))


def _name_sensors(headings: list[Heading]) -> None:
    """In "phase (DE)" and "amplitude (DE)", the brackets hold no unit."""
    units = {each.unit for each in headings if each.meaning == "amplitude"}
    names = {each.unit for each in headings if each.meaning == "phase" and not each.sensor} & units
    for column, each in enumerate(headings):
        if each.meaning not in LABELS and each.unit in names and not each.sensor:
            headings[column] = each._replace(unit="", sensor=each.unit)


def _halves(cell: str, sign: str) -> list[str]:
    halves = re.split(sign, cell[:100])
    return halves if len(halves) == 2 and all(map(is_number, halves)) else []


def _part(layout: TableLayout, column: int) -> int | None:
    own, headings = layout.headings[column], layout.headings
    wanted = ("phase",) if own.meaning == "amplitude" else (_PARTNERS[own.meaning], "angle")
    partners = [
        n
        for n, each in enumerate(headings)
        if each.meaning in wanted and each.sensor.casefold() == own.sensor.casefold()
        if each.text != own.text  # which was added for a namesake
    ]
    # Without a column of phases, 170/112 is no fraction.
    sign = rf"{_SIGN}|\s*/\s*(?=[-\d])" if own.meaning == "amplitude" and not partners else _SIGN
    parted = [(row, halves) for row in layout.rows if (halves := _halves(row[1][column], sign))]
    if not parted:
        return None
    unit, *angle_unit = re.split(_SIGN, own.unit)
    headings[column], added = own._replace(unit=unit), None
    if not partners:
        partners = [added := len(headings)]
        headings.append(own._replace(meaning=wanted[0], unit="".join(angle_unit)))
        for _, cells in layout.rows:
            cells.append("")
    for (number, cells), (size, angle) in parted:
        if cells[partners[0]].rstrip("° ") not in ("", angle.rstrip("° ")):
            raise BalancerError.because(
                "two-angles",
                "In '{}', row {} has two angles: '{}' in the column '{}', and '{}' in the column "
                "'{}'. Keep one.",
                layout.title,
                number,
                cells[column],
                own.text,
                cells[partners[0]],
                headings[partners[0]].text,
            )
        cells[column], cells[partners[0]] = size, angle
    return added
