"""Tolerance analysis: the load that is left when many small errors add up."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Reals, Vectors

SAMPLES = 2000
_DIRECTIONS = np.exp(1j * np.linspace(0, np.pi, 90, endpoint=False))


class Spread(NamedTuple):
    """The peak load over the cycle: nominal, likely and in the worst case."""

    nominal: float
    likely: float  # 95 of 100 machines stay below it
    worst: float
    shares: Reals  # the peak that each error has by itself


def spread_of(load: Reals | Vectors, errors: Reals | Vectors, samples: int = SAMPLES) -> Spread:
    """The spread of a load. Each row of `errors` is its change at the end of one tolerance.

    Errors are independent, and spread evenly between their ends.
    """
    every = max(1, len(load) // 720)
    nominal = float(np.abs(load).max())
    load, errors = load[::every], errors[:, ::every]
    # The worst signs are those that push the same way, whichever way that is.
    worst = max(
        (np.abs((load * way).real) + np.abs((errors * way).real).sum(axis=0)).max()
        for way in (_DIRECTIONS if np.iscomplexobj(load) else [1.0])
    )
    draws = np.random.default_rng(0).uniform(-1, 1, (samples, len(errors)))
    likely = np.quantile(np.abs(load + draws @ errors).max(axis=1), 0.95)
    return Spread(nominal, float(likely), max(nominal, float(worst)), np.abs(errors).max(axis=1))
