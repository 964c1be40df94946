"""A table with its header found, whose cells are read as quantities."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain

from ..core.errors import BalancerError, quoted
from ..core.units import Kind, size_of
from ..words import tr
from .header import Heading, heading, is_unit
from .text import Rows, readings, spaced_readings

_HIGHEST_HEADER = 50  # filled rows
_LARGEST = 1e12
_NUMBER = re.compile(r"([-+]?(?:\d(?:[\d.,]|[ '’](?=\d{3}(?!\d)))*|[.,]\d+))([eE][-+]?\d+)?\s*(.*)")  # noqa: RUF001
_FRACTION = re.compile(r"(-?)(?:(\d{1,9})[ -])?(\d{1,9})/([1-9]\d{0,8})\s*(.*)")
_GROUPED = r"[-+]?[1-9]\d{{0,2}}(?:[{}]\d{{3}})+"
_SUMS = ("total", "totals", "sum", "σ")  # noqa: RUF001

Row = tuple[int, list[str]]  # with its number


@dataclass
class Sheet:
    title: str
    headings: list[Heading]
    rows: list[Row]
    fallback: Sequence[str] = ()  # units for the columns that name none
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    used: dict[Kind, str] = field(default_factory=dict)  # the first unit met of each kind

    def __post_init__(self) -> None:
        """The decimal marks that some cell shows beyond doubt."""
        numeric = [n for n, each in enumerate(self.headings) if each.meaning not in ("", "name")]
        cells = (_NUMBER.match(row[n]) for _, row in self.rows for n in numeric if n < len(row))
        numbers = (cell[1] for cell in cells if cell and re.search("[.,]", cell[1]))
        self._marks = {
            re.findall("[.,]", number)[-1]
            for number in numbers
            if not any(re.fullmatch(_GROUPED.format(mark), number) for mark in ".,")
        }

    @classmethod
    def found_in(cls, title: str, text: str, fallback: Sequence[str] = ()) -> Sheet:
        _, headings, body = _best(title, text)
        if body and any(map(is_unit, body[0][1])) and not any(map(_NUMBER.match, body[0][1])):
            units = [cell.strip("[](){} ") for cell in body[0][1]] + [""] * len(headings)
            headings = [
                each._replace(unit=each.unit or unit)
                for each, unit in zip(headings, units, strict=False)
            ]
            body = body[1:]
        sheet = cls(title, headings, [row for row in body if _is_data(row[1], headings)], fallback)
        sheet._check()
        return sheet

    def columns(self, *meanings: str) -> list[int]:
        return [n for n, each in enumerate(self.headings) if each.meaning in meanings]

    def column(self, *meanings: str) -> int | None:
        """The one of the first of these meanings that the table has."""
        found = next(filter(None, map(self.columns, meanings)), [])
        if len(found) > 1:
            names = quoted(self.headings[n].text for n in found)
            raise BalancerError(
                tr("In '{}', the columns {} mean the same. Keep one.", self.title, names)
            )
        return found[0] if found else None

    def required(self, *meanings: str) -> int:
        if (column := self.column(*meanings)) is None:
            names = quoted(each.text for each in self.headings if each.text)
            raise BalancerError(
                tr(
                    "The table '{}' has no column '{}'. Add it, or rename one of {}.",
                    self.title,
                    meanings[0],
                    names,
                )
            )
        return column

    def cell(self, row: Row, column: int | None) -> str:
        return row[1][column] if column is not None and column < len(row[1]) else ""

    def name(self, row: Row) -> str:
        names = (self.cell(row, column) for column in self.columns("name", "plane"))
        return next(names, "")[:60] or tr("Row {}", row[0])

    def quantity(
        self, row: Row, column: int, kinds: Mapping[Kind, float], text: str | None = None
    ) -> float:
        """In the base unit of the first of these kinds that fits, times that kind's factor."""
        value, unit = self.number(row, column, text)
        unit = unit or self.headings[column].unit
        for each in [unit] if unit else [*self.fallback, "°", ""]:
            for kind, factor in kinds.items():
                if size := size_of(each, kind):
                    self.used.setdefault(kind, each)
                    return value * size * factor
        units = ", ".join(name for kind in kinds for name in list(kind.value)[:7] if name)
        if unit:
            raise self.fault(
                row, column, tr("its unit '{}' does not fit. Use one of {}", unit, units)
            )
        raise BalancerError(
            tr(
                "In '{}', the column '{}' has no unit. Write one of {} in brackets in its "
                "header, or give the table's units (--table-units).",
                self.title,
                self.headings[column].text,
                units,
            )
        )

    def number(self, row: Row, column: int, text: str | None = None) -> tuple[float, str]:
        """With the unit that the cell itself names."""
        text = self.cell(row, column) if text is None else text
        text = re.sub(
            r"^\((\d[\d.,]*)\)$", r"-\1", re.sub(r"""^(?:'|±|\+/-|="(.*)"$)""", r"\1", text)
        ).strip()
        if fraction := _FRACTION.fullmatch(text):
            sign, whole, above, below, unit = fraction.groups()
            return float(f"{sign}1") * (int(whole or 0) + int(above) / int(below)), unit
        if not (match := _NUMBER.fullmatch(text[:100])):
            raise self.fault(row, column, tr("a number is needed. Give one"))
        digits, exponent, unit = re.sub("[ '’]", "", match[1]), match[2] or "", match[3]  # noqa: RUF001
        for mark, other in (".,", ",."):
            if re.fullmatch(_GROUPED.format(mark), digits) and not exponent:
                if digits.count(mark) > 1:
                    digits = digits.replace(mark, "")
                elif mark not in self._marks and (self._marks or mark == ","):
                    options = digits.replace(mark, ""), digits.replace(mark, ".") + "0"
                    raise self.fault(
                        row, column, tr("it can be read in two ways. Write {} or {}", *options)
                    )
            elif re.fullmatch(_GROUPED.format(mark) + rf"[{other}]\d*", digits):
                digits = digits.replace(mark, "")
        try:
            value = float(digits.replace(",", ".") + exponent)
        except ValueError:
            value = math.nan
        if not abs(value) < _LARGEST or unit[:1].isdigit():
            raise self.fault(row, column, tr("that is no number that a rotor has. Correct it"))
        return value, unit

    def fault(self, row: Row, column: int, cause: str) -> BalancerError:
        cell = self.cell(row, column)[:40]
        return BalancerError(
            tr(
                "In '{}', row {}, column {} ('{}') {}, but {}.",
                self.title,
                row[0],
                column + 1,
                self.headings[column].text,
                tr("holds '{}'", cell) if cell else tr("is empty"),
                cause,
            )
        )

    def _check(self) -> None:
        for number, row in self.rows:
            if len(row) > len(self.headings):
                raise BalancerError(
                    tr(
                        "In '{}', row {} has {} cells, and the header {}. With decimal commas, "
                        "separate the cells by semicolons.",
                        self.title,
                        number,
                        len(row),
                        len(self.headings),
                    )
                )
        if not self.rows:
            raise BalancerError(
                tr("The table '{}' has no rows below its header. Add some.", self.title)
            )
        strange = [
            each.text
            for n, each in enumerate(self.headings)
            if each.text
            and not each.meaning
            and any(_NUMBER.match(self.cell(row, n)) for row in self.rows)
        ]
        if strange:
            self.warnings.append(
                tr("The columns {} are not known, and are not used.", quoted(strange))
            )


def rows_in(title: str, text: str) -> Rows:
    return _best(title, text)[0]


def _best(title: str, text: str) -> tuple[Rows, list[Heading], list[Row]]:
    """The reading whose header has the most known columns; that header, and the rows below it."""
    most, best = 1, None
    for given in chain([readings(text, title)], ([each] for each in spaced_readings(text, title))):
        for rows in given:
            filled = [(number, row) for number, row in enumerate(rows, 1) if row]
            for count, (_, row) in enumerate(filled[:_HIGHEST_HEADER]):
                headings = list(map(heading, row))
                if (known := len({each.meaning for each in headings} - {""})) > most:
                    most, best = known, (rows, headings, filled[count + 1 :])
        if best:
            return best
    raise BalancerError(
        tr(
            "The table '{}' has no header that names its columns. Start it with a row such as: "
            "mass [kg],radius [mm],angle [deg],position [mm]",
            title,
        )
    )


def _is_data(row: list[str], headings: Sequence[Heading]) -> bool:
    """No comment, sum, rule or repeated header."""
    first = next(filter(None, row))
    is_remark = (
        re.match(r"#(?!\d|[A-Z/]+\d?[!?]?$)|//|```", first) or first.casefold().rstrip(":") in _SUMS
    )
    is_rule = re.fullmatch(r"[-=:]{6,}", "".join(row))
    return not (is_remark or is_rule or row == [each.text for each in headings])
