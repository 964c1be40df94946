"""Before and after curves, drawn on matplotlib figures."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..core.arrays import Reals
from ..core.loads import Loads
from ..core.motion import Motion
from .result import Result

BEFORE: dict[str, Any] = {"color": "#7b8794", "linestyle": "--", "label": "before"}
AFTER: dict[str, Any] = {"color": "#d9691a", "linewidth": 1.8, "label": "after"}


def plain(text: str) -> str:
    """Text that matplotlib will not read as a formula."""
    return text.replace("$", r"\$")


def force_figure(result: Result, after: Loads) -> Figure:
    figure = Figure(figsize=(10, 3.6), layout="constrained")
    grid = figure.add_gridspec(1, 2, width_ratios=(3, 2))
    forces = result.before.shaking_force, after.shaking_force
    _curves(figure.add_subplot(grid[0]), result.motion, "Shaking force [N]", *map(np.abs, forces))
    polar = figure.add_subplot(grid[1], projection="polar")
    for force, style in zip(forces, (BEFORE, AFTER), strict=True):
        closed = np.append(force, force[0])
        polar.plot(np.unwrap(np.angle(closed)), np.abs(closed), **style)
    if np.abs(forces[1]).max() < 1e-3 * np.abs(forces[0]).max():
        polar.plot(0, 0, "o", color=AFTER["color"])  # a curve this small would not show
    polar.set_title("Size and direction [N]", fontsize=10)
    polar.tick_params(labelsize=8)
    polar.yaxis.set_major_locator(MaxNLocator(4))
    return figure


def moment_figure(result: Result, after: Loads) -> Figure:
    figure = Figure(figsize=(10, 3.2), layout="constrained")
    left, right = np.ravel(figure.subplots(1, 2))
    before, motion = result.before, result.motion
    _curves(left, motion, "Shaking moment [N m]", before.shaking_moment, after.shaking_moment)
    _curves(right, motion, "Input torque [N m]", before.input_torque, after.input_torque)
    return figure


def bearing_figure(result: Result, after: Loads) -> Figure:
    rows = math.ceil(len(result.joints) / 2)
    figure = Figure(figsize=(10, 2.7 * rows), layout="constrained")
    for column, joint in enumerate(result.joints):
        forces = (np.abs(loads.joint_forces[:, column]) for loads in (result.before, after))
        title = f"{' / '.join(joint.links)} [N]"
        _curves(figure.add_subplot(rows, 2, column + 1), result.motion, title, *forces)
    return figure


def _curves(axes: Any, motion: Motion, title: str, *curves: Reals) -> None:
    if motion.driver_range:
        along = 100 * motion.time / motion.period
        axes.set(xlabel="Time [% of one swing there and back]", xlim=(0, 100))
    else:
        whole = 360 * round(motion.period * motion.rpm / 60)
        along = np.degrees(motion.driver_angle) % whole
        axes.set(xlabel="Driver angle [°]", xlim=(0, whole), xticks=np.linspace(0, whole, 5))
    order = np.argsort(along)
    for curve, style in zip(curves, (BEFORE, AFTER), strict=True):
        axes.plot(along[order], curve[order], **style)
    axes.set_title(plain(title), fontsize=10, loc="left")
    axes.axhline(0, color="#7b8794", linewidth=0.5, zorder=0)
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False, fontsize=9, ncols=2, loc="lower right", bbox_to_anchor=(1, 0.97))
