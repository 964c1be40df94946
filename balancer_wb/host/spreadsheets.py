"""The cells of a FreeCAD spreadsheet, as the text of a table."""

from __future__ import annotations

import re
from xml.etree import ElementTree

import FreeCAD as App

from ..tabular.grid import MOST_COLUMNS, MOST_ROWS, too_large
from ..tabular.text import text_of
from .types import Document, DocumentObject

_UNITS = {"mm": "mm", "kg": "kg", "deg": "deg", "N": "N", "kg*mm": "kg mm", "s^-1": "Hz"}


def spreadsheets(document: Document) -> list[DocumentObject]:
    return [obj for obj in document.Objects if obj.TypeId == "Spreadsheet::Sheet"]


def text_in(sheet: DocumentObject) -> str:
    """The sheet as text, with the values of its formulas."""
    rows: list[list[object]] = []
    for cell in ElementTree.fromstring(sheet.cells.Content).iter("Cell"):
        address = re.fullmatch(r"([A-Z]+)(\d+)", cell.get("address", ""))
        if address and cell.get("content"):
            row = int(address[2])
            column = sum(26**n * (ord(letter) - 64) for n, letter in enumerate(address[1][::-1]))
            if row > 4 * MOST_ROWS or column > MOST_COLUMNS:
                raise too_large(sheet.Label)
            rows += [[] for _ in range(row - len(rows))]
            rows[row - 1] += [""] * (column - len(rows[row - 1]))
            rows[row - 1][column - 1] = _value(getattr(sheet, address[0], cell.get("content")))
    return text_of(rows)[1]


def _value(value: object) -> object:
    if not isinstance(value, App.Units.Quantity):
        return value
    for unit, symbol in _UNITS.items():
        if value.Unit == App.Units.Quantity(f"1 {unit}").Unit:
            return f"{value.getValueAs(unit).Value:.15e} {symbol}"
    return value.Value if value.Unit == App.Units.Unit() else str(value)
