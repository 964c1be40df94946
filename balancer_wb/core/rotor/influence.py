"""Corrections from trial runs, by influence coefficients and least squares."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Reals, Vectors


@dataclass(frozen=True, eq=False)
class Runs:
    """`weights` is runs x planes: all that is on the rotor. `readings` is runs x sensors.

    The first run has no weight. Weights and readings may each have any one unit.
    """

    weights: Vectors
    readings: Vectors

    @cached_property
    def influence(self) -> Vectors:
        """Sensors x planes: the change of a reading for a unit of weight at 0°."""
        changes = self.readings[1:] - self.readings[0]
        return np.asarray(np.linalg.lstsq(self.weights[1:], changes, rcond=None)[0].T)

    @cached_property
    def corrections(self) -> Vectors:
        """They replace all trial weights."""
        return np.asarray(np.linalg.lstsq(self.influence, -self.readings[0], rcond=None)[0])

    def predicted(self, added: Vectors) -> Vectors:
        return np.asarray(self.readings[0] + self.influence @ added)

    @property
    def independence(self) -> Reals:
        """For each plane, the share of its effect that the other planes cannot mimic."""
        found = []
        for plane, own in enumerate(self.influence.T):
            others = np.delete(self.influence, plane, axis=1)
            rest = own - others @ np.linalg.pinv(others) @ own if others.size else own
            found.append(np.linalg.norm(rest) / max(float(np.linalg.norm(own)), 1e-300))
        return np.array(found)
