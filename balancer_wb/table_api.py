"""Balance a rotor from a table. This needs numpy, and no FreeCAD."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import Any

from .common.errors import BalancerError
from .common.units import Units
from .core.rotor.unbalance import Unbalance
from .options.rotor import RotorSettings, unused
from .planning.rotor import nominal_corrections
from .planning.rotor.table import case_of, own_units, sheet_of
from .report import formats as known
from .report.rotor.page import write_papers
from .report.staging import staged
from .results.rotor.build_result import build_result
from .results.rotor.result import RotorResult
from .tabular.text import text_of

__all__ = ["BalancerError", "RotorResult", "rotor"]


def rotor(
    table: str | os.PathLike[str] | Iterable[Sequence[object]],
    out: str | os.PathLike[str] | None = None,
    *,
    formats: Collection[str] = known.DEFAULT_FORMATS,
    units: str | None = None,
    **options: Any,
) -> RotorResult:
    """From the path of a CSV file or a workbook, or from rows. docs/rotors.md lists the options."""
    known.check(formats)
    title, text = text_of(table)
    sheet = sheet_of(title, text, RotorSettings(), options)
    length, mass, along = own_units(sheet)
    of_solids = dict.fromkeys(("axis", "parts", "ground", "ignore", "materials"))
    settings = RotorSettings().updated(options | of_solids, length, mass, along)
    case = case_of(sheet, settings)
    corrections = nominal_corrections.corrections(case, settings)
    change = sum((each.effect for each in corrections), Unbalance())
    result = build_result(
        case,
        settings,
        corrections,
        change,
        Units(units or length),
    )
    result.warnings.extend(unused(options, settings, case, has_solids=False))
    if out is not None:
        keep = [Path(table)] if isinstance(table, str | os.PathLike) else []
        formats = {"report", "json", "parts"}.intersection(formats)
        result.warnings.extend(known.leftovers(Path(out), formats, keep))
        with staged(Path(out), keep, formats) as stage:
            write_papers(result, stage, formats)
    return result
