"""The sheets of an OpenDocument workbook. FreeCAD's Addon Manager allows no library for them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from datetime import timedelta
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from .grid import MOST_COLUMNS, MOST_ROWS
from .page import Page, as_date, as_shown, as_time

_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style")
)


def pages_of_ods(archive: ZipFile) -> Iterator[Page]:
    root = fromstring(archive.read("content.xml"))
    hidden = {
        style.get(f"{_STYLE}name")
        for style in root.iter(f"{_STYLE}style")
        if any(each.get(f"{_TABLE}display") == "false" for each in style)
    }
    room = (
        MOST_ROWS * MOST_COLUMNS
    )  # cells for all sheets: a few bytes can repeat a cell without limit
    for table in root.iterfind(f"{_OFFICE}body/{_OFFICE}spreadsheet/{_TABLE}table"):
        page = Page(table.get(f"{_TABLE}name", ""), table.get(f"{_TABLE}style-name", "") in hidden)
        for columns, column in _runs(table.iter(f"{_TABLE}table-column"), "columns"):
            page.hidden_columns |= set(columns[:MOST_COLUMNS] if _is_hidden(column) else ())
        for rows, row in _runs(table.iter(f"{_TABLE}table-row"), "rows"):
            for columns, cell in _runs(iter(row), "columns"):
                if (value := _value(cell)) == "" or cell.tag != f"{_TABLE}table-cell":
                    continue
                if len(rows) * len(columns) > room:
                    page.is_too_large = True
                    continue
                room -= len(rows) * len(columns)
                for place in ((number, column) for number in rows for column in columns):
                    page.put(*place, value)
                page.hidden_rows |= set(rows if _is_hidden(row) else ())
                if (height := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
                    page.merged.append((rows[0], columns[0], height))
        yield page


def _runs(elements: Iterator[Element], kind: str) -> Iterator[tuple[range, Element]]:
    """Each element with the rows or columns that it stands for."""
    start = 1
    for element in elements:
        end = start + max(1, int(element.get(f"{_TABLE}number-{kind}-repeated", 1)))
        yield range(start, end), element
        start = end


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


def _value(cell: Element) -> object:
    kind = cell.get(f"{_OFFICE}value-type")
    shown = " ".join(map(_text, cell.iterfind(f"{_TEXT}p")))
    if shown.startswith(("#", "Err:")):  # an error keeps 0 as its value
        return shown
    if kind in ("float", "percentage", "currency") and (number := cell.get(f"{_OFFICE}value")):
        suffix = "%" if kind == "percentage" else re.sub(r".*\d", "", shown).strip()
        return as_shown(float(number) / (100 if (kind, suffix) == ("float", "%") else 1), suffix)
    if kind == "time":
        parts = re.findall(r"([\d.]+)([HMS])", cell.get(f"{_OFFICE}time-value", ""))
        seconds = sum(float(count) * {"H": 3600, "M": 60, "S": 1}[unit] for count, unit in parts)
        return as_time(timedelta(seconds=seconds))
    if kind == "date":
        return as_date(cell.get(f"{_OFFICE}date-value", ""))
    formula = cell.get(f"{_TABLE}formula", "")
    if formula and kind != "string" and cell.find(f"{_TEXT}p") is None:
        return "=" + formula.partition("=")[2]
    return shown or cell.get(f"{_OFFICE}string-value", "")


def _text(element: Element) -> str:
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " "
    return (element.text or "") + "".join(_text(each) + (each.tail or "") for each in element)
