"""The sheets of an Excel workbook, through openpyxl."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from ..common.errors import BalancerError, library
from .grid import MOST_COLUMNS, MOST_ROWS, too_large
from .page import Page, as_date, as_shown, as_time

_RANGE = re.compile(rb"""<(?:\w+:)?(?:mergeCell|hyperlink)\s[^>]*?ref=["'](\w+:\w+)""")


def pages_of_xlsx(path: Path, archive: ZipFile) -> Iterator[Page]:
    try:
        openpyxl = library("openpyxl")
    except BalancerError as error:
        raise BalancerError.because(
            "missing-library",
            "Reading '{}' needs the library openpyxl. Install it in the Python that runs Balancer "
            "(pip install openpyxl), or save the table as .ods or CSV.",
            path.name,
        ) from error
    spanned = 0  # openpyxl makes an object of each cell in such a range
    for name in (name for name in archive.namelist() if name.endswith(".xml")):
        for span in _RANGE.findall(archive.read(name)):
            left, top, right, bottom = openpyxl.utils.range_boundaries(span.decode())
            spanned += (right - left + 1) * (bottom - top + 1)
    if spanned > MOST_ROWS * MOST_COLUMNS / 10:
        raise too_large(path.name)
    # Programs that write formulas without working them out leave 0 or nothing, and this flag.
    is_stale = bool(re.search(rb'fullCalcOnLoad="[1t]', archive.read("xl/workbook.xml")))
    with path.open("rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions
        values, formulas = (
            openpyxl.load_workbook(file, data_only=each, keep_links=False) for each in (True, False)
        )
    for sheet, source in zip(values.worksheets, formulas.worksheets, strict=True):
        yield _page(sheet, source, is_stale)


def _page(sheet: Any, source: Any, is_stale: bool) -> Page:
    page = Page(sheet.title, sheet.sheet_state != "visible")
    # The public iterators would fill in all the empty cells up to the last formatted one.
    for (row, column), own in source._cells.items():
        cell = sheet.cell(row, column)
        is_missing = cell.value is None and cell.data_type == "n"
        if own.data_type == "f" and (is_missing or (is_stale and cell.value == 0)):
            page.put(row, column, own.value if isinstance(own.value, str) else "=")
        elif cell.value is not None:
            page.put(row, column, _value(cell.value, cell.number_format))
    page.hidden_rows = {row for row, each in sheet.row_dimensions.items() if each.hidden}
    for each in sheet.column_dimensions.values():
        page.hidden_columns |= set(range(each.min, each.max + 1) if each.hidden else ())
    page.merged = [
        (each.min_row, each.min_col, each.max_row - each.min_row + 1)
        for each in sheet.merged_cells.ranges
    ]
    return page


def _value(value: object, style: str) -> object:
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if isinstance(value, timedelta):
        return as_time(value)
    if isinstance(value, date):
        return as_date(value.isoformat())
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    literal = r'"([^"]*)"|\\(.)|(°)'
    style = style.partition(";")[0]
    if "%" in re.sub(literal, "", style):
        return as_shown(value, "%")
    suffix = "".join(map("".join, re.findall(literal, style))).strip()
    return as_shown(value / 100 if suffix == "%" else value, suffix)
