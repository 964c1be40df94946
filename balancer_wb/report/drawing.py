"""The linkage with its weights, seen from the top and from the side."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path

from ..core.arrays import Reals, cross
from ..core.clearance import rims
from ..core.units import Kind, Units
from ..host.plane import MM
from ..words import tr
from .plots import plain
from .scene import Scene

_GROUND, _WEIGHT, _SWEPT = "#d5d9de", "#ee9a4d", "#c2570c"
_LINKS = ("#6f9bd1", "#86bf9b", "#b39ad1", "#d9c86f", "#72bfc9", "#d18f9b")


@dataclass(frozen=True, eq=False)
class _Piece:
    surface: Reals  # triangles in the plane's x, y and height
    colour: str


def linkage_figure(scene: Scene, units: Units) -> Figure:
    model, weights = scene.model, scene.weights
    colours = {name: _LINKS[count % len(_LINKS)] for count, name in enumerate(model.links, -1)}
    colours[model.linkage.ground] = _GROUND
    painted = {part: colours[model.link_of(part)] for part in model.parts}
    painted |= dict.fromkeys(weights, _WEIGHT)
    unit = units.size(Kind.LENGTH)
    pieces = [
        _Piece(model.plane.local(part.surface) * MM / unit, colour)
        for part, colour in painted.items()
    ]

    width, depth, height = np.ptp(np.concatenate([p.surface for p in pieces]), axis=(0, 1))
    tall = float(np.clip(8 * (depth + height) / width + 1.2, 4, 9))
    figure = Figure(figsize=(10, tall), layout="constrained")
    top, side = np.ravel(figure.subplots(2, 1, height_ratios=(depth, height)))
    _view(top, pieces, (0, 1, 2), 1, units.heading(tr("Top"), Kind.LENGTH))
    _view(side, pieces, (0, 2, 1), -1, units.heading(tr("Side"), Kind.LENGTH))
    for joint in model.linkage.joints:
        top.plot(joint.point.real / unit, joint.point.imag / unit, "+", color="#1f2933", zorder=9)
    for part in weights:
        centre = model.plane.point(part.volume.centre) * MM / unit
        top.plot(centre.real, centre.imag, ".", color="#1f2933", zorder=9)
    for border in scene.swept:
        x, y, _ = model.plane.local(border).T * MM / unit
        top.plot(x, y, "--", color=_SWEPT, linewidth=1, zorder=8)
    colours = {name: colour for name, colour in colours.items() if model.links[name]}
    key = {**colours, tr("Counterweights"): _WEIGHT} if weights else colours
    patches = [Patch(facecolor=colour, edgecolor="#3e4c59") for colour in key.values()]
    labels = [plain(f" {name}") for name in key]  # matplotlib hides labels that start with _
    if scene.swept:
        patches.append(Patch(facecolor="none", edgecolor=_SWEPT, linestyle="--"))
        labels.append(f" {tr('Swept by the weights')}")
    top.legend(patches, labels, frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    return figure


def _view(
    axes: Any, pieces: Sequence[_Piece], order: tuple[int, int, int], towards: int, title: str
) -> None:
    """Paint from the back to the front, the ground first, so that it hides nothing."""
    x, y, z = order
    for piece in sorted(
        pieces, key=lambda p: (p.colour != _GROUND, np.max(towards * p.surface[..., z]))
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
    axes.set_rasterization_zorder(3)  # a model can have a million triangles
    axes.set_aspect("equal", adjustable="box")
    axes.autoscale()
    axes.set_title(title, fontsize=10, loc="left")
    axes.spines[["top", "right"]].set_visible(False)
