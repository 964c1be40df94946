"""The energy fluctuation of a driver at a steady speed, and the flywheel that evens it out."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Reals
from ..kinematics.motion import Motion


class Pulse(NamedTuple):
    """A stretch of driver angles in which the torque stays on one side of its mean."""

    start: float
    end: float
    energy: float  # J, positive where the linkage takes it


@dataclass(frozen=True, eq=False)
class Drive:
    """A driver's `torque` at a steady speed, and the `inertia` of all links reduced to it."""

    motion: Motion
    torque: Reals
    inertia: Reals

    @property
    def speed(self) -> float:
        return self.motion.rpm * math.pi / 30

    @property
    def energy(self) -> Reals:
        """What the linkage has taken beyond the mean, at each step."""
        surplus = self.torque - self.torque.mean()
        return np.asarray((np.cumsum(surplus) - surplus / 2) * self._step)

    @property
    def plain_inertia(self) -> float:
        """The total inertia that the textbook formula gives for a speed fluctuation of 1.

        Divide it by the coefficient of fluctuation that is wanted.
        """
        return float(np.ptp(self.energy)) / self.speed**2

    def pulses(self) -> list[Pulse]:
        surplus, energy = self.torque - self.torque.mean(), self.energy
        if np.abs(surplus).max() < 1e-9 * self.inertia.max() * self.speed**2:
            return []
        steps = np.flatnonzero((surplus > 0) != (np.roll(surplus, -1) > 0))
        shares = surplus[steps] / (surplus[steps] - np.roll(surplus, -1)[steps])
        angles = self.motion.driver_angle[steps] + shares * self._step
        energies = energy[steps] + surplus[steps] * shares * self._step / 2
        rows = zip(angles, np.roll(angles, -1), np.roll(energies, -1) - energies, strict=True)
        return [Pulse(*map(float, row)) for row in rows]

    def fluctuation(self, flywheel: float = 0.0) -> float:
        """The coefficient of speed fluctuation, if the motor's torque is steady.

        It is 2 where the driver would stop.
        """
        inertia = self.inertia + flywheel
        spent = self.energy - self.inertia * self.speed**2 / 2
        low = float(spent.max())
        high = low + 2 * float(inertia.max()) * self.speed**2
        for _ in range(60):
            total = (low + high) / 2
            speeds = np.sqrt(2 * (total - spent) / inertia)
            is_slow = speeds.min() + speeds.max() < 2 * self.speed
            low, high = (total, high) if is_slow else (low, total)
        return float(2 * np.ptp(speeds) / (speeds.min() + speeds.max()))

    def flywheel(self, fluctuation: float) -> float:
        """The inertia to add on the driver."""
        if self.fluctuation() <= fluctuation:
            return 0.0
        low, high = 0.0, 2 * self.plain_inertia / fluctuation + float(self.inertia.max())
        for _ in range(45):
            middle = (low + high) / 2
            low, high = (middle, high) if self.fluctuation(middle) > fluctuation else (low, middle)
        return high

    @property
    def _step(self) -> float:
        return self.speed * self.motion.period / len(self.torque)
