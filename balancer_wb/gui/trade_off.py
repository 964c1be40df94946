"""The curve of force against another figure. A click on a point asks for that design."""

from __future__ import annotations

import importlib.util
from collections.abc import Callable
from typing import Any

import numpy as np

from ..common.messages import tr
from ..results.linkage.evaluation_results import OptimumResult
from .qt import QtWidgets
from .section import pass_on_wheel
from .theme import plot_style
from .widgets import ChoiceField


class TradeOffView(QtWidgets.QWidget):
    def __init__(self, chosen: Callable[[str, float], None]) -> None:
        super().__init__(objectName="trade_off")
        self._chosen = chosen
        self._optimum: OptimumResult | None = None
        self.canvas: Any = None
        names = {
            "moment": tr("Force against moment"),
            "torque": tr("Force against torque"),
            "mass": tr("Force against mass"),
        }
        self._against = ChoiceField("against", tr("Click a point to try that design"), names)
        self._against.edited.connect(lambda *_: self.display(self._optimum))
        QtWidgets.QVBoxLayout(self).setContentsMargins(0, 0, 0, 0)
        self.layout().addWidget(self._against)

    def display(self, optimum: OptimumResult | None) -> None:
        """Without an optimum, the last curve stays: it shows which limits can be met."""
        self._optimum = optimum = optimum or self._optimum
        if optimum is None or importlib.util.find_spec("matplotlib") is None:
            return
        from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
        from matplotlib.figure import Figure

        from ..report.linkage import charts

        with plot_style(self):
            if self.canvas is None:
                self.canvas = FigureCanvasQTAgg(Figure(layout="constrained"))
                self.canvas.setFixedHeight(210)
                pass_on_wheel(self.canvas)
                self.canvas.mpl_connect("pick_event", self._pick)
                self.layout().addWidget(self.canvas)
            against = self._against.currentData()
            self.canvas.figure.clear()
            charts.trade_off(self.canvas.figure.add_subplot(), against, optimum.trade_offs[against])
            self.canvas.draw()

    def _pick(self, event: Any) -> None:
        forces = event.artist.get_xdata()[event.ind]
        nearest = forces[np.abs(forces - event.mouseevent.xdata).argmin()]
        self._chosen(self._against.currentData(), float(nearest))
