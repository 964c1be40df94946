"""A disc on an arm. It is lighter than a tangent disc, and has more inertia."""

from __future__ import annotations

import math

from ..common.messages import translatable
from .disc import disc_on_hub
from .shape import TINY, Dimensions, WeightShape


class DiscOnArm(WeightShape):
    name, title = "arm", translatable("disc on an arm")
    options = ("arm_radius", "weight_mass")

    def centre(self, size: Dimensions) -> float:
        return size.distance

    def corners(self, size: Dimensions) -> list[complex]:
        root = size.arm_root(size.radius)
        neck = size.distance - math.sqrt(size.radius**2 - root.imag**2)
        if neck > root.real + TINY * size.radius:
            return [root, complex(neck, root.imag)]
        return disc_on_hub(size.distance, size)


ARM = DiscOnArm()
