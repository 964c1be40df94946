"""Balance a rotor from a table. This needs numpy, and no FreeCAD."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from .common.errors import BalancerError
from .common.units import Units
from .core.rotor.unbalance import Unbalance
from .options.keywords import TableKeywords
from .options.rotor import RotorSettings
from .options.signatures import takes
from .planning.rotor import nominal_corrections
from .planning.rotor.table import case_of, own_units, sheet_of
from .planning.rotor.unused_options import unused
from .report import formats as known
from .report.rotor.page import write_papers
from .report.staging import staged
from .results.rotor.build_result import build_result
from .results.rotor.result import RotorResult
from .tabular.text import text_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["BalancerError", "RotorResult", "rotor"]


@takes(RotorSettings)
def rotor(
    table: str | os.PathLike[str] | Iterable[Sequence[object]],
    out: str | os.PathLike[str] | None = None,
    *,
    formats: Collection[str] = known.DEFAULT_FORMATS,
    **options: Unpack[TableKeywords],
) -> RotorResult:
    """The corrections for a table of masses, bearing forces, trial runs or blades.

    >>> rows = [["mass [g]", "radius [mm]", "angle [deg]"], [20, 50, 30]]
    >>> (weight,) = rotor(rows, radius=100).counterweights
    >>> round(weight.mass_kg, 6), weight.angle_deg
    (0.01, 210.0)

    Args:
        table: The path of a CSV file or a workbook, or a list of rows with a header.
        out: A folder into which the result is exported.
        formats: What to export: any of report, json and parts.
    """
    known.check(formats)
    title, text = text_of(table)
    sheet = sheet_of(title, text, RotorSettings(), options)
    context = own_units(sheet)
    settings = RotorSettings().updated(options, context)
    case = case_of(sheet, settings)
    corrections = nominal_corrections.corrections(case, settings)
    change = sum((each.effect for each in corrections), Unbalance())
    result = build_result(
        case, settings, corrections, change, Units(settings.units or context.length)
    )
    result.warn(unused(options, settings, case, has_solids=False))
    if out is not None:
        keep = [Path(table)] if isinstance(table, str | os.PathLike) else []
        formats = {"report", "json", "parts"}.intersection(formats)
        result.warn(known.leftovers(Path(out), formats, keep))
        with staged(Path(out), keep, formats) as stage:
            write_papers(result, stage, formats)
    return result
