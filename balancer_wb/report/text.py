"""A result as plain text."""

from __future__ import annotations

import textwrap

from ..words import tr
from . import tables
from .result import Result


def summary(result: Result) -> str:
    shown = [tables.links_table(result), tables.joints_table(result)]
    if result.counterweights:
        shown.append(tables.weights_table(result))
    if result.after is not None:
        shown.append(tables.changes_table(tables.changes(result, result.after), result.units))
    return "\n\n".join([*map(_aligned, shown), notes(result)])


def notes(result: Result) -> str:
    lists = {tr("Assumptions"): result.assumptions, tr("Warnings").upper(): result.warnings}
    return "\n\n".join(
        "\n".join([title, *map(_bullet, items)]) for title, items in lists.items() if items
    )


def _bullet(text: str) -> str:
    return textwrap.fill(text, 100, initial_indent="  - ", subsequent_indent="    ")


def _aligned(table: tables.Table) -> str:
    rows = [table.header, *table.rows]
    widths = [min(50, max(map(len, column))) for column in zip(*rows, strict=True)]
    lines = [
        "  ".join(
            cell.ljust(width) if column < table.words else cell.rjust(width)
            for column, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        for row in rows
    ]
    return "\n  ".join([table.title, *lines])
