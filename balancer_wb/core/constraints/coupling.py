"""A fixed ratio between two motions, as gears, a belt or a rack give it."""

from __future__ import annotations

from dataclasses import dataclass

from .constraint import Constraint, Equations, Pair


@dataclass(frozen=True)
class Coupling(Constraint):
    """The second motion is `ratio` times the first. It passes on pure torques, and loads no pin.

    Args:
        first: Two links. The motion is the turn of the second against the first in rad, or its
            travel in m where a slide or a slot joins them.
        second: Two links likewise.
        ratio: Negative for opposite senses. For a rack, it is in m/rad.

    >>> Coupling(("ground", "crank"), ("ground", "balancer shaft"), -2).ratio
    -2
    """

    first: Pair
    second: Pair
    ratio: float

    def impose(self, equations: Equations) -> None:
        equations.relations.append((self, {self.second: 1.0, self.first: -self.ratio}))
