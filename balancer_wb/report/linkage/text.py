"""A result as plain text."""

from __future__ import annotations

from ..table import Table, notes
from . import tables
from .changes import changes, changes_table
from .insight_tables import insight_tables
from .result import Reading, Result


def summary(result: Reading) -> str:
    shown = [tables.links_table(result), tables.joints_table(result)]
    if isinstance(result, Result) and result.after is not None:
        shown += tables.piece_tables(result)
        shown.append(changes_table(changes(result, result.after), result.units))
        shown += insight_tables(result, everything=False)
    return "\n\n".join([*map(Table.aligned, shown), notes(result.assumptions, result.warnings)])
