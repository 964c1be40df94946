"""What every task panel does: open, watch its document and the selection, and tidy up."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui

from .. import api
from ..api import BalancerError
from ..host.preferences import units_of
from ..host.types import Document, DocumentObject
from . import selection
from .busy import is_busy
from .qt import Qt, QtCore, QtWidgets
from .widgets import Message

_PAUSE = 150  # ms without a further edit, before the work is done


class Panel:
    has_ok = False
    follows_selection = False
    form: Any

    def __init__(self, document: Document) -> None:
        self.document, self.units = document, units_of()
        self.message = Message(self.units)
        self._timer = QtCore.QTimer(singleShot=True, interval=_PAUSE)
        self._timer.timeout.connect(self._refresh_when_free)
        self._watcher, self._is_open = _Watcher(self), False

    def show(self) -> None:
        if Gui.Control.activeDialog():
            return
        self._is_open = True
        Gui.Control.showDialog(self)
        _widen_dock(self.message)
        App.addDocumentObserver(self._watcher)
        Gui.Selection.addObserver(self._watcher)
        self.refresh_soon()  # so that the panel shows before the work starts

    def refresh(self) -> None:
        """Do the panel's work."""

    def refresh_soon(self) -> None:
        if self._is_open:  # a field that loses its focus as the panel closes still reports an edit
            self._timer.start()

    def refuse(self, error: BalancerError) -> None:
        """Say why, and highlight the parts at fault."""
        self.message.error(error)
        if error.parts and not self.follows_selection:
            with suppress(BalancerError):
                findings = api.findings(self.document)
                selection.select(p.pick for name in error.parts for p in findings.named(name))

    def document_changed(self) -> None:
        """After any change of the model."""
        self.refresh_soon()

    def tidy(self) -> None:
        """Take back whatever the panel has put in the view."""

    def close(self) -> None:
        self._is_open = False
        App.removeDocumentObserver(self._watcher)
        Gui.Selection.removeObserver(self._watcher)
        self.tidy()
        self._timer.stop()
        Gui.Control.closeDialog()
        Gui.Control.showModelView()

    def reject(self) -> bool:
        self.close()
        return True

    def getStandardButtons(self) -> int:
        buttons = QtWidgets.QDialogButtonBox.StandardButton
        shown = buttons.Ok | buttons.Cancel if self.has_ok else buttons.Close
        return int(getattr(shown, "value", shown))

    def _refresh_when_free(self) -> None:
        if is_busy() or self.document.Recomputing:
            self.refresh_soon()
        else:
            self.refresh()


def _widen_dock(inner: QtWidgets.QWidget) -> None:
    """FreeCAD's dock starts too narrow for a table of figures."""
    dock, width = inner, 56 * inner.fontMetrics().horizontalAdvance("x")
    while dock is not None and not isinstance(dock, QtWidgets.QDockWidget):
        dock = dock.parentWidget()
    if dock is not None and dock.width() < width:
        Gui.getMainWindow().resizeDocks([dock], [width], Qt.Orientation.Horizontal)


class _Watcher:
    def __init__(self, panel: Panel) -> None:
        self._panel = panel

    def slotDeletedDocument(self, document: Document) -> None:
        if document is self._panel.document:
            self._panel.close()

    def slotRecomputedDocument(self, document: Document) -> None:
        if not is_busy() and document in self._panel.document.getDependentDocuments():
            self._panel.document_changed()

    def slotChangedObject(self, obj: DocumentObject, name: str = "") -> None:
        if name != "Visibility":
            self.slotRecomputedDocument(obj.Document)

    def addSelection(self, *_: object) -> None:
        if self._panel.follows_selection:
            self._panel.refresh_soon()

    slotUndoDocument = slotRedoDocument = slotRecomputedDocument
    slotDeletedObject = slotChangedObject
    removeSelection = clearSelection = addSelection
