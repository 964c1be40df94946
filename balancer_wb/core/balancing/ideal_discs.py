"""The best plain discs. They form a convex set, so this optimum is global, and bounds real weights.

A disc of mass m and first moment u, no thicker than h, has the inertia |u|²/m + m²/(2 π rho h) or
more about the pivot.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...common.metrics import Load, Metric
from ..arrays import Reals
from .problem import Objective, Problem, Unknowns

_LIGHTEST, _HEAVIEST = 1e-7, 100.0  # times the linkage's mass
_DRAWN = 1e-4  # the accuracy of a point that is only drawn
_AHEAD = ((1,), (-1, 2), (1, -3, 3))  # extrapolate from so many equal steps


class DiscLimits(NamedTuple):
    """The limits on a link's disc."""

    density: float
    thickness: float  # at most
    reach: float = math.inf  # from the pivot


@dataclass(frozen=True, eq=False)
class IdealDiscs:
    problem: Problem
    allowed: Sequence[DiscLimits]

    def best(self, objective: Objective, start: Reals | None = None) -> Reals | None:
        """The optimal mass parameters; None where the limits conflict."""
        found = self.problem.solve(objective, self._unknowns(start))
        if found is None and objective.limits and not objective.is_relaxed:
            # The solver may have stalled outside the limits, so restart it within them.
            within = self.best(replace(objective, is_relaxed=True))
            if within is not None and self.problem.excess(objective, within) < 1e-6:
                unknowns = self._unknowns(within)
                end = self.problem.attempt(objective, unknowns)
                # It may end just outside them. The set is convex, so the way back is straight.
                points = (
                    end + share * (within - end) for share in (0, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1)
                )
                found = next(
                    (p for p in points if self.problem.allows(objective, unknowns, p)), None
                )
        return found

    def conflict(self, objective: Objective) -> list[Metric]:
        """Limits that cannot be met together, though they can if any one is dropped."""
        limits = dict(objective.limits)
        for metric in objective.limits:
            others = {other: most for other, most in limits.items() if other != metric}
            if others and self.best(replace(objective, limits=others)) is None:
                limits = others
        return list(limits)

    def trade_off(
        self, objective: Objective, against: Metric, points: int = 25
    ) -> Iterator[tuple[float, float]]:
        """The RMS force and the least of another metric, within the other limits, as ratios."""
        force, problem = Metric(Load.FORCE), self.problem
        limits = {f: most for f, most in objective.limits.items() if f not in (force, against)}
        least_force = self.best(Objective({force: 1.0, against: 1e-3}, limits, accuracy=_DRAWN))
        if least_force is None:
            return
        least = problem.ratio(force, least_force)
        free = self.best(
            Objective(
                {against: 1.0, force: 1e-3},
                limits | {force: max(1.0, least) + 0.02},
                accuracy=_DRAWN,
            )
        )
        most = max(least + 0.05, 1.0 if free is None else problem.ratio(force, free))
        path: list[Reals] = []
        for limit in np.linspace(most, least + 0.02, points).tolist():
            ahead = np.dot(_AHEAD[len(path[-3:]) - 1], path[-3:]) if path else free
            found = self.best(
                Objective({against: 1.0}, limits | {force: limit}, accuracy=_DRAWN), ahead
            )
            if found is not None:
                path.append(found)
                yield problem.ratio(force, found), problem.ratio(against, found)

    def _unknowns(self, start: Reals | None) -> Unknowns:
        problem, count = self.problem, len(self.allowed)
        # The square of the radius of the thickest disc of unit mass, and how far it may reach.
        spread = np.array(
            [problem.mass / (math.pi * s.density * s.thickness) for s in self.allowed]
        )
        spread /= problem.length**2
        reach = np.array([min(disc.reach / problem.length, 1e3) for disc in self.allowed])
        is_bounded = np.array([math.isfinite(disc.reach) for disc in self.allowed])
        kept = np.concatenate([np.ones(count, bool), is_bounded, is_bounded])
        links, same = np.arange(count), np.eye(4 * count)

        def rules(point: Reals) -> tuple[Reals, Reals]:
            mass, x, y, inertia = point.reshape(-1, 4).T
            mass = np.maximum(mass, _LIGHTEST)
            square = x**2 + y**2
            values, slopes = np.empty((3, count)), np.zeros((3, count, count, 4))
            values[0] = inertia - square / mass - spread * mass**2 / 2
            slopes[0, links, links] = np.transpose(
                [square / mass**2 - spread * mass, -2 * x / mass, -2 * y / mass, links * 0 + 1]
            )
            if is_bounded.any():
                moment, radius = np.sqrt(square + 1e-14), np.sqrt(spread * mass)
                values[1:] = mass * (reach - radius) - moment, mass * reach**2 - inertia
                slopes[1, links, links, :3] = np.transpose(
                    [reach - 1.5 * radius, -x / moment, -y / moment]
                )
                slopes[2, links, links, ::3] = np.transpose([reach**2, links * 0 - 1])
            return values.ravel()[kept], slopes.reshape(3 * count, -1)[kept]

        if start is None:
            mass = np.minimum(0.2 / count, 0.25 * reach**2 / spread)
            start = np.transpose([mass, 0 * mass, 0 * mass, spread * mass**2]).ravel()
        bounds = [(_LIGHTEST, _HEAVIEST), (-1e3, 1e3), (-1e3, 1e3), (0.0, 1e5)] * count
        return Unknowns(
            np.clip(start, *np.transpose(bounds)), bounds, lambda point: (point, same), rules
        )
