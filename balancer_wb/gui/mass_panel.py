"""Mass properties of whatever is selected."""

from __future__ import annotations

from ..api import BalancerError
from ..common.errors import MissingMaterialError
from ..common.messages import joined, shown, tr
from ..host.types import Document
from ..report.linkage import tables
from ..report.table import Table
from . import console, selection
from .busy import busy
from .overlay import Markers
from .panel import Panel
from .qt import QtCore, QtWidgets
from .section import box
from .widgets import MaterialField, NotesView, TableView, button


class MassPanel(Panel):
    follows_selection = True

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._parts: list[tuple[object, str]] = []
        self._options: dict[str, object] = {}
        self._table: Table | None = None
        self._markers = Markers(document)
        self._view = TableView("figures")
        self._view.setHeaderHidden(True)
        self._notes = NotesView()
        tip = tr("Press, then pick a round face, a circle, a straight edge or a datum line")
        self._axis = button("axis", tr("Pick an axis"), tip, self._toggle_axis)
        self._axis.setCheckable(True)
        self._copy = button(
            "copy", tr("Copy"), tr("Copy the table, for a spreadsheet"), self._to_clipboard
        )
        self._default = MaterialField(
            "density", self.units, tr("Assume for parts without a material")
        )
        self._default.edited.connect(self._assume)
        self._default.hide()
        rows = self.message, self._default, [self._axis, self._copy], self._view, self._notes
        self.form = box(tr("Mass properties"), "MassProperties", *rows)

    def refresh(self) -> None:
        picked = selection.arguments(self.document)
        if self._axis.isChecked():
            if not picked:
                return
            self._options["axis"] = picked[-1]
            self._axis.setChecked(False)
        elif "axis" not in self._options or picked != [self._options["axis"]]:
            self._parts = picked
        self._withdraw()
        if not self._parts:
            self.message.note(tr("Select parts in the tree or the 3D view."))
            return
        try:
            with busy():
                weighing = console.call("mass_properties", self._parts, **self._options)
        except BalancerError as error:
            self.message.error(error)
            if isinstance(error, MissingMaterialError):
                self._default.show()
            else:
                self._options.pop("axis", None)
            return
        self._table = tables.weighing_table(weighing, self.units)
        self._view.display(self._table)
        self._copy.setEnabled(True)
        self._notes.setText(shown(joined(weighing.assumptions, "\n"), self.units, flags=False))
        self.message.warn(weighing.warnings)
        self._markers.highlight(tuple(weighing.centre_mm))

    def tidy(self) -> None:
        self._markers.remove()

    def _withdraw(self) -> None:
        self._table = None
        self._view.hide()
        self._notes.clear()
        self._copy.setEnabled(False)
        self._markers.remove()

    def _toggle_axis(self) -> None:
        self._options.pop("axis", None)
        if self._axis.isChecked():
            selection.select([])
            self.message.note(self._axis.toolTip())
        else:
            self.refresh_soon()

    def _assume(self, material: str) -> None:
        self._options["density"] = material or None
        self.refresh_soon()

    def _to_clipboard(self) -> None:
        if self._table:
            point = str(QtCore.QLocale.system().decimalPoint())  # as the spreadsheet expects
            QtWidgets.QApplication.clipboard().setText(self._table.for_clipboard(point))
