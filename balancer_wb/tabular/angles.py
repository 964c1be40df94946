"""Angles in a table: in degrees or radians, or as positions on a clock's face."""

from __future__ import annotations

import math
import re

from ..common.errors import BalancerError
from ..common.messages import message, tr
from ..common.units import Kind, size_of
from .header import is_clock
from .layout import Row
from .numerals import NUMBER, value_of
from .sheet import Sheet

_TIME = re.compile(r"(\d{1,3}) ?([:h]) ?([0-5]\d)(?::00)?\s*(\D*)")
_MINUTES = re.compile(r"(-?)(\d{1,3}) ?° ?([0-5]?\d(?:\.\d+)?) ?['\u2019\u2032]")


class Angles:
    """Reads angles. 12 o'clock is 0°, and hours run against degrees unless those are clockwise."""

    def __init__(self, sheet: Sheet, is_clockwise: bool) -> None:
        self._sheet = sheet
        self.hour = math.pi / 6 * (1 if is_clockwise else -1)
        self.has_hours = False
        self._has_degrees = False
        self._bare: dict[int, set[float]] = {}  # the numbers without a unit, by column
        self._forms: dict[int, list[str]] = {}

    def at(self, row: Row, column: int) -> float:
        """The angle in a cell, in radians."""
        sheet = self._sheet
        if (hours := self._hours(row, column)) is not None:
            if not 0 <= hours < 13:
                raise sheet.fault(row, column, tr("a clock has only 12 hours. Correct it"))
            self.has_hours = True
            return hours * self.hour
        if exact := _MINUTES.fullmatch(sheet.text(row, column)):
            angle = math.radians(float(f"{exact[1]}1") * (int(exact[2]) + float(exact[3]) / 60))
        else:
            angle = sheet.quantity(row, column, {Kind.ANGLE: math.pi / 180})
            if not sheet.unit(row, column):
                self._bare.setdefault(column, set()).add(sheet.number(row, column)[0])
        self._has_degrees |= bool(angle)
        return angle

    def conclude(self) -> None:
        """State the conventions that were needed, once all angles are read."""
        sheet = self._sheet
        if self._bare:
            unit = next((each for each in sheet.fallback if size_of(each, Kind.ANGLE)), "")
            sheet.assume(
                message("default-angle-unit", "Angles without a unit are in {}.", unit or "°")
            )
            for column, values in self._bare.items() if not unit else ():
                self._doubt_degrees(column, values)
        if self.has_hours:
            text = message(
                "clock-convention",
                "12 o'clock is taken as 0°, and 3 o'clock as {}°: on the clock's face, degrees "
                "run {} {--sense}.",
                *((90, tr("clockwise")) if self.hour > 0 else (270, tr("counter-clockwise"))),
            )
            sheet.assume(text)
            if self._has_degrees:
                doubt = message(
                    "clock-and-degrees",
                    "The table has both clock positions and degrees. Check that they agree. {}",
                    text,
                )
                sheet.warnings.append(doubt)

    def _doubt_degrees(self, column: int, values: set[float]) -> None:
        if len(values) > 1 and values <= {half / 2 for half in range(2, 26)}:
            text = message(
                "clock-or-degrees",
                "In '{}', the column '{}' holds only numbers from 1 to 12, which may be degrees "
                "or clock positions. Write [deg] or [o'clock] in its header.",
                self._sheet.title,
                self._sheet.headings[column].text,
            )
            if values <= {3, 6, 9, 12}:
                raise BalancerError(text)
            self._sheet.warnings.append(
                message("clock-or-degrees", "{} They are taken as degrees.", text)
            )

    def _hours(self, row: Row, column: int) -> float | None:
        sheet = self._sheet
        cell, unit = sheet.text(row, column), sheet.headings[column].unit
        unit = unit or next(
            (e for e in sheet.fallback if is_clock(e) or size_of(e, Kind.ANGLE)), ""
        )
        if column not in self._forms:
            cells = (sheet.cell(each, column) for each in sheet.rows)
            self._forms[column] = list(filter(None, map(_form, cells)))
        form, forms = _form(cell), self._forms[column]
        if time := _TIME.fullmatch(cell):
            hours = int(time[1]) + int(time[3]) / 60
            is_shown = "clock" in forms or (len(forms) > 1 and set(forms) == {"time"})
            if form == "clock" or is_clock(unit) or (is_shown and not unit):
                return hours
            clock = f"{time[1]}:{time[3]} o'clock"
            raise sheet.ambiguous(row, column, clock, f"{hours:g}°")
        if form == "clock" or (form in ("small", "bare") and is_clock(unit)):
            if minutes := re.match(r"(\d+)[.,](15|30|45)(?!\d)", cell):
                decimal = 60 * float(f"0.{minutes[2]}")
                options = (f"{minutes[1]}:{each}" for each in (minutes[2], f"{decimal:02.0f}"))
                raise sheet.ambiguous(row, column, *options)
            return sheet.number(row, column)[0]
        if form == "small" and not unit and {"clock", "time"} & set(forms):
            raise sheet.ambiguous(row, column, f"{cell} o'clock", f"{cell}°")
        return None


def _form(cell: str) -> str:
    """How an angle is written, as far as its own cell tells."""
    if time := _TIME.fullmatch(cell):
        is_said = time[2] == "h" or is_clock(time[4])
        return "clock" if is_said else "time" if int(time[1]) < 13 and not time[4] else "other"
    if not (match := NUMBER.fullmatch(cell)):
        return ""
    if match[3]:
        return "clock" if is_clock(match[3]) else "other"
    return "small" if 0 < value_of(match[1]) < 13 else "bare"


def on_the_clock(angle: float, hour: float) -> str:
    """
    >>> on_the_clock(math.radians(135), -math.pi / 6), on_the_clock(0.0, math.pi / 6)
    ('7:30', '12:00')
    """
    hours, minutes = divmod(round(60 * angle / hour) % 720, 60)
    return f"{hours or 12}:{minutes:02}"
