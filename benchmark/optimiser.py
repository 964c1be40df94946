"""The optimiser against a blind search."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
from scipy.optimize import NonlinearConstraint, differential_evolution

from balancer_wb.common.metrics import Load, Metric
from balancer_wb.core import LoadMatrix, sweep
from balancer_wb.core.arrays import Reals
from balancer_wb.core.balancing.ideal_discs import DiscLimits, IdealDiscs
from balancer_wb.core.balancing.problem import Objective, Problem

from .solver import RPM, crank_rocker
from .timing import Row, compared, require

DENSITY, THICKNESS, BEST = 7800, 0.02, 0.45579
MOMENT = Metric(Load.MOMENT)
DEMANDS = Objective(
    {MOMENT: 1}, {Metric(Load.FORCE): 0.5, Metric(Load.TORQUE): 1.3, Metric(Load.MASS): 1}
)


def rows() -> Iterator[Row]:
    problem = Problem(LoadMatrix(sweep(crank_rocker(DENSITY), RPM, steps=360)), ["crank", "rocker"])
    discs = IdealDiscs(problem, [DiscLimits(DENSITY, THICKNESS)] * 2)

    def parameters(point: Reals) -> Reals:
        """Of discs as thick as they may be, from each one's mass and centre."""
        mass, x, y = point.reshape(-1, 3).T
        inertia = mass * (x**2 + y**2) + mass**2 / (2 * math.pi * DENSITY * THICKNESS)
        return np.column_stack([mass, mass * x, mass * y, inertia]).ravel() / problem.scale

    def blind() -> float:
        """It gets the same quick figures, and stops as soon as it is within 0.1% of the optimum."""
        limits = NonlinearConstraint(
            lambda point: problem.excess(DEMANDS, parameters(point)), -np.inf, 0
        )
        found = differential_evolution(
            cost := lambda point: problem.cost(DEMANDS, parameters(point)),
            [(0, problem.mass), (-0.2, 0.2), (-0.2, 0.2)] * 2,
            constraints=limits,
            callback=lambda point, *_, **__: cost(point) < 1.001 * BEST and limits.fun(point) <= 0,
            seed=0,
            tol=0,
            polish=False,
        )
        return float(found.fun)

    require(
        abs(problem.cost(DEMANDS, discs.best(DEMANDS)) / BEST - 1) < 1e-4
        and blind() < 1.001 * BEST,
        "the optimum",
    )
    yield compared(
        "One optimum: differential evolution / ours", blind, lambda: discs.best(DEMANDS), 20
    )
    require(len(list(discs.trade_off(DEMANDS, MOMENT))) == 25, "the points of the curve")
    yield compared(
        "A curve of 25 points / one optimum",
        lambda: list(discs.trade_off(DEMANDS, MOMENT)),
        lambda: discs.best(DEMANDS),
        15,
        True,
    )
