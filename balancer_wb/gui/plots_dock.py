"""Plots: the curves before and after, in a dock that keeps up with the document."""

from __future__ import annotations

from functools import partial
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui

from .. import api
from ..api import BalancerError, Result, RotorResult
from ..core.errors import has_library
from ..host.preferences import units_of
from ..host.types import Document, DocumentObject
from ..words import tr
from . import console
from .busy import busy, is_busy
from .qt import Qt, QtCore, QtWidgets
from .theme import plot_style
from .widgets import Message, box

_NAME = "BalancerPlots"
_previews: dict[str, Result | RotorResult] = {}  # by document, while its panel is open


def preview(document: Document, result: Result | RotorResult | None) -> None:
    """Plot a trial in place of the document's own weights; with None, no longer."""
    _previews.pop(document.Name, None)
    if result:
        _previews[document.Name] = result
    if dock := Gui.getMainWindow().findChild(QtWidgets.QDockWidget, _NAME):
        dock.withdraw(document)


def show(document: Document) -> None:
    window = Gui.getMainWindow()
    dock = window.findChild(QtWidgets.QDockWidget, _NAME)
    if dock is None:
        dock = _Dock()
        # So that the dock takes its room from the 3D view, and not from the task panel.
        window.setCorner(Qt.Corner.BottomLeftCorner, Qt.DockWidgetArea.LeftDockWidgetArea)
        window.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, dock)
        window.resizeDocks([dock], [280], Qt.Orientation.Vertical)
    dock.show()
    dock.raise_()
    dock.follow(document)


class _Dock(QtWidgets.QDockWidget):
    def __init__(self) -> None:
        super().__init__(tr("Balancer plots"), Gui.getMainWindow(), objectName=_NAME)
        self._document: Document | None = None
        self._message, self._tabs = Message(units_of()), QtWidgets.QTabWidget()
        self._tab = 0
        self.setWidget(box("", "Plots", self._message, self._tabs))
        self._timer = QtCore.QTimer(self, singleShot=True, interval=400)
        self._timer.timeout.connect(self._refresh)
        self._watcher = _Watcher(self)
        App.addDocumentObserver(self._watcher)

    def follow(self, document: Document) -> None:
        self._document = document
        self._refresh(echo=True)

    def showEvent(self, event: object) -> None:
        self._timer.start()

    def withdraw(self, document: Document, closed: bool = False) -> None:
        """The curves go at once, and new ones come when the document is at rest."""
        if document is self._document:
            self._document = None if closed else document
            self._clear()
            self._timer.start()

    def _clear(self) -> None:
        self._tab = self._tabs.currentIndex() if self._tabs.count() else self._tab
        while self._tabs.count():
            self._tabs.widget(0).deleteLater()
            self._tabs.removeTab(0)

    def _refresh(self, echo: bool = False) -> None:
        self._timer.stop()
        if self._document is None:
            self._message.note(tr("The document is closed. Choose Plots again for another."))
        elif is_busy() or self._document.Recomputing:
            self._timer.start()
        elif not has_library("matplotlib"):
            self._message.error(tr("Install matplotlib in FreeCAD's Python for the plots."))
        elif self.isVisible():
            self._clear()
            try:
                with busy():
                    document = self._document
                    measure = partial(console.call, "measure") if echo else api.measure
                    self._draw(_previews.get(document.Name) or measure(document))
            except BalancerError as error:
                self._message.error(error)

    def _draw(self, result: Result | RotorResult) -> None:
        from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg

        self._message.warn(result.warnings[:1])
        rpm = result.motion.rpm if isinstance(result, Result) else result.rpm
        self.setWindowTitle(tr("Balancer plots: {} at {:g} rpm", result.title, rpm))
        with plot_style(self._message):
            for title, figure in _figures(result).items():
                canvas = FigureCanvasQTAgg(figure)
                canvas.setMinimumSize(400, 170)
                self._tabs.addTab(canvas, title)
        self._tabs.setCurrentIndex(self._tab)


def _figures(result: Result | RotorResult) -> dict[str, Any]:
    from ..report.linkage import charts, plots
    from ..report.rotor.plots import figures

    if isinstance(result, RotorResult):
        return figures(result)
    columns = min(len(result.joints), 4)
    return dict(plots.figures(result, result.after or result.before, columns)) | charts.figures(
        result
    )


class _Watcher:
    def __init__(self, dock: _Dock) -> None:
        self._dock = dock

    def slotChangedObject(self, obj: DocumentObject, name: str = "") -> None:
        if name != "Visibility":
            self._dock.withdraw(obj.Document)

    def slotRecomputedDocument(self, document: Document) -> None:
        self._dock.withdraw(document)

    def slotDeletedDocument(self, document: Document) -> None:
        self._dock.withdraw(document, closed=True)

    slotDeletedObject = slotChangedObject
