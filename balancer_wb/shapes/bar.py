"""A bar as wide as its hub, which extends a coupler. Its `radius` is its length from the pin."""

from __future__ import annotations

from ..common.messages import translatable
from .shape import Dimensions, WeightShape


class Bar(WeightShape):
    name, title = "bar", translatable("bar")
    has_round_end = False

    def corners(self, size: Dimensions) -> list[complex]:
        return [complex(0, -size.hub), complex(size.radius, -size.hub)]


BAR = Bar()
