"""The panel's section for loads besides the links' own inertia."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ..api import BalancerError
from ..common.messages import tr
from ..common.units import Kind, Units
from ..host.types import Document
from ..options.linkage import AMOUNTS, Loading
from ..options.values import Context
from . import selection
from .edits import Edits
from .linkage_box import LinkageBox
from .option_fields import OptionFields
from .qt import QtWidgets
from .section import box
from .widgets import ChoiceField, button, with_unit

_KINDS = {"point_masses": Kind.MASS, "forces": Kind.FORCE, "torques": Kind.MOMENT}
_SI = {"point_masses": "kg", "forces": "N", "torques": "N m"}


class LoadsBox:
    def __init__(
        self,
        document: Document,
        units: Units,
        edits: Edits,
        linkage: LinkageBox,
        fields: OptionFields,
    ) -> None:
        self._document, self._units = document, units
        self._edits, self._linkage = edits, linkage
        downs = {
            f"{sign}{axis}": tr("Gravity along {}", sign + axis.upper())
            for sign in "-+"
            for axis in "zyx"
        }
        self._gravity = fields.use(
            "gravity",
            ChoiceField("gravity", fields.tip("gravity"), {"none": tr("No gravity")} | downs),
        )
        kinds = {"point_masses": tr("Point mass"), "forces": tr("Force"), "torques": tr("Torque")}
        self._kind = ChoiceField("load_kind", tr("What to add to the selected part"), kinds)
        self._kind.edited.connect(lambda *_: self._prompt())
        self._amount = QtWidgets.QLineEdit(objectName="load_amount")
        self._amount.returnPressed.connect(self.take_amount)
        self._list = QtWidgets.QListWidget(objectName="loads", maximumHeight=70)
        self._rows: list[tuple[str, int]] = []
        tip = tr("At the point that is picked on a part, else at its centre")
        self._remove_button = button(
            "remove_load", tr("Remove"), tr("Remove the selected load"), self._edit(self._remove)
        )
        self.widget = box(
            tr("Gravity and working loads"),
            "Plots",
            [self._gravity, fields["motor_apart"]],
            fields.row("acceleration"),
            [self._kind, self._amount, button("add_load", tr("Add"), tip, self._edit(self._add))],
            [self._list, self._remove_button],
        )
        self._prompt()
        self.display()

    def display(self) -> None:
        edits = self._edits
        read = partial(Loading.declared()["gravity"].read, context=Context())
        named = (self._gravity.itemData(row) for row in range(self._gravity.count()))
        self._gravity.display(next((n for n in named if read(n) == read(edits["gravity"])), None))
        self._list.clear()
        self._rows = [(name, count) for name in _KINDS for count in range(len(edits[name]))]
        for name, count in self._rows:
            label, amount, *_ = edits[name][count]
            self._list.addItem(
                f"{label}: {amount if isinstance(amount, str) else f'{amount} {_SI[name]}'}"
            )
        for widget in (self._list, self._remove_button):
            widget.setHidden(not self._rows)

    def take_amount(self) -> bool:
        """Add a load that is typed but not yet added. False if it is refused."""
        return not self._amount.text().strip() or self._linkage.edit(self._add)

    def _prompt(self) -> None:
        symbol = self._units.symbol(_KINDS[self._kind.currentData()])
        is_force = self._kind.currentData() == "forces"
        self._amount.setPlaceholderText(f"x; y; z [{symbol}]" if is_force else f"[{symbol}]")

    def _edit(self, change: Callable[[], None]) -> Callable[[], object]:
        return partial(self._linkage.edit, change)

    def _add(self) -> None:
        name, label = self._kind.currentData(), self._linkage.labels()[0]
        symbol, text = self._units.symbol(_KINDS[name]), self._amount.text()
        parts = text.split(";" if ";" in text else ",") if name == "forces" else [text]
        amount = "; ".join(with_unit(part, symbol) for part in parts)
        AMOUNTS[name](amount)  # which refuses a bad one
        points = (pick.point for pick in selection.picks(self._document) if pick.point)
        at = [] if name == "torques" else [next(points, None)]
        self._edits[name] = [*self._edits[name], (label, amount, *at)]
        self._amount.setText("")  # unlike clear, this cannot be undone
        self.display()

    def _remove(self) -> None:
        if self._list.currentRow() < 0:
            raise BalancerError.because("nothing-selected", "First select a load in the list.")
        name, count = self._rows[self._list.currentRow()]
        self._edits[name] = [e for n, e in enumerate(self._edits[name]) if n != count]
        self.display()
