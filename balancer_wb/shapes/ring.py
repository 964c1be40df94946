"""A ring about the pivot: a flywheel, a gear or an inertia disc."""

from __future__ import annotations

from ..common.messages import translatable
from .shape import Dimensions, WeightShape


class Ring(WeightShape):
    name, title = "ring", translatable("ring")

    def corners(self, size: Dimensions) -> list[complex]:
        return [complex(-size.radius)]


RING = Ring()
