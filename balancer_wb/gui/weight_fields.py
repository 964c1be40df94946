"""Fields that edit the chosen weights, each under the name of its option."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from ..common.messages import tr
from ..common.units import Kind, Units
from ..host.geometry.plane import MM
from ..results.linkage.result import WeightResult
from ..shapes import SHAPES
from .edits import Edits
from .qt import QtWidgets
from .widgets import ChoiceField, MaterialField, QuantityField, length_field, show_row

# Setting the first takes back the others.
_RIVALS = {
    "shape": ("arm_radius", "weight_mass"),
    "arm_radius": ("weight_mass",),
    "weight_mass": ("arm_radius",),
    "bolt_holes": ("bolt_circle",),
}


class WeightFields:
    def __init__(self, units: Units, edits: Edits, changed: Callable[[], None]) -> None:
        self._units, self._edits, self._changed = units, edits, changed
        self._weights: Sequence[WeightResult] = []
        self.which = ChoiceField("which", tr("The weight to edit"), {})
        self.which.edited.connect(lambda *_: self._fill())
        sides = {
            "automatic": tr("Best side"),
            "top": tr("Top face"),
            "bottom": tr("Bottom face"),
            "both": tr("Both faces"),
            "level": tr("Link's level"),
            "shaft": tr("Link's shaft"),
        }
        bolts = {str(count): tr("{} bolt holes", count) for count in (2, 3, 4, 6, 8)}
        self._fields: dict[str, Any] = {}
        for field in (
            length_field("thickness", units, tr("The thickness of the plate")),
            MaterialField("weight_material", units, tr("A material or a density")),
            ChoiceField("side", tr("Where it sits on its link"), sides),
            ChoiceField(
                "shape",
                tr("The shape of the plate"),
                {name: tr(shape.title) for name, shape in SHAPES.items()},
            ),
            length_field("arm_radius", units, tr("From the pivot to the disc's centre")),
            QuantityField(
                "weight_mass", Kind.MASS, units, 0.01, tr("In place of the arm's radius")
            ),
            QuantityField("opening", Kind.ANGLE, units, 10, tr("The angle that it spans")),
            ChoiceField("bolt_holes", tr("Around the bore"), {"0": tr("No bolt holes")} | bolts),
            length_field("bolt_diameter", units, tr("The diameter of the bolt holes")),
            length_field("bolt_circle", units, tr("The diameter on which they lie")),
            length_field("max_thickness", units, tr("How thick the goal may make it")),
            length_field("max_radius", units, tr("How far it may reach from its pivot")),
        ):
            self._fields[field.objectName()] = field
            field.edited.connect(partial(self._set, field.objectName()))
        texts = (
            tr("Arm"),
            tr("Mass"),
            tr("Opening"),
            tr("Holes"),
            tr("Circle"),
            tr("Thickest"),
            tr("Reach"),
        )
        names = (
            "arm_radius",
            "weight_mass",
            "opening",
            "bolt_diameter",
            "bolt_circle",
            "max_thickness",
            "max_radius",
        )
        self._labels = dict(zip(names, map(QtWidgets.QLabel, texts), strict=True))
        self._fill()

    def __getitem__(self, name: str) -> Any:
        return self._fields[name]

    def labelled(self, *names: str) -> list[Any]:
        """Fields that show only where they apply."""
        return [widget for name in names for widget in (self._labels[name], self._fields[name])]

    def display(self, weights: Sequence[WeightResult]) -> None:
        self._weights = weights = [weight for weight in weights if weight.role == "counterweight"]
        chosen = self.which.currentData()
        links = {weight.link: weight.link for weight in weights}
        self.which.offer({"": tr("All weights")} | links)
        self.which.display(chosen if chosen in links else "")
        self._fill()

    def chosen(self) -> list[WeightResult]:
        return [w for w in self._weights if self.which.currentData() in (w.link, "")]

    def _fill(self) -> None:
        def on_link(weight: WeightResult) -> list[WeightResult]:
            return [other for other in self._weights if other.link == weight.link]

        def material(weight: WeightResult) -> str:
            density = self._units.text(weight.density_kg_m3, Kind.DENSITY)
            return density if weight.material == "custom" else tr(weight.material)

        readings: dict[str, Callable[[WeightResult], Any]] = {
            "thickness": lambda w: w.thickness_mm * MM,
            "weight_material": material,
            "side": lambda w: "both" if len(on_link(w)) > 1 else w.side,
            "shape": lambda w: w.shape,
            "arm_radius": lambda w: w.distance_mm * MM,
            "weight_mass": lambda w: sum(other.mass_kg for other in on_link(w)),
            "opening": lambda w: w.opening_deg,
            "bolt_holes": lambda w: str(w.bolt_holes),
            "bolt_diameter": lambda w: w.bolt_diameter_mm * MM,
            "bolt_circle": lambda w: w.bolt_circle_mm * MM,
            "max_thickness": lambda w: w.max_thickness_mm * MM or None,
            "max_radius": lambda w: w.max_radius_mm * MM or None,
        }
        chosen = self.chosen()
        for name, reading in readings.items():
            values = set(map(reading, chosen))
            self._fields[name].display(values.pop() if len(values) == 1 else None)
        for names, applies in (
            (("arm_radius", "weight_mass"), [w.shape == "arm" for w in chosen]),
            (("opening",), [w.opening_deg for w in chosen]),
            (("bolt_diameter", "bolt_circle"), [w.bolt_holes for w in chosen]),
        ):
            show_row(self.labelled(*names), bool(applies) and all(applies))

    def _set(self, name: str, value: str) -> None:
        value = value or "0"  # an empty field lifts a limit
        links, edits = [weight.link for weight in self.chosen()], self._edits
        no_bolts = ("bolt_diameter",) if (name, value) == ("bolt_holes", "0") else ()
        for rival in (*_RIVALS.get(name, ()), *no_bolts):
            edits[rival] = {k: v for k, v in edits[rival].items() if k not in links}
        edits[name] = edits[name] | dict.fromkeys(links, value)
        self._changed()
