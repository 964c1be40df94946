"""Balance quality after ISO 21940-11, and the worst unbalance that a set of blades can have."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass

from .unbalance import Unbalance

GRADES = (0.4, 1.0, 2.5, 6.3, 16.0, 40.0, 100.0, 250.0, 630.0, 1600.0, 4000.0)  # mm/s


@dataclass(frozen=True)
class Service:
    """A rotor's service conditions. With no bearings, only its static unbalance is judged."""

    mass: float
    centre: float
    bearings: Sequence[float]
    rpm: float

    def permitted(self, grade: float) -> list[float]:
        """The permissible residual unbalance in each bearing plane, in kg m."""
        whole = grade * 1e-3 * self.mass / (self.rpm * math.pi / 30)
        if not self.bearings:
            return [whole]
        levers = Unbalance.at(1, self.centre).shares(self.bearings)
        most = 0.7 if min(self.bearings) <= self.centre <= max(self.bearings) else 1.3
        return [whole * min(max(abs(lever), 0.3), most) for lever in levers]

    def residuals(self, unbalance: Unbalance) -> list[float]:
        return list(map(abs, unbalance.shares(self.bearings or [self.centre])))

    def quality(self, unbalance: Unbalance) -> float:
        """The least grade, in mm/s, that it passes in both bearings."""
        pairs = zip(self.residuals(unbalance), self.permitted(1.0), strict=True)
        return max(residual / unit for residual, unit in pairs)


def standard_grade(quality: float) -> float | None:
    """The finest standard grade that this quality passes; None beyond the coarsest.

    >>> standard_grade(3.0)
    6.3
    """
    return next((grade for grade in GRADES if quality <= grade), None)


@dataclass(frozen=True)
class Blades:
    """Evenly spaced blades on an eccentric hub. Each mass is off by up to `tolerance`, a share."""

    count: int
    mass: float
    radius: float
    tolerance: float
    eccentricity: float = 0.0

    def unbalance(self, heavy: int) -> float:
        """The unbalance with `heavy` neighbours at their heaviest, and the rest lightest."""
        masses = [
            self.mass * (1 + self.tolerance * (1 if n < heavy else -1)) for n in range(self.count)
        ]
        uneven = sum(cmath.rect(mass, math.tau * n / self.count) for n, mass in enumerate(masses))
        return abs(uneven) * self.radius + sum(masses) * self.eccentricity

    @property
    def worst(self) -> int:
        """The number of heavy blades that gives the greatest unbalance."""
        return max(
            range(self.count + 1), key=lambda heavy: round(self.unbalance(heavy) / self.mass, 12)
        )
