"""Mass properties of a rigid body in the plane."""

from __future__ import annotations

import cmath
from dataclasses import dataclass

from ..common.errors import BalancerError
from ..common.messages import tr


@dataclass(frozen=True)
class MassProperties:
    """Mass (kg), centre of mass (m) and inertia about that centre (kg m²).

    >>> MassProperties(1, -1) + MassProperties(1, 1)
    MassProperties(mass=2, centre=0.0, inertia=2.0)
    """

    mass: float = 0.0
    centre: complex = 0j
    inertia: float = 0.0

    def __post_init__(self) -> None:
        finite = all(cmath.isfinite(value) for value in (self.mass, self.centre, self.inertia))
        if not finite or self.mass < 0 or self.inertia < 0:
            raise BalancerError(
                tr("{} is no body. Give a finite mass and inertia, 0 or more.", self)
            )

    @property
    def first_moment(self) -> complex:
        """Mass times radius about the origin, in kg m."""
        return self.mass * self.centre

    def inertia_about(self, point: complex) -> float:
        return self.inertia + self.mass * abs(self.centre - point) ** 2

    def __add__(self, other: MassProperties) -> MassProperties:
        mass = self.mass + other.mass
        centre = (self.first_moment + other.first_moment) / mass if mass else 0j
        return MassProperties(
            mass, centre, self.inertia_about(centre) + other.inertia_about(centre)
        )
