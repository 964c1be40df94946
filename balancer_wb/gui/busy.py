"""Show the progress of long work, and let the user cancel it."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager

import FreeCADGui as Gui

from ..api import BalancerError
from ..progress import listening
from ..words import tr
from .qt import Qt, QtWidgets

PATIENCE = 1.5  # seconds before the dialog shows
_depth = 0


class CancelledError(BalancerError):
    pass


def is_busy() -> bool:
    """Timers still fire while progress is shown, and must not start further work."""
    return _depth > 0


@contextmanager
def busy() -> Iterator[None]:
    global _depth
    started, dialog = time.monotonic(), None

    def listener(task: str) -> None:
        nonlocal dialog
        if time.monotonic() - started < PATIENCE:
            return
        dialog = dialog or _dialog()
        dialog.setLabelText(task)
        QtWidgets.QApplication.processEvents()
        if dialog.wasCanceled():
            raise CancelledError(tr("Cancelled. Nothing is changed."))

    _depth += 1
    QtWidgets.QApplication.setOverrideCursor(Qt.CursorShape.BusyCursor)
    try:
        with listening(listener):
            yield
    finally:
        _depth -= 1
        QtWidgets.QApplication.restoreOverrideCursor()
        if dialog is not None:
            dialog.close()
            dialog.deleteLater()


def _dialog() -> QtWidgets.QProgressDialog:
    dialog = QtWidgets.QProgressDialog("", tr("Cancel"), 0, 0, Gui.getMainWindow())
    label = QtWidgets.QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    dialog.setLabel(label)
    dialog.setWindowTitle("Balancer")
    dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
    dialog.show()
    return dialog
