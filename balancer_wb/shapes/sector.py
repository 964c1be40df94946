"""A sector of a circle about the pivot. It reaches least far for its mass-radius."""

from __future__ import annotations

import cmath

from ..common.messages import translatable
from .shape import Dimensions, WeightShape


class Sector(WeightShape):
    name, title = "sector", translatable("sector")
    options, widest_opening = ("opening",), 270

    def corners(self, size: Dimensions) -> list[complex]:
        return [cmath.rect(radius, -size.opening / 2) for radius in (size.own_hub, size.radius)]


SECTOR = Sector()
