"""Balance a rotor from a table. This needs numpy, and no FreeCAD."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import Any

from .core.errors import BalancerError
from .core.rotor.unbalance import Unbalance
from .core.units import Units
from .planning.rotor import on_paper
from .planning.rotor.request import Request, unused
from .planning.rotor.table import case_of, own_units, sheet_of
from .report import formats as known
from .report.rotor.page import write_papers
from .report.rotor.result import RotorResult
from .report.rotor.survey import survey
from .report.staging import staged
from .tabular.text import text_of

__all__ = ["BalancerError", "RotorResult", "rotor"]


def rotor(
    table: str | os.PathLike[str] | Iterable[Sequence[object]],
    out: str | os.PathLike[str] | None = None,
    *,
    formats: Collection[str] = known.USUAL,
    units: str | None = None,
    **options: Any,
) -> RotorResult:
    """From the path of a CSV file or a workbook, or from rows. docs/rotors.md lists the options."""
    known.check(formats)
    title, text = text_of(table)
    sheet = sheet_of(title, text, Request(), options)
    length, mass, along = own_units(sheet)
    of_solids = dict.fromkeys(("axis", "parts", "ground", "ignore", "materials"))
    request = Request().updated(options | of_solids, length, mass, along)
    case = case_of(sheet, request)
    corrections = on_paper.corrections(case, request)
    change = sum((each.effect for each in corrections), Unbalance())
    result = survey(
        case,
        request,
        corrections,
        change,
        Units(units or length),
    )
    result.warnings.extend(unused(options, request, case, has_solids=False))
    if out is not None:
        keep = [Path(table)] if isinstance(table, str | os.PathLike) else []
        formats = {"report", "json", "parts"}.intersection(formats)
        result.warnings.extend(known.leftovers(Path(out), formats, keep))
        with staged(Path(out), keep, formats) as stage:
            write_papers(result, stage, formats)
    return result
