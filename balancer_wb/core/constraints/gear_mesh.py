"""Two gear wheels in mesh."""

from __future__ import annotations

from collections.abc import Callable

from ..arrays import Reals, Vectors
from .constraint import Pair
from .coupling import Coupling


class GearMesh(Coupling):
    """A coupling whose tangential tooth force also loads the pins of both wheels.

    Each pair names the link that carries both wheels, and then one wheel.
    """

    def pin_forces(self, reaction: Reals, pivot: Callable[[Pair], Vectors]) -> dict[Pair, Vectors]:
        # The reaction is the torque on the second wheel, whose pitch radius follows from the ratio.
        tooth = 1j * reaction * (self.ratio - 1) / (pivot(self.second) - pivot(self.first)).conj()
        return {self.first: tooth, self.second: -tooth}
