"""The closed poses of a cycle, with the derivatives that rates and forces follow from.

Here the steps are the last axis of each array, so that numpy works on long rows.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Reals, Vectors
from .loops import Loops


@dataclass(frozen=True, eq=False)
class Configurations:
    """A cycle's poses. Each array has a row for each term; the ground's is first, and is at 0."""

    loops: Loops
    values: Reals  # of the coordinates
    headings: Vectors
    terms: Vectors
    # Terms x equations x steps. With the driver held, Im(inverse * gap) is the change that opens a
    # gap. The loops come first, and then the couplings, whose gaps are real.
    inverse: Vectors

    @classmethod
    def at(cls, loops: Loops, poses: Reals) -> Configurations:
        """The configurations of an array with a pose in each row."""
        values = np.concatenate([np.zeros((1, len(poses))), poses.T])
        headings = np.exp(1j * values[[loops.bases.get(term, term) for term in range(len(values))]])
        columns, count = np.moveaxis(loops.follower_inverse(poses), 0, -1), len(loops.sums)
        x, y, scalar = np.split(columns, [count, 2 * count], axis=1)
        inverse = np.pad(
            np.concatenate([y + 1j * x, 1j * scalar], axis=1), [(1, 0), (0, 0), (0, 0)]
        )
        return cls(loops, values, headings, np.ascontiguousarray(loops.terms(poses).T), inverse)

    def coefficients(self) -> Reals:
        """The kinematic coefficients: the derivatives of the coordinates by the driver's angle."""
        driver = self.loops.driver + 1
        coefficients = self._closing(
            gradient(self.loops, self.loops.sums, driver, self.headings, self.terms)
        )
        for row, relation in enumerate(self.loops.relations, len(self.loops.sums)):
            coefficients -= self.inverse[:, row].imag * relation[self.loops.driver]
        coefficients[driver] = 1.0
        return coefficients

    def velocities(self, rates: Reals) -> Vectors:
        """The velocities of the terms."""
        found = self.terms * (1j * rates)
        for term, base in self.loops.bases.items():
            found[term] = self.headings[term] * rates[term] + 1j * self.terms[term] * rates[base]
        return np.asarray(found)

    def accelerations(self, rates: Reals, driven: Reals | float) -> tuple[Reals, Vectors]:
        """The accelerations of the coordinates and of the terms, which keep the loops closed."""
        centripetal = self.terms * -(rates * rates)
        for term, base in self.loops.bases.items():
            centripetal[term] = (
                2j * rates[term] * self.headings[term] - self.terms[term] * rates[base]
            ) * rates[base]
        accelerations = self._closing(self.loops.sums @ centripetal) + driven
        return accelerations, centripetal + self.velocities(accelerations)

    def generalised_forces(self, pulls: Vectors) -> Reals:
        """The force on each coordinate, from a force on each term. Any leading axes are kept."""
        work = pulls * self.headings.conj()
        generalised_forces = work.imag
        for term, base in self.loops.bases.items():
            generalised_forces[..., base, :] += generalised_forces[..., term, :] * self.values[term]
            generalised_forces[..., term, :] = work.real[..., term, :]
        return np.asarray(generalised_forces)

    def _closing(self, gaps: Vectors) -> Reals:
        return np.asarray(-(self.inverse[:, : len(gaps)] * gaps).imag.sum(axis=1))


def gradient(loops: Loops, sums: Vectors, term: int, headings: Vectors, terms: Vectors) -> Vectors:
    """The derivative of these sums of terms by one term's coordinate."""
    if term in loops.bases:
        return np.asarray(sums[..., term, None] * headings[term])
    found = (1j * sums[..., term, None]) * headings[term]
    for travel, base in loops.bases.items():
        if base == term:
            found += (1j * sums[..., travel, None]) * terms[travel]
    return np.asarray(found)
