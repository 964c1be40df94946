"""Plots in the colours of FreeCAD's theme."""

from __future__ import annotations

from typing import Any

from .qt import QtGui, QtWidgets


def plot_style(beside: QtWidgets.QWidget) -> Any:
    """A context in which to draw."""
    import matplotlib

    beside.ensurePolished()  # a style sheet shows in the palette only then
    ink = beside.palette().color(QtGui.QPalette.ColorRole.WindowText)
    paper = "white" if ink.lightness() < 128 else "#2b2b2b"
    inked = ("text.color", "axes.labelcolor", "axes.edgecolor", "xtick.color", "ytick.color")
    style: Any = {"figure.facecolor": paper, "axes.facecolor": paper, "font.size": 8}
    return matplotlib.rc_context(style | dict.fromkeys(inked, ink.name()))
