"""The panel's section for the weights, and the figures before and after."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeVar

from ..api import Result
from ..core.units import Kind, Units
from ..host.plane import MM
from ..report import tables
from ..report.result import WeightResult
from ..words import tr
from .corrections import Corrections
from .qt import Qt, QtWidgets
from .widgets import MaterialField, QuantityField, TableView, box

_Value = TypeVar("_Value")
_STEPS = {"mm": 1, "cm": 0.1, "m": 0.001, "in": 1 / 16, "ft": 1 / 192}


class WeightsBox:
    def __init__(self, units: Units, corrections: Corrections, changed: Callable[[], None]) -> None:
        self._units, self._corrections, self._changed = units, corrections, changed
        self._weights: list[WeightResult] = []
        self._which = QtWidgets.QComboBox(objectName="which", toolTip=tr("The weight to edit"))
        self._which.setSizeAdjustPolicy(
            QtWidgets.QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self._which.activated.connect(lambda *_: self._fill_fields())
        self._thickness = QuantityField("thickness", Kind.LENGTH, units, _STEPS[units.length])
        self._thickness.setToolTip(tr("The thickness of the disc"))
        self._thickness.edited.connect(partial(self._set, "thickness"))
        self._material = MaterialField("weight_material", units, tr("A material or a density"))
        self._material.edited.connect(partial(self._set, "weight_material"))
        self._side = QtWidgets.QComboBox(objectName="side", toolTip=tr("Where it sits on its link"))
        for text, side in (
            (tr("Best side"), "automatic"),
            (tr("Top face"), "top"),
            (tr("Bottom face"), "bottom"),
            (tr("Link's level"), "level"),
        ):
            self._side.addItem(text, side)
        self._side.activated.connect(lambda *_: self._set("side", self._side.currentData()))
        self._sizes = QtWidgets.QLabel(objectName="sizes", wordWrap=True)
        self._sizes.setTextFormat(Qt.TextFormat.PlainText)
        self._figures = TableView("figures")
        self.widget = box(
            tr("Counterweights"),
            "Counterweight",
            [self._which, self._material],
            [tr("Thickness"), self._thickness, self._side],
            self._sizes,
            self._figures,
        )
        self.widget.setEnabled(False)

    def display(self, result: Result) -> None:
        self._weights, units = result.counterweights, self._units
        chosen = self._which.currentData()
        self._which.clear()
        self._which.addItem(tr("All weights"), "")
        for weight in self._weights:
            self._which.addItem(weight.link, weight.link)
        self._which.setCurrentIndex(max(0, self._which.findData(chosen)))
        self._fill_fields()
        sizes = (
            f"{w.link}: Ø {units.text(w.diameter_mm * MM, Kind.LENGTH)}, "
            f"{units.text(w.mass_kg, Kind.MASS)}, {tables.seat_text(w)}"
            for w in self._weights
        )
        self._sizes.setText("\n".join(sizes))
        changes = tables.headlines(result, result.after or result.before)
        shown = [replace(change, after=0.0) if change.is_gone else change for change in changes]
        table = tables.changes_table(shown, units)
        self._figures.display(replace(table, header=[tr("Peaks"), *table.header[1:]]))
        self.set_current(True)
        self.widget.setEnabled(True)

    def set_current(self, current: bool) -> None:
        """Grey the figures while new ones are on their way."""
        self._sizes.setEnabled(current)
        self._figures.setEnabled(current)

    def withdraw(self) -> None:
        self._sizes.clear()
        self._figures.clear()
        self._figures.hide()

    def _chosen(self) -> list[WeightResult]:
        return [w for w in self._weights if self._which.currentData() in (w.link, "")]

    def _fill_fields(self) -> None:
        def common(value: Callable[[WeightResult], _Value]) -> _Value | None:
            values = {value(weight) for weight in self._chosen()}
            return values.pop() if len(values) == 1 else None

        def material(weight: WeightResult) -> str:
            density = self._units.text(weight.density_kg_m3, Kind.DENSITY)
            return density if weight.material == "custom" else tr(weight.material)

        self._thickness.display(common(lambda weight: weight.thickness_mm * MM))
        self._material.display(common(material) or "")
        self._side.setCurrentIndex(self._side.findData(common(lambda weight: weight.side)))

    def _set(self, name: str, value: str) -> None:
        self._corrections[name] = self._corrections[name] | {w.link: value for w in self._chosen()}
        self._changed()
