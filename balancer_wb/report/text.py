"""A result as plain text."""

from __future__ import annotations

import textwrap

from ..words import tr
from . import tables
from .insight_tables import insight_tables
from .result import Reading, Result


def summary(result: Reading) -> str:
    shown = [tables.links_table(result), tables.joints_table(result)]
    if isinstance(result, Result) and result.after is not None:
        shown += tables.piece_tables(result)
        shown.append(tables.changes_table(tables.changes(result, result.after), result.units))
        shown += insight_tables(result, everything=False)
    return "\n\n".join([*map(_aligned, shown), notes(result)])


def notes(result: Reading) -> str:
    lists = {tr("Assumptions"): result.assumptions, tr("Warnings").upper(): result.warnings}
    return "\n\n".join(
        "\n".join([title, *map(_bullet, items)]) for title, items in lists.items() if items
    )


def _bullet(text: str) -> str:
    # A flag that is offered as a cure must stay whole.
    lines = (
        textwrap.fill(line, 96, break_long_words=False, break_on_hyphens=False)
        for line in text.splitlines()
    )
    return "  - " + "\n".join(lines).replace("\n", "\n    ")


def _aligned(table: tables.Table) -> str:
    rows = [table.header, *table.rows]
    widths = [min(70, max(map(len, column))) for column in zip(*rows, strict=True)]
    lines = [
        "  ".join(
            cell.ljust(width) if column < table.words else cell.rjust(width)
            for column, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        for row in rows
    ]
    return "\n  ".join([table.title, *lines])
