"""Set material: give the selected parts a material, a density or a weighed mass."""

from __future__ import annotations

from .. import api
from ..api import BalancerError
from ..common.errors import MissingMaterialError
from ..common.messages import joined, tr
from ..common.units import Kind
from ..host.types import Document
from . import console, selection
from .busy import busy
from .panel import Panel
from .qt import QtWidgets
from .section import box
from .widgets import MaterialField, button


class MaterialPanel(Panel):
    has_ok = True
    follows_selection = True

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._field = MaterialField("material", self.units, tr("Choose or type"))
        help_text = tr(
            "Choose a material, or type a density such as {}, or what each selected part weighs, "
            "such as {}. This comes before a part's FreeCAD material.",
            self.units.text(2700, Kind.DENSITY),
            self.units.text(0.25, Kind.MASS),
        )
        tip = tr("Remove this setting, so that the FreeCAD material counts again")
        clear = button(
            "clear", tr("Clear the setting"), tip, lambda: self.finish(lambda: self._set(None))
        )
        rows = self.message, self._field, QtWidgets.QLabel(help_text, wordWrap=True), clear
        self.form = box(tr("Set material"), "SetMaterial", *rows)

    def refresh(self) -> None:
        try:
            with busy():
                weighing = api.mass_properties(selection.arguments(self.document))
            now = joined([*weighing.assumptions, self.units.text(weighing.mass_kg, Kind.MASS)])
        except MissingMaterialError as error:
            now = tr("Without a material: {}.", ", ".join(error.parts))
        except BalancerError as error:
            now = error.message
        self.message.note(now)

    def apply(self) -> None:
        self._set(self._field.value())

    def _set(self, material: str | None) -> None:
        console.call("set_material", selection.arguments(self.document), material)
