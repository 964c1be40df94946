"""Solids as flat pictures."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from ..core.arrays import Reals, cross
from ..core.geometry.clearance import rims
from .style import GROUND

_MOST_DRAWN = 20_000  # triangles; more become pixels, as a model can have a million


@dataclass(frozen=True, eq=False)
class Painted:
    surface: Reals  # triangles
    colour: str


def view(
    axes: Any, pieces: Sequence[Painted], order: tuple[int, int, int], towards: int, title: str
) -> None:
    """Paint from the back to the front, the ground first, so that it hides nothing."""
    x, y, z = order
    for piece in sorted(
        pieces, key=lambda p: (p.colour != GROUND, np.max(towards * p.surface[..., z]))
    ):
        flat = piece.surface[..., x] + 1j * piece.surface[..., y]
        area = cross(flat[:, 1] - flat[:, 0], flat[:, 2] - flat[:, 0])
        facing = piece.surface[area > 1e-9 * np.abs(area).max()][..., order]
        if not len(facing):
            continue
        closed = facing[:, [0, 1, 2, 0], :2].reshape(-1, 2)
        codes = [Path.MOVETO, Path.LINETO, Path.LINETO, Path.CLOSEPOLY] * len(facing)
        style = {"facecolor": piece.colour, "linewidth": 0, "alpha": 0.9}
        axes.add_artist(PathPatch(Path(closed, codes), zorder=2, **style))
        axes.add_collection(
            LineCollection(
                list(rims(piece.surface[..., order])[..., :2]), color="#3e4c59", lw=0.6, zorder=2
            )
        )
    if sum(len(piece.surface) for piece in pieces) > _MOST_DRAWN:
        axes.set_rasterization_zorder(3)
    axes.set_aspect("equal", adjustable="box")
    axes.autoscale()
    axes.set_title(title, fontsize=10, loc="left")
    axes.spines[["top", "right"]].set_visible(False)
