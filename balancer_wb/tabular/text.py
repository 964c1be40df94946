"""From a file's bytes to text, and from text to rows of cells."""

from __future__ import annotations

import codecs
import csv
import io
import os
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from ..core.errors import BalancerError
from ..words import tr

LARGEST_FILE = 2 * 1024**2  # bytes
MOST_ROWS, MOST_COLUMNS = 5000, 200
Rows = list[list[str]]

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def text_of(table: str | os.PathLike[str] | Iterable[Sequence[object]]) -> tuple[str, str]:
    """A title, and the text of a file or of rows, without what no document can store."""
    if isinstance(table, str | os.PathLike):
        title, text = Path(table).name, _read_file(Path(table))
    else:
        title, text = tr("Table"), _written(tidied(table, tr("Table")))
    text = re.sub(r"\r\n?", "\n", text.replace("\ufeff", "").rstrip("\0\x1a"))
    return title, re.sub(r"[\0-\10\13-\37\ud800-\udfff\ufffe\uffff]", "?", text)


def _read_file(path: Path) -> str:
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise BalancerError(
            tr(
                "The table '{}' cannot be read: {}. Give the path of a CSV file.",
                path,
                error.strerror,
            )
        ) from error
    if content.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise BalancerError(tr("The table '{}' is a workbook or an archive. Save it as CSV.", path))
    if len(content) > LARGEST_FILE:
        raise too_large(path.name)
    encoding = next((name for mark, name in _MARKS.items() if content.startswith(mark)), "utf-8")
    if encoding == "utf-8" and content.count(0) > len(content) / 4:  # UTF-16 without its mark
        encoding = "utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        # Digits and units are alike in all the old code pages, so only names can suffer.
        return content.decode("cp1252", "replace")


def readings(text: str, title: str) -> Iterator[Rows]:
    """The rows for each separator that the text may have. Row n is line n."""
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
        yield tidied(rows, title)


def spaced_readings(text: str, title: str) -> Iterator[Rows]:
    """Of a table that is typed with spaces."""
    for gap in (r"\s{2,}", r"\s+(?![\s\[(])(?![^\[(]{0,20}[\])])"):
        yield tidied(
            (re.split(gap, line.strip(), maxsplit=MOST_COLUMNS - 1) for line in text.split("\n")),
            title,
        )


def tidied(rows: Iterable[Sequence[object]], title: str) -> Rows:
    """Plain text in each cell, and no empty cells at the end of a row."""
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


def _written(rows: Rows) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    return text.getvalue()


def too_large(title: str) -> BalancerError:
    return BalancerError(
        tr(
            "The table '{}' is past the limit of {} rows, {} columns or {} MiB. Sum its small "
            "masses, or use the solids.",
            title,
            MOST_ROWS,
            MOST_COLUMNS,
            LARGEST_FILE // 1024**2,
        )
    )


def _plain(value: object) -> str:
    cell = str(value)
    if isinstance(value, float) and re.fullmatch(r"-?\d+\.\d{3}", cell):
        cell += "0"  # so that its point cannot be taken for a mark of thousands
    cell = unicodedata.normalize("NFKC", cell.replace("º", "°")).replace("\u200b", "")
    return " ".join(re.sub("[\u2212\u2013]", "-", cell).split())
