"""Balance linkage: show what is found, take corrections, and preview the weights."""

from __future__ import annotations

from contextlib import suppress

import FreeCADGui as Gui

from .. import api
from ..api import BalancerError
from ..core.errors import MissingMaterialError, quoted
from ..host.picking import Pick
from ..host.types import Document
from ..report.findings import FoundJoint
from ..words import tr
from . import console, selection
from .busy import CancelledError, busy
from .corrections import Corrections
from .linkage_box import LinkageBox
from .overlay import Markers
from .panel import Panel
from .qt import Qt, QtWidgets
from .weights_box import WeightsBox
from .widgets import box, without_flags


class BalancePanel(Panel):
    """With `adding`, the selected links get weights, besides those that have them."""

    has_ok = True

    def __init__(self, document: Document, adding: bool = False) -> None:
        super().__init__(document)
        self._adding, self._is_started = adding, False
        self._at_fault: list[Pick] = []  # highlighted for an error, until it is mended
        self._was_modified = Gui.getDocument(document.Name).Modified
        self._preview, self._markers = api.Preview(document), Markers(document)
        self._corrections = corrections = Corrections()
        self._linkage = LinkageBox(document, self.units, corrections, self.message, self._changed)
        self._linkage.tree.joint_chosen.connect(self._mark_joint)
        self._weights = WeightsBox(self.units, corrections, self._changed)
        self._assumptions = QtWidgets.QLabel(objectName="assumptions", wordWrap=True)
        self._assumptions.setTextFormat(Qt.TextFormat.PlainText)
        self._assumptions.setMinimumWidth(100)
        assumptions = box(tr("Assumptions"), "MassProperties", self._assumptions)
        self.form = [self._linkage.widget, self._weights.widget, assumptions]
        self.follows_selection = adding

    def refresh(self) -> None:
        try:
            with busy():
                if not self._is_started:
                    self._corrections.start_from(api.stored_options(self.document))
                    self._is_started = True
                if self._adding and not self._add_weight():
                    return
                result = self._preview.show(**self._corrections.options)
        except BalancerError as error:
            self.refuse(error)
            return
        self.message.warn(result.warnings)
        if self._at_fault and self._at_fault == selection.picks(self.document):
            selection.select([])
        self._linkage.display(result._findings, result.motion.linkage.driver)
        self._linkage.speed.display(result.motion.rpm)
        self._weights.display(result)
        self._assumptions.setText(without_flags("\n".join(f"• {a}" for a in result.assumptions)))
        self._markers.display(result._scene, step=None, balanced=True)

    def accept(self) -> bool:
        if focused := QtWidgets.QApplication.focusWidget():
            focused.clearFocus()  # which takes in what is still being typed
        if self._adding:
            self.refresh()
            if self._adding:
                return False
        try:
            with busy():
                self._preview.discard()
                console.call("balance", self.document, **self._corrections.options)
        except BalancerError as error:
            self.refuse(error)
            return False
        self._was_modified = True
        self.close()
        return True

    def tidy(self) -> None:
        self._markers.remove()
        self._preview.discard()
        if not self._was_modified and not self.document.UndoCount:
            with suppress(AttributeError, NameError):  # read-only in FreeCAD 0.20
                Gui.getDocument(self.document.Name).Modified = False

    def _changed(self) -> None:
        self._weights.set_current(False)
        self.refresh_soon()

    def _add_weight(self) -> bool:
        """False until a link is selected."""
        findings = api.findings(self.document, **self._corrections.options)
        labels = findings.picked(selection.picks(self.document))
        if not labels:
            self._linkage.display(findings, None)
            self.message.note(tr("Select the link that gets a weight, here or in the 3D view."))
            return False
        carriers = [*api.carriers(self.document), *labels]
        self._corrections["weights_on"] = list(dict.fromkeys(carriers))
        self._adding = self.follows_selection = False
        return True

    def refuse(self, error: BalancerError) -> None:
        self._weights.withdraw()
        self._assumptions.clear()
        self._markers.remove()
        self.message.error(error)
        if isinstance(error, CancelledError):
            return
        try:
            with busy():
                findings = api.findings(self.document, **self._corrections.options)
        except BalancerError:
            return  # the message says why there is nothing to list
        at_fault = [part for name in error.parts for part in findings.named(name)]
        self._linkage.display(findings, None)
        if at_fault:
            self._linkage.tree.mark(at_fault)
            self._at_fault = selection.picks(self.document)
        if isinstance(error, MissingMaterialError):
            self.message.error(
                tr(
                    "No material is known for {}. They are selected: choose their material below, "
                    "for all at once or row by row.",
                    quoted(error.parts, most=8),
                )
            )
            self._linkage.material.setFocus()

    def _mark_joint(self, joint: FoundJoint | None) -> None:
        self._markers.highlight(joint.point if joint else None)
