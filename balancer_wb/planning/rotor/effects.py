"""How large a rotor's unbalance is, and what further material would do to it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from ...common.messages import tr
from ...core.rotor.unbalance import Unbalance
from ...host.cards import Density
from ...host.geometry.measure import combined
from ...host.geometry.plane import MM
from ...host.parts import Part
from ...host.rotor.axis import Axis
from ...host.solids.effects import Lump, Moving

_BALANCED = 1e-6  # of the radius of gyration: finer than the finest grade at any real speed


class RotorMass:
    """The mass and unbalance of all parts that turn, in SI."""

    def __init__(self, densities: Mapping[Part, Density], axis: Axis) -> None:
        lumps = [Lump(part, part.volume, density.value) for part, density in densities.items()]
        body = combined([each.volume for each in lumps], [each.density for each in lumps])
        self._axis, self._gyration = axis, math.sqrt(body.inertia.trace() / 2 / body.size) * MM
        self.mass, self.centre = body.size * MM**3, float(axis.local(body.centre)[2]) * MM
        self.unbalance = self.size_of(lumps)
        self.doubt = self.mass * body.doubt * MM  # the uncertainty due to spline faces
        self.noise = max(_BALANCED * self.mass * self._gyration, self.doubt)

    @property
    def is_balanced(self) -> bool:
        return self.unbalance < self.noise

    def size_of(self, lumps: Sequence[Lump]) -> float:
        """The size of their unbalance: static, or the couple over the radius of gyration."""
        total = sum((self._axis.unbalance(*each[1:]) for each in lumps), Unbalance())
        return max(abs(total.static), abs(total.couple(self.centre)) / self._gyration)


def turning_parts(densities: Mapping[Part, Density], axis: Axis) -> Moving:
    rotor = RotorMass(densities, axis)

    def effect(lumps: Sequence[Lump]) -> float:
        size = rotor.size_of(lumps)
        return size / max(rotor.unbalance, rotor.noise) if size > rotor.noise else 0.0

    return Moving([list(densities)], densities, effect, tr("the unbalance"), rotor.is_balanced)
