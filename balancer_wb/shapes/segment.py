"""A segment of a circle about the pivot, on an arm. Its mass lies near its outer radius."""

from __future__ import annotations

import cmath
import math

from ..common.messages import translatable
from .shape import TINY, Dimensions, WeightShape


class Segment(WeightShape):
    name, title = "segment", translatable("segment")
    options, widest_opening = ("opening",), 180

    def corners(self, size: Dimensions) -> list[complex]:
        tip = cmath.rect(size.radius, -size.opening / 2)
        root = size.arm_root(-tip.imag)
        if tip.real > root.real + TINY * size.radius:
            return [root, complex(tip.real, root.imag), tip]
        return [complex(tip.real, -math.sqrt(max(size.own_hub**2 - tip.real**2, 0.0))), tip]


SEGMENT = Segment()
