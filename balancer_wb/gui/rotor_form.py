"""The fields of the rotor's panel. Each edits one option of the API."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from ..api import BalancerError, rotors
from ..common.messages import tr
from ..common.units import Kind, Units
from ..host.spreadsheets import spreadsheets
from ..host.types import Document
from . import selection
from .qt import QtWidgets
from .table_editor import TableEditor
from .widgets import (
    Banner,
    ChoiceField,
    MaterialField,
    TextField,
    button,
    entries,
    show_row,
    with_unit,
)

_SOLIDS, _TYPED, _SHEET = "", "typed", "sheet:"
_LISTS = ("planes", "bearings", "radius", "weight_mass")  # a final ; keeps their commas decimal


class RotorForm:
    """`options` holds only what differs from the study, which keeps the echoed call short."""

    def __init__(
        self, document: Document, units: Units, message: Banner, changed: Callable[[], None]
    ) -> None:
        self.document, self.units, self.message, self._changed = document, units, message, changed
        self.options: dict[str, Any] = {}
        self._stored: dict[str, Any] | None = None
        self._fields: dict[str, TextField] = {}
        self._exact: dict[tuple[str, str], str] = {}  # by option and rounded text
        self._displays: list[Callable[[], None]] = []
        self._rows: list[tuple[Callable[[], bool], list[QtWidgets.QWidget]]] = []
        self._editor = TableEditor(message)
        self._editor.edited.connect(lambda: self._set("table", self._editor.rows()))
        sources = {_SOLIDS: tr("The solids"), _TYPED: tr("A table, typed or from a file")}
        sources |= {
            _SHEET + sheet.Label: tr("Spreadsheet '{}'", sheet.Label)
            for sheet in spreadsheets(document)
        }
        self._source = ChoiceField("source", tr("Where the unbalance comes from"), sources)
        self._source.edited.connect(self._choose_source)
        self._method = ChoiceField("method", tr("How it is corrected"), _methods())
        self._method.edited.connect(self._choose_method)
        self.source_rows = [[tr("From"), self._source], *self._rotor_rows(), *self._table_rows()]
        self.correction_rows = [self._method, *self._correction_rows()]

    def start(self) -> None:
        """From the study, and again if that has changed."""
        if self._stored != (stored := rotors.stored_options(self.document)):
            self._stored = stored
            table = self._get("table")
            self._source.display(table and _SHEET + table if isinstance(table, str) else _TYPED)
            self._editor.display([] if isinstance(table, str) else table)
            self.options |= {"table": table} if isinstance(table, str) and table else {}
            for display in self._displays:
                display()
            self._arrange()

    def _get(self, name: str) -> Any:
        return self.options.get(name, (self._stored or {}).get(name, ""))

    def _shown(self, name: str) -> Any:
        """Sizes show with six digits, since few are round in every unit."""
        value = self._get(name)
        if not isinstance(value, str):
            return "" if isinstance(value, tuple) else value
        shown = []
        for exact in value.removesuffix(";").split("; "):
            size = name != "axis" and re.fullmatch(r"(-?\d+\.\d+(?:e[-+]\d+)?) (\S+)", exact)
            shown.append(f"{float(size[1]):.6g} {size[2]}" if size else exact)
            self._exact[name, shown[-1]] = exact
        return "; ".join(shown)

    def _set(self, name: str, value: object) -> None:
        self.options[name] = value
        if name in ("radius", "weight_mass") and value:
            self.options[other := "radius" if name == "weight_mass" else "weight_mass"] = ""
            self._fields[other].display("")
        self._arrange()
        self._changed()

    def _arrange(self) -> None:
        self._method.display(
            f"remove {self._get('holes') or 'automatic'}"
            if self._get("remove")
            else f"add {self._get('shape') or 'automatic'}"
        )
        for is_shown, row in self._rows:
            show_row(row, is_shown())

    def _has_table(self) -> bool:
        return bool(self._source.currentData())

    def _has_solids(self) -> bool:
        return not self._has_table() or bool(self._get("on_model"))

    def _choose_source(self, source: str) -> None:
        self._set("table", self._editor.rows() if source == _TYPED else source.removeprefix(_SHEET))

    def _choose_method(self, method: str) -> None:
        how, kind = method.split()
        self.options["remove"] = how == "remove"
        self.options |= {"weight_mass": ""} if how == "remove" or kind == "disc" else {}
        self._set("holes" if how == "remove" else "shape", kind)
        self._fields["weight_mass"].display(self._shown("weight_mass"))

    def _pick_axis(self) -> None:
        if picked := selection.arguments(self.document):
            self._fields["axis"].display(picked[-1][1].strip(".") or picked[-1][0].Label)
            self._set("axis", picked[-1])
        else:
            self.message.note(tr("Select a round face, an edge or a datum line first."))

    def _take_selection(self, name: str) -> None:
        try:
            self._set(name, rotors.labels_of(self.document, selection.picks(self.document)))
        except BalancerError as error:
            self.message.error(error)

    def _row(self, is_shown: Callable[[], bool], *cells: Any) -> list[QtWidgets.QWidget]:
        row = [QtWidgets.QLabel(cell) if isinstance(cell, str) else cell for cell in cells]
        self._rows.append((is_shown, row))
        return row

    def _field(self, name: str, hint: str, tip: str, kind: Kind | None = None) -> TextField:
        """With a kind, bare numbers are in the panel's units, or in a table's own."""

        def edited(text: str) -> None:
            if kind:
                unit = "" if self._has_table() else self.units.symbol(kind)
                sizes = [with_unit(size, unit).strip() for size in entries(text)]
                field.display("; ".join(sizes))
                # A size that was left as it stood keeps the digits that the field does not show.
                text = "; ".join(self._exact.get((name, size), size) for size in sizes)
            self._set(name, f"{text};" if text and name in _LISTS else text)

        field = self._fields[name] = TextField(name, hint, tip)
        field.setMinimumWidth(40)
        field.edited.connect(edited)
        self._displays.append(lambda: field.display(self._shown(name)))
        return field

    def _choice(self, name: str, tip: str, texts: dict[str, str]) -> ChoiceField:
        choice = ChoiceField(name, tip, texts)
        choice.edited.connect(partial(self._set, name))
        self._displays.append(lambda: choice.display(self._get(name) or next(iter(texts))))
        return choice

    def _switch(self, name: str, text: str) -> QtWidgets.QCheckBox:
        switch = QtWidgets.QCheckBox(text, objectName=name)
        switch.clicked.connect(lambda *_: self._set(name, switch.isChecked()))
        self._displays.append(lambda: switch.setChecked(bool(self._get(name))))
        return switch

    def _material(self, name: str, hint: str) -> MaterialField:
        field = MaterialField(name, self.units, hint)
        field.edited.connect(partial(self._set, name))
        self._displays.append(lambda: field.display(self._shown(name)))
        return field

    def _rotor_rows(self) -> list[Any]:
        proposed, clears = tr("proposed"), tr("With nothing selected, it is proposed again")
        axis = self._field("axis", proposed, tr("x, y, z, or the label of a datum line or a part"))
        pick = button(
            "pick_axis",
            tr("Take selected"),
            tr("A round face, an edge or a datum line"),
            self._pick_axis,
        )
        roles = [
            button(name, text, f"{tip}. {clears}", partial(self._take_selection, name))
            for name, text, tip in (
                ("parts", tr("Only these turn"), tr("The selected parts are the rotor")),
                (
                    "ground",
                    tr("These stand still"),
                    tr("The selected parts are its frame and bearings"),
                ),
            )
        ]
        return [
            [
                tr("Speed"),
                self._field("rpm", "600 rpm", tr("Of the forces")),
                tr("Grade"),
                self._field("grade", tr("such as 6.3"), tr("Of ISO 21940-11")),
            ],
            self._row(self._has_solids, tr("Axis"), axis, pick),
            self._row(self._has_solids, *roles),
            self._row(
                lambda: self._has_solids() or self._get("remove"),
                tr("Material"),
                self._material("density", tr("For parts without one")),
            ),
        ]

    def _table_rows(self) -> list[Any]:
        forces = {
            "unknown": tr("Forces of…"),
            "on-bearings": tr("Rotor on bearings"),
            "on-rotor": tr("Bearings on rotor"),
        }
        trials = {
            "unknown": tr("Trial weights…"),
            "removed": tr("Were removed"),
            "left-on": tr("Were left on"),
        }
        phases = {"same": tr("Phases run as angles"), "opposite": tr("Phases run against")}
        senses = {"ccw": tr("Counter-clockwise"), "cw": tr("Clockwise")}
        mass = self._field("rotor_mass", tr("for the grade"), tr("Of the whole rotor"))
        return [
            self._row(lambda: self._source.currentData() == _TYPED, self._editor),
            self._row(
                self._has_table,
                self._choice("forces", tr("Whose forces the table lists"), forces),
                self._choice("trial_weights", tr("After each one's run"), trials),
            ),
            self._row(
                self._has_table,
                self._choice("phases", tr("How phases are counted"), phases),
                self._field(
                    "table_units", tr("units: kg, mm"), tr("For the columns that name none")
                ),
            ),
            self._row(
                self._has_table,
                tr("Rotor's mass"),
                mass,
                self._field("service_rpm", tr("service rpm"), tr("For the grade")),
            ),
            self._row(
                self._has_table, self._switch("on_model", tr("Put the corrections on the solids"))
            ),
            self._row(
                self._has_table,
                tr("Angles run"),
                self._choice("sense", tr("On the model, and against clock positions"), senses),
            ),
            self._row(
                lambda: self._has_table() and self._has_solids(),
                tr("Table's 0° at"),
                self._field("zero", "0°", tr("Where the table's 0° lies on the model")),
            ),
        ]

    def _correction_rows(self) -> list[Any]:
        def length(name: str, tip: str) -> TextField:
            return self._field(name, tr("proposed"), tip, Kind.LENGTH)

        def removes() -> bool:
            return bool(self._get("remove"))

        positions = self._field(
            "positions", tr("any"), tr("Fixed angles: such as 6, 6@15 or 0; 90; 200. Or: holes")
        )
        mass = self._field("weight_mass", tr("free"), tr("In place of the radius"), Kind.MASS)
        return [
            [
                tr("Planes"),
                length("planes", tr("One or two positions, such as 10; 80")),
                self._switch("static", tr("Only one")),
            ],
            [tr("Bearings"), length("bearings", tr("Their two positions, such as 0; 200"))],
            [
                tr("Radius"),
                length("radius", tr("For all planes, or such as 40; 50")),
                tr("Angles"),
                positions,
            ],
            self._row(
                lambda: not removes(),
                tr("Thickness"),
                length("thickness", tr("Of the weights")),
                tr("Mass"),
                mass,
            ),
            self._row(
                lambda: not removes(), tr("Material"), self._material("weight_density", tr("steel"))
            ),
            self._row(
                removes,
                "Ø",
                length("hole_diameter", tr("Of the holes")),
                tr("Depth"),
                length("hole_depth", tr("With a diameter, the most")),
                tr("Point"),
                self._field(
                    "drill_point", tr("flat"), tr("The angle of the drill's tip, such as 118")
                ),
            ),
        ]


def _methods() -> dict[str, str]:
    return {
        "add automatic": tr("Add weights"),
        "add disc": tr("Add tangent discs"),
        "add arm": tr("Add discs on arms"),
        "add slug": tr("Add slugs on faces"),
        "remove automatic": tr("Drill holes"),
        "remove axial": tr("Drill axial holes"),
        "remove radial": tr("Drill radial holes"),
    }
