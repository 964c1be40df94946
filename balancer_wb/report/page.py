"""The report: one HTML page that needs no other file."""

from __future__ import annotations

import base64
import importlib.util
import io
import warnings
from collections.abc import Sequence
from html import escape
from pathlib import Path

from .. import __version__
from ..core.loads import Loads
from ..core.units import Units
from ..words import tr
from . import tables
from .insight_tables import insight_tables
from .result import Result

_TRENDS = {-1: "gain", 0: "same", 1: "cost"}


def render(result: Result, after: Loads) -> str:
    units, changes = result.units, tables.changes(result, after)
    drawing, *curves = _figures(result, after)
    style = Path(__file__).with_name("page.css").read_text(encoding="utf-8")
    title = escape(tr("Balance of {}", result.title))
    lead = tr(
        "Peak loads at {:g} rpm. The figures after balancing are measured on the inserted solids.",
        result.motion.rpm,
    )
    cards = "".join(_card(change, units) for change in tables.headlines(result, after))
    body = [
        f"<h1>{title}</h1><p class=lead>{escape(lead)}</p>",
        _list(tr("Warnings"), result.warnings, "warnings"),
        f"<div class=cards>{cards}</div>",
        drawing,
        _table(tables.changes_table(changes, units), [_TRENDS[c.trend] for c in changes]),
        *map(_table, tables.piece_tables(result)),
        *curves,
        *map(_table, insight_tables(result)),
        _table(tables.links_table(result)),
        _table(tables.parts_table(result)),
        _note(
            tr(
                "Centres are in the model's coordinates. Inertias are about the centre, normal to "
                "the plane. Links are listed without their weights."
            )
        ),
        _table(tables.joints_table(result)),
        _list(tr("Assumptions"), result.assumptions, "assumptions"),
        f"<footer>Balancer {__version__}</footer>",
    ]
    return "\n".join(
        [
            '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f"<title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body>",
            *body,
            "</body>\n</html>\n",
        ]
    )


def _figures(result: Result, after: Loads) -> list[str]:
    if importlib.util.find_spec("matplotlib") is None:
        return [_note(tr("Install matplotlib in FreeCAD's Python for the drawing and the curves."))]
    from . import charts, drawing, plots

    figures = {
        tr("The linkage with its weights"): drawing.linkage_figure(result._scene, result.units),
        **plots.figures(result, after),
        **charts.figures(result),
    }
    sections = []
    for title, figure in figures.items():
        svg = io.BytesIO()
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph")  # the tables show a label in any script
            figure.savefig(svg, format="svg", dpi=170, metadata={"Date": None})
        title = escape(title)
        data = base64.b64encode(svg.getvalue()).decode()
        sections.append(
            f'<h2>{title}</h2><img alt="{title}" src="data:image/svg+xml;base64,{data}">'
        )
    return sections


def _note(text: str) -> str:
    return f"<p class=note>{escape(text)}</p>"


def _card(change: tables.Change, units: Units) -> str:
    after = units.text(0 if change.is_gone else change.after, change.kind)
    return (
        f"<div class='card {_TRENDS[change.trend]}'>{change.name}<b>{change.text}</b>"
        f"{units.number(change.before, change.kind)} → {after}</div>"
    )


def _table(table: tables.Table, trends: Sequence[str] = ()) -> str:
    def row(cells: Sequence[str], tag: str, trend: str = "") -> str:
        marked = (
            f"<{tag}{' class=words' * (column < table.words)}>{escape(cell)}</{tag}>"
            for column, cell in enumerate(cells)
        )
        return f"<tr class='{trend}'>{''.join(marked)}</tr>"

    classes = trends or [""] * len(table.rows)
    rows = (row(cells, "td", trend) for cells, trend in zip(table.rows, classes, strict=True))
    title, note = escape(table.title), _note(table.note) if table.note else ""
    return f"<h2>{title}</h2><table>{row(table.header, 'th')}{''.join(rows)}</table>{note}"


def _list(title: str, items: Sequence[str], kind: str) -> str:
    listed = "".join(f"<li>{escape(item)}</li>" for item in items)
    return f"<section class={kind}><h2>{title}</h2><ul>{listed}</ul></section>" if items else ""
