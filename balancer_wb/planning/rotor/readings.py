"""The vibration readings in a table of runs."""

from __future__ import annotations

import re

from ...common.errors import BalancerError, quoted
from ...common.messages import message, tr
from ...common.units import Kind, folded, size_of
from ...options.rotor import RotorSettings
from ...tabular.angles import Angles
from ...tabular.header import LABELS
from ...tabular.layout import Row
from ...tabular.sheet import Sheet
from ...tabular.vocabulary import RUN_OUT
from .measurements import reading


class Readings:
    def __init__(self, sheet: Sheet, settings: RotorSettings, angles: Angles) -> None:
        self._sheet, self._settings, self._angles = sheet, settings, angles
        self._pairs = _pairs(sheet)
        self.unit = ""  # of all amplitudes

    def of(self, row: Row) -> list[complex]:
        """The row's reading for each sensor, or none at all."""
        if not any(self._sheet.is_filled(row, column) for pair in self._pairs for column in pair):
            return []
        return [
            reading(self._amplitude(row, size), self._angles.at(row, phase), self._settings)
            for size, phase in self._pairs
        ]

    def _amplitude(self, row: Row, column: int) -> float:
        value, own = self._sheet.number(row, column)
        if own and not re.fullmatch(r"[^\W\d]\D*[23]?\D*|%", own):
            cause = tr("a reading is one number, or an amplitude and a phase like 170@112. Give it")
            raise self._sheet.fault(row, column, cause)
        unit = own or self._sheet.headings[column].unit
        self.unit = self.unit or unit
        sizes = {size_of(each, Kind.LENGTH) or each.casefold() for each in (unit, self.unit)}
        if value < 0 or (unit and len(sizes) > 1):
            cause = tr("amplitudes must be 0 or more, and all in one unit. Correct it")
            raise self._sheet.fault(row, column, cause)
        return value


def refuse_other_methods(sheet: Sheet) -> None:
    """Refuse tables of other methods, which would give wrong weights if read as trial runs."""
    places = [(tr("the column '{}'", each.text), each.text) for each in sheet.headings]
    for column in sheet.columns("", "plane", *LABELS):
        places += [(tr("row {}", row[0]), sheet.cell(row, column)) for row in sheet.rows]
    for place, text in places:
        if RUN_OUT.search(folded(text)):
            raise BalancerError.because(
                "run-out-unsupported",
                "In '{}', {} mentions slow-roll run-out, which Balancer does not subtract. "
                "Subtract it from each reading as a vector, and remove it from the table.",
                sheet.title,
                place,
            )
    for column in sheet.columns("sensor"):
        names = [sheet.text(row, column) for row in sheet.rows]
        if 1 < len(set(filter(None, names))) < len(list(filter(None, names))):
            raise BalancerError.because(
                "row-per-sensor",
                "'{}' has a row for each sensor. Give each run one row, with columns such as 'DE "
                "amplitude' and 'DE phase' for each sensor.",
                sheet.title,
            )


def _pairs(sheet: Sheet) -> list[tuple[int, int]]:
    """The columns of each sensor's amplitude and phase."""
    amplitudes, phases = sheet.columns("amplitude"), sheet.columns("phase")
    if not phases:
        raise BalancerError.because(
            "phases-missing",
            "'{}' has amplitudes but no phases, and Balancer does not offer the four-run method, "
            "which needs none. Add a column 'phase' for each amplitude, or write readings like "
            "170@112.",
            sheet.title,
        )
    for columns in (amplitudes, phases):
        columns.sort(key=lambda n: (len(name := sheet.headings[n].sensor), name.casefold()))
    names, others = ([sheet.headings[n].sensor for n in each] for each in (amplitudes, phases))
    # Without names, each phase goes with the amplitude to its left.
    is_in_turn = not any(others) and sorted(phases) == [n + 1 for n in sorted(amplitudes)]
    if is_in_turn:
        phases = [column + 1 for column in amplitudes]
    elif list(map(str.casefold, names)) != list(map(str.casefold, others)):
        raise BalancerError.because(
            "readings-unpaired",
            "In '{}', amplitudes and phases do not pair up. Name them like 'amplitude 1' and "
            "'phase 1'.",
            sheet.title,
        )
    letters = {word for name in names for word in name.upper().split()}
    if any(re.search(r"(?i)\b[2-9] x\b", name) for name in names) and "Y" not in letters:
        raise BalancerError.because(
            "sensor-or-harmonic",
            "In '{}', a name like 2X may mean a sensor or a harmonic, which no weight corrects. "
            "Remove the columns of a harmonic, or rename the sensor.",
            sheet.title,
        )
    if len(names) > 1 and names != [str(n + 1) for n in range(len(names))]:
        texts = quoted(sheet.headings[column].text for column in amplitudes)
        sheet.assume(message("sensor-order", "The sensors are numbered in this order: {}.", texts))
    return list(zip(amplitudes, phases, strict=True))
