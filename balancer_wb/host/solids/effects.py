"""A doubt is judged by what it does to the result, and not by its share of the volume."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from ...core.arrays import Reals
from ..cards import Density
from ..geometry.measure import Volume
from ..parts import Part

MATTERS = 0.01  # of the result


class Lump(NamedTuple):
    """Material that moves with a part. With a negative density, it is taken away."""

    part: Part
    volume: Volume
    density: float


@dataclass(frozen=True, eq=False)
class Moving:
    """The parts whose mass makes the result."""

    groups: Sequence[Sequence[Part]]  # each moves as one
    densities: Mapping[Part, Density]
    effect: Callable[[Sequence[Lump]], float]  # the share of the result due to these lumps
    result: str  # its name, such as "the unbalance"
    is_balanced: bool = False  # whether that result is zero

    @property
    def parts(self) -> list[Part]:
        return [part for group in self.groups for part in group]

    def share(self, part: Part, volume: Volume | None = None) -> float:
        """The share of the result that is due to the part, or to this volume of its material."""
        return self.effect([Lump(part, volume or part.volume, self.densities[part].value)])

    def most(self, part: Part, low: Reals, high: Reals, size: float) -> float:
        """The largest share that this volume of the part's material can have, within this box."""
        corners = product(*zip(low, high, strict=True))
        return max(self.share(part, speck(np.array(corner), size)) for corner in corners)


def speck(point: Reals, size: float) -> Volume:
    return Volume(size, point, np.zeros((3, 3)))


def percent(share: float) -> str:
    return (
        f"{100 * share:.2g}%"
        if share < 0.95
        else f"{100 * share:.0f}%"
        if share < 10
        else "over 1000%"
    )
