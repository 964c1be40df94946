"""A block between two flat rails."""

from typing import NamedTuple

import numpy as np

from .chains import Path
from .frames import Support
from .solids import Span, bar
from .stacking import Cover, cover

RAIL = 7.0  # its width


class Track(NamedTuple):
    path: Path  # of the block's centre
    way: complex
    length: float  # of the block
    height: float

    @property
    def ends(self) -> tuple[complex, complex]:
        travel = ((self.path - self.path[0]) / self.way).real
        first, last = travel.min() - self.length / 2, travel.max() + self.length / 2
        return complex(self.path[0] + first * self.way), complex(self.path[0] + last * self.way)

    def block_cover(self) -> Cover:
        half = self.way * (self.length - self.height) / 2
        return cover([(self.path - half, self.path + half, 0.71 * self.height)])

    def rail_cover(self) -> Cover:
        start, end = (np.full_like(self.path, point) for point in self.ends)
        side = 0.5j * self.way * (self.height + RAIL)
        return cover([(start + s, end + s, 0.71 * RAIL) for s in (side, -side)])

    def support(self, play: float, wall: Span, span: Span) -> Support:
        """The rails stand on a plate within `wall`, and fill `span`."""
        (start, end), side = self.ends, 0.5j * self.way * (self.height + RAIL + 2 * play)
        head = [bar(start, end, self.height + 2 * (RAIL + play), wall)]
        head += [bar(start + s, end + s, RAIL, span) for s in (side, -side)]
        return Support("guide", (start + end) / 2, 0.4 * abs(end - start), wall, head)
