"""Put flat links into layers so that no link meets another, or a pin or a guide, as it moves."""

from itertools import combinations
from random import Random
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .chains import Path
from .specimen import GROUND

BACK, FRONT = -1, 1
_MARGIN = 2.5  # for what lies between the circles, and between the steps


class Cover(NamedTuple):
    """Circles that cover a part. The centres have a row for each step."""

    centres: Path
    radii: NDArray[np.float64]

    def meets(self, other: "Cover") -> bool:
        distances = abs(self.centres[:, :, None] - other.centres[:, None, :]).min(axis=0)
        return bool((distances < self.radii[:, None] + other.radii + _MARGIN).any())


class Column(NamedTuple):
    """A pin or a guide, which crosses the layers between its links."""

    links: list[str]
    cover: Cover


class Stack(NamedTuple):
    layers: dict[str, list[int]]  # two for twin plates
    sides: dict[str, list[int]]  # from which the frame can reach each of its columns
    roomy: set[str]  # the columns with free layers beyond both ends


def cover(strokes: list[tuple[Path, Path, float]]) -> Cover:
    """Of lines with round ends, each given by its ends and its radius."""
    centres, radii = [], []
    for start, end, radius in strokes:
        for share in np.linspace(0, 1, 1 + int(np.ceil(abs(end[0] - start[0]) / radius))):
            centres.append(start + share * (end - start))
            radii.append(radius)
    return Cover(np.array(centres).T, np.array(radii))


def stacked(
    random: Random, covers: dict[str, Cover], columns: dict[str, Column], twin: str | None
) -> Stack | None:
    """The tightest of some random stacks that are clear, if any is."""
    clashes = [(a, b) for a, b in combinations(covers, 2) if covers[a].meets(covers[b])]
    crossers = {
        name: [k for k in covers if k not in column.links and covers[k].meets(column.cover)]
        for name, column in columns.items()
    }
    found = []
    for _ in range(600):
        layers = {link: [random.randrange(min(len(covers), 4))] for link in covers}
        if twin:
            joined = [
                k for column in columns.values() if twin in column.links for k in column.links
            ]
            held = [layers[link][0] for link in joined if link not in (twin, GROUND)]
            layers[twin] = [min(held) - 1, max(held) + 1]
        used = sorted({layer for own in layers.values() for layer in own})
        layers = {link: [used.index(layer) for layer in own] for link, own in layers.items()}
        if any(set(layers[a]) & set(layers[b]) for a, b in clashes):
            continue
        if stack := _cleared(layers, columns, crossers):
            found.append(stack)
        if len(found) == 6:
            break
    return min(found, key=lambda stack: _looseness(stack, columns), default=None)


def _range(layers: dict[str, list[int]], column: Column) -> tuple[int, int]:
    own = [layer for link in column.links if link != GROUND for layer in layers[link]]
    return min(own), max(own)


def _cleared(
    layers: dict[str, list[int]], columns: dict[str, Column], crossers: dict[str, list[str]]
) -> Stack | None:
    stack = Stack(layers, {}, set())
    for name, column in columns.items():
        low, high = _range(layers, column)
        taken = [layer for link in crossers[name] for layer in layers[link]]
        if any(low <= layer <= high for layer in taken):
            return None
        if low - 1 not in taken and high + 1 not in taken:
            stack.roomy.add(name)
        if GROUND in column.links:
            stack.sides[name] = [s for s in (BACK, FRONT) if all(s * (t - low) < 0 for t in taken)]
            if not stack.sides[name]:
                return None
    return stack if BACK in stack.sides["O"] else None


def _looseness(stack: Stack, columns: dict[str, Column]) -> int:
    """Designers avoid long pins, and a second wall."""
    spans = (_range(stack.layers, column) for column in columns.values())
    return sum(high - low for low, high in spans) + 2 * sum(
        BACK not in sides for sides in stack.sides.values()
    )
