"""Corrections from trial runs, by influence coefficients and least squares."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Reals, Vectors


@dataclass(frozen=True, eq=False)
class Runs:
    """Trial runs. `weights` is runs x planes, all that is mounted; `readings` is runs x sensors.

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
        """The correction for each plane. They replace all trial weights."""
        return np.asarray(np.linalg.lstsq(self.influence, -self.readings[0], rcond=None)[0])

    def predicted(self, added: Vectors) -> Vectors:
        return np.asarray(self.readings[0] + self.influence @ added)

    @property
    def is_determined(self) -> bool:
        """Whether the runs tell the planes' effects apart."""
        return bool(np.linalg.matrix_rank(self._terms, 1e-6) > self.weights.shape[1])

    @cached_property
    def misfits(self) -> Reals:
        """For each run, how far it is from the best linear rotor, as a share of the readings.

        A residual is enlarged as far as the fit leans towards its run, so that an error shows
        alike in any run. A run that no other one checks has 0.
        """
        inverse = np.linalg.pinv(self._terms)
        residuals = np.abs(self.readings - self._terms @ (inverse @ self.readings))
        free = 1 - np.einsum("ij,ji->i", self._terms, inverse).real
        sizes = np.sqrt(np.mean(np.abs(self.readings) ** 2, axis=0))
        sizes = np.maximum(sizes, 0.2 * sizes.max() or 1e-300)  # a faint reading is mostly noise
        shares = (residuals / sizes).max(axis=1)
        return np.asarray(np.where(free > 1e-9, shares / np.sqrt(np.maximum(free, 1e-9)), 0.0))

    def without(self, run: int) -> Runs:
        """The runs without one. Use only their misfits: the initial run may be the one left out."""
        return Runs(np.delete(self.weights, run, axis=0), np.delete(self.readings, run, axis=0))

    def mended(self, run: int) -> Runs:
        """The runs with the readings of one replaced by what the others predict for it."""
        terms, others = (np.delete(each, run, axis=0) for each in (self._terms, self.readings))
        readings = self.readings.copy()
        readings[run] = self._terms[run] @ np.linalg.pinv(terms) @ others
        return Runs(self.weights, readings)

    @cached_property
    def _terms(self) -> Vectors:
        """The terms of the linear fit: the rotor's own unbalance, and each scaled weight."""
        scales = np.maximum(np.abs(self.weights).max(axis=0), 1e-300)
        return np.column_stack([np.ones(len(self.weights)), self.weights / scales])

    @property
    def independence(self) -> Reals:
        """For each plane, the share of its effect that the other planes cannot mimic."""
        found = []
        for plane, own in enumerate(self.influence.T):
            others = np.delete(self.influence, plane, axis=1)
            rest = own - others @ np.linalg.pinv(others) @ own if others.size else own
            found.append(np.linalg.norm(rest) / max(float(np.linalg.norm(own)), 1e-300))
        return np.array(found)
