"""The panel's section for the goal, its limits, and what else is to be worked out."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from ..api import Result
from ..common.messages import tr
from ..common.units import Kind, Units
from ..core.balancing.problem import Load, Metric
from ..host.geometry.plane import MM
from ..planning.linkage.optimiser import metric_name
from ..report.linkage.evaluation_tables import evaluation_tables
from .edits import Edits
from .qt import QtWidgets
from .section import box
from .trade_off import TradeOffView
from .weight_fields import WeightFields
from .widgets import (
    ChoiceField,
    QuantityField,
    Tables,
    TextField,
    entries,
    length_field,
    show_row,
    with_unit,
)


class GoalBox:
    def __init__(
        self,
        units: Units,
        edits: Edits,
        weights: WeightFields,
        changed: Callable[[], None],
    ) -> None:
        self._units, self._edits, self._changed = units, edits, changed
        goals = {
            "force": tr("No shaking force"),
            "moment": tr("No force, and the least moment"),
            "complete": tr("No force and no moment"),
            "partial": tr("No higher orders: rocker only"),
            "optimise": tr("The best within limits"),
            "none": tr("No weights on the links"),
        }
        figures = [Metric(load, is_peak) for load in Load for is_peak in (False, True)][:-1]
        names = {str(figure): metric_name(figure) for figure in figures}
        orders = {"0": tr("No pair")} | {str(n): tr("Pair for order {}", n) for n in range(1, 7)}
        self.goal = self._bound(ChoiceField("goal", tr("What the weights are to reach"), goals))
        self._minimise = ChoiceField("minimise", tr("What is made least"), names)
        self._minimise.setEditable(True)
        self._minimise.setToolTip(
            tr("What is made least. For a sum, type such as moment=1 torque_peak=0.5")
        )
        self._minimise.setInsertPolicy(QtWidgets.QComboBox.InsertPolicy.NoInsert)
        self._minimise.setCompleter(None)  # it would lengthen one name into another
        self._minimise.edited.connect(partial(self._set, "minimise"))
        self._minimise.lineEdit().editingFinished.connect(self._type_sum)
        self._figure = ChoiceField("limited", tr("The figure to limit"), names)
        self._figure.edited.connect(lambda *_: self.display_options())
        self._limit = TextField(
            "limit", tr("no limit"), tr("A ratio to the bare linkage, or a value with its unit")
        )
        self._limit.edited.connect(
            lambda text: self._put("limits", self._figure.currentData(), text)
        )
        self._trade_off = TradeOffView(self._choose_point)
        self._ratio = self._bound(
            TextField("gear_ratio", "1", tr("How much faster than its link an inertia disc turns"))
        )
        self._order = self._bound(
            ChoiceField("cancel_order", tr("Two weights on an axle of the frame"), orders)
        )
        self._fluctuation = self._bound(
            QuantityField("fluctuation", Kind.SHARE, units, 1, tr("Of the speed"))
        )
        self._stock = TextField(
            "stock", tr("any, or such as 5; 8; 10"), tr("The thicknesses of plate that there are")
        )
        self._stock.edited.connect(self._set_stock)
        self._switches = [
            self._switch("flywheel", tr("Insert it")),
            self._switch("motor_apart", tr("Motor off the frame")),
            self._switch("advice", tr("Advise on the ground")),
        ]
        self._tolerances = {
            "density": QuantityField(
                "density_tolerance", Kind.SHARE, units, 0.5, tr("Of each density")
            ),
            "dimensions": length_field("size_tolerance", units, tr("Of each dimension")),
            "angle": QuantityField(
                "angle_tolerance", Kind.ANGLE, units, 0.1, tr("Of each weight's mounting")
            ),
        }
        hints = tr("density"), tr("sizes"), tr("angle")
        for (name, field), hint in zip(self._tolerances.items(), hints, strict=True):
            field.lineEdit().setPlaceholderText(f"± {hint}")
            field.setMinimumWidth(40)
            field.edited.connect(partial(self._put, "tolerances", name))
        self._rows = {
            ("complete",): [[QtWidgets.QLabel(tr("Gear ratio")), self._ratio]],
            ("moment", "optimise"): [weights.labelled("max_thickness", "max_radius")],
            ("optimise",): [
                [QtWidgets.QLabel(tr("Least")), self._minimise],
                [QtWidgets.QLabel(tr("Limit")), self._figure, self._limit],
                [self._trade_off],
            ],
        }
        self._tables = Tables("insights")
        self.rows = [row for rows in self._rows.values() for row in rows]
        self.widget = box(
            tr("Drive, orders and making"),
            "Plots",
            [tr("Flywheel for"), self._fluctuation, self._switches[0]],
            self._switches[1:],
            [self._order, tr("Stock"), self._stock],
            [tr("Tolerances"), *self._tolerances.values()],
            self._tables,
        )
        self.display_options()

    def display_options(self) -> None:
        options = self._edits
        self.goal.display(options["goal"])
        for goals, rows in self._rows.items():
            for row in rows:
                show_row(row, options["goal"] in goals)
        goal = options["minimise"] or "moment"
        goal = goal if isinstance(goal, str | list) else [f"{n}={s:.14g}" for n, s in goal.items()]
        text = goal if isinstance(goal, str) else " ".join(goal)
        self._minimise.display(text.removesuffix("=1"))
        if self._minimise.currentIndex() < 0:
            self._minimise.setEditText(text)
        self._limit.display(options["limits"].get(self._figure.currentData(), ""))
        self._ratio.display(options["gear_ratio"])
        self._order.display(str(options["cancel_order"]))
        for switch in self._switches:
            switch.setChecked(options[switch.objectName()])
        if not isinstance(options["fluctuation"], str):
            self._fluctuation.display(options["fluctuation"] or None)
        if not any(isinstance(each, str) for each in options["stock"]):
            self._stock.display("; ".join(f"{each:.14g} mm" for each in options["stock"]))
        for name, value in options["tolerances"].items():
            if not isinstance(value, str):
                self._tolerances[name].display(value * MM if name == "dimensions" else value)

    def display(self, result: Result | None) -> None:
        self._trade_off.display(result.insights.optimum if result else None)
        self._tables.display(evaluation_tables(result, everything=False) if result else [])

    def _bound(self, field: Any) -> Any:
        field.edited.connect(partial(self._set, field.objectName()))
        return field

    def _switch(self, name: str, text: str) -> QtWidgets.QCheckBox:
        switch = QtWidgets.QCheckBox(text, objectName=name)
        switch.clicked.connect(lambda *_: self._set(name, switch.isChecked()))
        return switch

    def _type_sum(self) -> None:
        if (
            self._minimise.lineEdit().isModified()
            and self._minimise.findText(self._minimise.currentText()) < 0
        ):
            self._set("minimise", self._minimise.currentText().replace("+", " ").split())

    def _set_stock(self, text: str) -> None:
        self._set("stock", [with_unit(size, self._units.length) for size in entries(text)])

    def _choose_point(self, against: str, force: float) -> None:
        limits = {name: most for name, most in self._edits["limits"].items() if name != against}
        if not self._edits["limits"] and against != "mass":
            limits["mass"] = "1"  # as was assumed for the curve
        self._edits["limits"] = limits | {"force": f"{force:.3f}"}
        self._set("minimise", against)

    def _put(self, name: str, key: str, text: str) -> None:
        texts = self._edits[name] | {key: text}
        self._set(name, {key: value for key, value in texts.items() if value})

    def _set(self, name: str, value: Any) -> None:
        if name == "goal":
            for other in ("limits", "minimise"):
                self._edits.options.pop(other, None)
        self._edits[name] = value if value != "" else 1 if name == "gear_ratio" else 0
        self.display_options()
        self._changed()
