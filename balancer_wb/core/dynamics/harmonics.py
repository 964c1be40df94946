"""The orders of a load that repeats with each turn of the driver."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...common.errors import BalancerError
from ...common.messages import tr
from ..kinematics.motion import Motion
from .loads import Loads


class Order(NamedTuple):
    """The force is two vectors that turn `number` times as fast as the driver, with it and against.

    They are given as they point in the assembled pose.
    """

    number: int
    forward: complex
    backward: complex
    moment: float  # amplitude

    @property
    def force(self) -> float:
        """Its peak."""
        return abs(self.forward) + abs(self.backward)

    def pair(self, rpm: float) -> tuple[complex, complex]:
        """The first moments (kg m) of the two weights that cancel it, forward and backward."""
        square = (self.number * rpm * math.pi / 30) ** 2
        return -self.forward / square, -self.backward / square


def order_of(motion: Motion, loads: Loads, number: int) -> Order:
    if motion.driver_range:
        raise BalancerError(
            tr(
                "The driver '{}' cannot turn fully, so its loads have no orders. Balance the "
                "force, or optimise {--goal}.",
                motion.machine.driver,
            )
        )
    turn = motion.displacement(motion.machine.driver)[1] ** number
    force = loads.shaking_force
    moment = 2 * abs(np.mean(loads.shaking_moment / turn))
    return Order(
        number, complex(np.mean(force / turn)), complex(np.mean(force * turn)), float(moment)
    )
