"""Find the sizes, angles and positions that put a set of masses in balance."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...common.errors import BalancerError
from ..arrays import Reals
from ..roots import root

_STARTS = 60


@dataclass(frozen=True, eq=False)
class UnknownMassProblem:
    """Each mass has a row of mass-radius, angle and position: `known + uses @ unknowns`."""

    known: Reals  # masses x 3
    uses: Reals  # masses x 3 x unknowns

    @staticmethod
    def check(count: int) -> None:
        if count not in (2, 4):
            raise BalancerError.because(
                "wrong-unknown-count",
                "The table has {} unknowns. Static balance determines 2, and dynamic balance 4. "
                "Mark that many with '?'.",
                count,
            )

    def solutions(self) -> list[Reals]:
        """The solutions, like `known`. Two unknowns give static balance, and four dynamic."""
        self.check(count := self.uses.shape[-1])
        scale = np.array(
            [np.abs(self.known[:, 0]).max() or 1.0, 1.0, np.ptp(self.known[:, 2]) or 1.0]
        )
        column = np.abs(self.uses).sum(axis=0).argmax(axis=0)  # of each unknown
        shift = np.where(column == 2, self.known[:, 2].mean() / scale[2] - 3, 0.0)  # off zero

        def rows(unknowns: Reals) -> Reals:
            return np.asarray(self.known + self.uses @ ((unknowns + shift) * scale[column]))

        def miss(unknowns: Reals) -> Reals:
            size, angle, position = (rows(unknowns) / scale).T
            amounts = size * np.exp(1j * angle)
            sums = np.array([amounts.sum(), amounts @ (position - position.mean())])
            return np.asarray(sums.view(float)[:count])

        found: dict[tuple[float, ...], Reals] = {}
        is_vague = False
        for start in np.random.default_rng(0).uniform(0, 1, (_STARTS, count)):
            point = root(miss, start * np.array([2, math.tau, 6])[column] + 0.1)
            if point is None or rows(point)[:, 0].min() < -1e-9 * scale[0]:
                continue
            slopes = [miss(point + nudge) - miss(point - nudge) for nudge in 1e-5 * np.eye(count)]
            is_vague |= np.linalg.svd(np.array(slopes) / 2e-5, compute_uv=False)[-1] < 1e-7
            solved = rows(point)
            solved[:, 1] = (solved[:, 1] + 1e-7) % math.tau - 1e-7
            if not any(np.abs((solved - other) / scale).max() < 1e-3 for other in found.values()):
                found[tuple((solved / scale).round(4).T[[1, 0, 2]].ravel())] = solved
        if is_vague and len(found) > 4:
            raise BalancerError.because(
                "unknowns-undetermined",
                "Balance does not decide these unknowns: many values would do. Give one of them, "
                "and mark another.",
            )
        if not found:
            raise BalancerError.because(
                "unknowns-unsolvable",
                "No values of the unknowns give balance: the polygon of the masses cannot close. "
                "Check the table, or mark other cells.",
            )
        return [found[key] for key in sorted(found)]
