"""Numbers as people write them, and what a point or a comma in them means."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..common.parsing import both_readings

NUMBER = re.compile(r"([-+]?(?:\d(?:[\d.,]|[ '’](?=\d{3}(?!\d)))*|[.,]\d+))([eE][-+]?\d+)?\s*(.*)")  # noqa: RUF001
_GROUPED = r"[-+]?[1-9]\d{{0,2}}(?:[{}]\d{{3}})+"
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
IN_DOUBT = "'"  # before a number whose point may mark thousands, wherever it is copied to


class Notation(NamedTuple):
    """The decimal and thousands marks that some cell of a table shows beyond doubt."""

    decimal: frozenset[str] = frozenset()
    thousands: frozenset[str] = frozenset()
    separator: str = "\t"  # of the cells
    is_continental: bool = False  # so that a point may well mark thousands

    @classmethod
    def of(cls, cells: Iterable[str]) -> Notation:
        decimal, thousands = set(), set()
        for number in (match[1] for match in map(NUMBER.match, cells) if match):
            marks = re.findall("[.,]", number)
            if len(marks) > 1 and math.isfinite(value_of(number)):
                thousands.add(marks[0])
                decimal |= set(marks) - {marks[0]}
            elif len(marks) == 1 and not is_ambiguous(number):
                decimal.add(marks[0])
        return cls(frozenset(decimal), frozenset(thousands))

    def readings(self, digits: str) -> list[str]:
        """What a number like 1,250 can mean here.

        >>> Notation.of(["2,5"]).readings("1,250"), Notation.of(["2,5"]).readings("1.250")
        (['1.2500'], ['1250', '1.2500'])
        """
        mark = digits[-4]
        whole, broken = both_readings(digits)
        if mark in self.thousands:
            return [whole, broken] if mark in self.decimal else [whole]
        if self.decimal == {mark}:
            return [broken]
        if mark == self.separator and self.decimal == {"."}:
            return [whole]
        is_plain = mark == "." and not (self.is_continental or self.decimal)
        return [broken] if is_plain else [whole, broken]


def is_ambiguous(digits: str) -> bool:
    return bool(_AMBIGUOUS.fullmatch(digits))


def value_of(digits: str, exponent: str = "") -> float:
    """The number's value, or NaN. A single point or comma is the decimal mark.

    >>> value_of("1.250,5"), value_of("1,250,000"), value_of("1 250,5"), value_of("1.2.3")
    (1250.5, 1250000.0, 1250.5, nan)
    """
    digits = re.sub("[ '’]", "", digits)  # noqa: RUF001
    for mark, other in (".,", ",."):
        is_grouped = re.fullmatch(_GROUPED.format(mark) + rf"(?:[{other}]\d*)?", digits)
        if is_grouped and not is_ambiguous(digits):
            digits = digits.replace(mark, "")
    try:
        return float(digits.replace(",", ".") + exponent)
    except ValueError:
        return math.nan


def doubted(rows: Sequence[Sequence[object]]) -> list[list[object]]:
    """Mark each ambiguous text like 1.250, since a copy would lose the ambiguity."""
    notation = Notation.of(cell for row in rows for cell in row if isinstance(cell, str))
    notation = notation._replace(is_continental=True)

    def marked(cell: object) -> object:
        match = NUMBER.match(cell.strip()) if isinstance(cell, str) else None
        is_open = (
            match
            and not match[2]
            and is_ambiguous(match[1])
            and len(notation.readings(match[1])) > 1
        )
        return f"{IN_DOUBT}{match[0]}" if match and is_open and "." in match[1] else cell

    return [list(map(marked, row)) for row in rows]
