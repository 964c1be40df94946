"""Rows of cells: how a text is split into them, and how large they may be."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from ..common.errors import BalancerError

LARGEST_FILE = 2 * 1024**2  # bytes
MOST_ROWS, MOST_COLUMNS = 5000, 200
# A last row with such a prefix holds a note on the source workbook. The result repeats it.
NOTE, WARNING = "#note: ", "#warning: "
Rows = list[list[str]]


def readings(text: str, title: str) -> Iterator[tuple[str, Rows]]:
    """Each separator that the text may have, with its rows. Row n is line n."""
    if len(text) > LARGEST_FILE or len(text.split("\n")) > 4 * MOST_ROWS:
        raise too_large(title)
    for separator in (each for each in ",;\t|" if each in text):
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        rows: Rows = []
        try:
            for row in reader:
                rows += [[]] * (reader.line_num - len(rows) - 1) + [row]
        except csv.Error:
            continue
        yield separator, tidied(rows, title)


def spaced_readings(text: str, title: str) -> Iterator[tuple[str, Rows]]:
    """The ways to split a table that is typed with spaces."""
    for gap in (r"\s{2,}", r"\s+(?![\s\[(])(?![^\[(]{0,20}[\])])"):
        yield (
            " ",
            tidied(
                (
                    re.split(gap, line.strip(), maxsplit=MOST_COLUMNS - 1)
                    for line in text.split("\n")
                ),
                title,
            ),
        )


def tidied(rows: Iterable[Sequence[object]], title: str) -> Rows:
    """The rows with plain text in each cell, and no empty cells at their ends."""
    found, filled = [], 0
    for row in rows:
        cells = ["" if cell is None else _plain(cell) for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        found.append(cells)
        filled += bool(cells)
        if len(cells) > MOST_COLUMNS or filled > MOST_ROWS or len(found) > 4 * MOST_ROWS:
            raise too_large(title)
    return found


def written(rows: Rows) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    return text.getvalue()


def too_large(title: str) -> BalancerError:
    return BalancerError.because(
        "table-too-large",
        "The table '{}' is past the limit of {} rows, {} columns or {} MiB. Sum its small masses, "
        "or use the solids.",
        title,
        MOST_ROWS,
        MOST_COLUMNS,
        LARGEST_FILE // 1024**2,
    )


def _plain(value: object) -> str:
    cell = str(value)
    if isinstance(value, float) and re.fullmatch(r"-?\d+\.\d{3}", cell):
        cell += "0"  # so that its point cannot be taken for a mark of thousands
    cell = unicodedata.normalize("NFKC", re.sub("[º˚]", "°", cell)).replace("\u200b", "")
    return " ".join(re.sub("[\u2212\u2013]", "-", cell).split())
