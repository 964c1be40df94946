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
from ..host.model import Model
from ..host.parts import Part
from . import tables
from .result import Result

_HEADLINES = ("Shaking force, peak", "Shaking moment, peak", "Input torque, peak", "Moving mass")
_TRENDS = {-1: "gain", 0: "same", 1: "cost"}


def render(result: Result, after: Loads, model: Model, weights: Sequence[Part]) -> str:
    changes = list(tables.changes(result, after))
    bearings = [change for change in changes if change.name.startswith("Bearing")]
    worst = tables.Change(
        "Largest bearing force",
        "N",
        max(change.before for change in bearings),
        max(change.after for change in bearings),
    )
    headlines = [change for change in changes if change.name in _HEADLINES]
    drawing, *curves = _figures(result, after, model, weights)
    style = Path(__file__).with_name("page.css").read_text(encoding="utf-8")
    title = escape(f"Force balance of {result.title}")
    body = [
        f"<h1>{title}</h1>",
        f"<p class=lead>At {result.motion.rpm:g} rpm. The figures after balancing are measured on "
        "the inserted solids.</p>",
        _list("Warnings", result.warnings, "warnings"),
        f"<div class=cards>{''.join(map(_card, [*headlines, worst]))}</div>",
        drawing,
        _table(tables.changes_table(result, after), [_TRENDS[c.trend] for c in changes]),
        _weights(result),
        *curves,
        _table(tables.links_table(result)),
        _table(tables.parts_table(result)),
        "<p class=note>Centres are in the model's coordinates. Inertias are about the centre, "
        "normal to the plane. Links are listed without their weights.</p>",
        _table(tables.joints_table(result)),
        _list("Assumptions", result.assumptions, "assumptions"),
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


def _figures(result: Result, after: Loads, model: Model, weights: Sequence[Part]) -> list[str]:
    if importlib.util.find_spec("matplotlib") is None:
        return ["<p class=note>Install matplotlib in FreeCAD's Python for drawing and curves.</p>"]
    from . import drawing, plots

    figures = {
        "The linkage with its weights": drawing.linkage_figure(model, weights),
        "Shaking force": plots.force_figure(result, after),
        "Shaking moment and input torque": plots.moment_figure(result, after),
        "Bearing forces": plots.bearing_figure(result, after),
    }
    sections = []
    for title, figure in figures.items():
        svg = io.BytesIO()
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph")  # the tables show a label in any script
            figure.savefig(svg, format="svg", dpi=170, metadata={"Date": None})
        data = base64.b64encode(svg.getvalue()).decode()
        sections.append(
            f'<h2>{title}</h2><img alt="{title}" src="data:image/svg+xml;base64,{data}">'
        )
    return sections


def _weights(result: Result) -> str:
    if not result.counterweights:
        return ""
    return _table(tables.weights_table(result)) + (
        "<p class=note>Each disc's rim passes through its pivot. The angle is that of its centre "
        "of mass, counter-clockwise from the line to the link's second pin. Cut it to the solid "
        "in the STEP file, which has any cut-outs.</p>"
    )


def _card(change: tables.Change) -> str:
    after = "0" if change.text == "gone" else tables.number(change.after)
    return (
        f"<div class='card {_TRENDS[change.trend]}'>{change.name}<b>{change.text}</b>"
        f"{tables.number(change.before)} → {after} {change.unit}</div>"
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
    return f"<h2>{table.title}</h2><table>{row(table.header, 'th')}{''.join(rows)}</table>"


def _list(title: str, items: Sequence[str], kind: str) -> str:
    listed = "".join(f"<li>{escape(item)}</li>" for item in items)
    return f"<section class={kind}><h2>{title}</h2><ul>{listed}</ul></section>" if items else ""
