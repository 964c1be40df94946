"""One sheet of a workbook, as either reader gives it."""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import timedelta

from .grid import MOST_COLUMNS, MOST_ROWS
from .header import is_unit


@dataclass
class Page:
    """A sheet's cells, with rows and columns counted from 1."""

    name: str
    is_hidden: bool
    cells: dict[tuple[int, int], object] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merged: list[tuple[int, int, int]] = field(default_factory=list)  # row, column and height
    is_too_large: bool = False

    def put(self, row: int, column: int, value: object) -> None:
        self.is_too_large |= row > 4 * MOST_ROWS or column > MOST_COLUMNS
        if not self.is_too_large:
            self.cells[row, column] = value

    def rows(self) -> list[list[object]]:
        """The cells by row. A cell that is merged downwards is repeated in each of its rows."""
        rows: list[list[object]] = [[] for _ in range(max(self.cells, default=(0, 0))[0])]
        spread = {
            (below, column): self.cells.get((row, column))
            for row, column, height in self.merged
            for below in range(row, min(row + height, len(rows) + 1))
        }
        for (row, column), value in (self.cells | spread).items():
            rows[row - 1] += [None] * (column - len(rows[row - 1]))
            rows[row - 1][column - 1] = value
        return rows


def as_shown(number: float, suffix: str) -> object:
    """A number with the percent sign or the unit that its format adds.

    >>> as_shown(0.05, "%"), as_shown(1.125, "g"), as_shown(2.0, "€")
    ('5%', '1.125e0 g', 2)
    """
    number = float(f"{number * (100 if suffix == '%' else 1):.15g}")
    plain = int(number) if number.is_integer() and abs(number) < 1e15 else number
    if not is_unit(suffix):
        return plain
    # An exponent keeps the point from being taken for a mark of thousands.
    exponent = "e0" * (str(plain)[-4:-3] == "." and "e" not in str(plain))
    return f"{plain}{exponent}{' ' * (suffix != '%')}{suffix}"


def as_time(time: timedelta) -> str:
    """A time as h:mm, since a spreadsheet turns the clock position 3:30 into a time of day."""
    hours, minutes = divmod(round(time.total_seconds() / 60), 60)
    return f"{hours}:{minutes:02}"


def as_date(day: str) -> str:
    """A date as text that cannot be read as a number: spreadsheets turn 1.5 or 1/2 into dates."""
    return f"date {day[:10]}"
