"""What the user chooses of a weight."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass
from enum import Enum

from ...common.errors import BalancerError, SizeError, require_positive
from ...common.materials import DENSITIES
from ...common.messages import tr
from ...options.weight import MOST_BOLTS, Side, WeightOptions


class Role(Enum):
    WEIGHT = "counterweight"
    EXTENSION = "extension"  # of a coupler
    GEAR = "gear"
    INERTIA_DISC = "inertia disc"
    PAIRED = "paired weight"  # cancels one order
    FLYWHEEL = "flywheel"


@dataclass(frozen=True)
class Design(WeightOptions):
    """A weight's options, with its material and what it is for."""

    label: str
    material: str = "steel"
    density: float = DENSITIES["steel"]
    hub_wall: float = 0.0
    role: Role = Role.WEIGHT
    name: str = ""  # of its object, if it has one yet
    kept: tuple[str, float] | None = None  # its seat and level, which it leaves only if it must

    def check(self) -> None:
        require_positive(self.density, tr("The density of '{}'", self.label), "kg/m³")
        widest = self.shape.widest_opening
        faults = {
            tr("an opening of {:g}°. Give 20° to {}°", self.opening, widest): (
                widest and not 20 <= self.opening <= widest
            ),
            tr("a mass of {:g kg}. Give more than zero", self.weight_mass): not 0
            <= self.weight_mass
            < math.inf,
            tr("{} bolt holes. Give 0 to {}", self.bolt_holes, MOST_BOLTS): (
                not 0 <= self.bolt_holes <= MOST_BOLTS
            ),
            tr("bolt holes, which need a face of its link. Choose another side"): (
                self.bolt_holes and self.side in (Side.LEVEL, Side.SHAFT)
            ),
        }
        for text in (text for text, is_fault in faults.items() if is_fault):
            raise SizeError(tr("'{}' has {}.", self.label, text), [self.label])

    def bolts(self, bore: float, angle: float) -> tuple[tuple[complex, ...], float, float]:
        """Their centres from `angle` on, their radius, and the hub's radius that holds them."""
        if not self.bolt_holes:
            return (), 0.0, 0.0
        radius = self.bolt_diameter / 2 or max(1.0, round(bore) / 2)
        wall = max(1.0, radius)
        apart = (radius + wall / 2) / math.sin(math.pi / max(self.bolt_holes, 2))
        circle = self.bolt_circle / 2 or math.ceil(2 * max(bore + wall + radius, apart)) / 2
        if circle < (least := max(bore + radius + wall / 2, apart - wall / 4)):
            raise BalancerError(
                tr(
                    "The bolt holes of '{}' would break into its bore or each other. Give a bolt "
                    "circle of {:.3g mm} or more.",
                    self.label,
                    math.ceil(2 * least),
                ),
                [self.label],
            )
        turns = (angle + math.tau * count / self.bolt_holes for count in range(self.bolt_holes))
        return tuple(cmath.rect(circle, turn) for turn in turns), radius, circle + radius + wall
