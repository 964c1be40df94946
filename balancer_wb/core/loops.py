"""The loop equations of a linkage.

A pose is a row of coordinates: how far each link has turned from the assembled pose, then the
travel of each slide and slot. Every point of the linkage is a constant combination of a few
*terms*: one unit vector for each turn, and one vector for each travel. A loop is a combination
that sums to zero. Lengths are divided by `size`, so that travels and angles are alike.
"""

from __future__ import annotations

import numpy as np

from .arrays import Reals, Vectors
from .linkage import JointKind, Linkage

SINGULAR = 1e-6  # singular values below this are zero: geometry is exact to about a micrometre


class Loops:
    """Functions of a pose take one pose, or an array with a pose in each row."""

    def __init__(self, linkage: Linkage) -> None:
        joints = linkage.joints
        self.centre = linkage.centre
        self.size = max(abs(joint.point - self.centre) for joint in joints) or 1.0
        turn = _turns(linkage)
        first_travel = max(turn.values()) + 1
        sliding = [joint.kind is not JointKind.PIN for joint in joints]
        count = first_travel + sum(sliding)

        # Term 0 is the ground's, and term t > 0 belongs to coordinate t - 1.
        selector = np.eye(count)[:, 1:]
        self._is_turn = (np.arange(count) < first_travel).astype(float)
        self._travel = selector * (1 - self._is_turn)[:, None]
        self._turn = selector * self._is_turn[:, None]
        self.is_angle = self._is_turn[1:].astype(bool)
        self.link_turns = selector[[turn[link.name] for link in linkage.links]]
        self.driver = turn[linkage.driver] - 1  # -1 where the driver cannot turn

        origin = {link.name: link.origin for link in linkage.links} | {linkage.ground: self.centre}
        incidence = np.zeros((len(joints), len(linkage.links)))
        reach = np.zeros((len(joints), count), complex)  # from the first origin to the second
        self.strokes = np.zeros((len(joints), count - 1))  # each joint's own turn, or travel in m
        for row, joint in enumerate(joints):
            self.strokes[row] = selector[turn[joint.links[1]]] - selector[turn[joint.links[0]]]
            for name, sign in zip(joint.links, (1, -1), strict=True):
                reach[row, turn[name]] += sign * (joint.point_on(name) - origin[name]) / self.size
                if name != linkage.ground:
                    incidence[row, linkage.index(name)] = -sign
            if sliding[row]:
                term = first_travel + sum(sliding[:row])
                reach[row, term] = joint.direction / abs(joint.direction)
                self._turn[term] = selector[turn[joint.links[0]]]
                self.strokes[row] = self.size * selector[term]

        self.cycles = np.linalg.svd(incidence)[0][:, len(linkage.links) :]  # joints x loops
        self.paths = np.linalg.pinv(incidence)  # links x joints
        self.origins = self.paths @ reach  # links x terms
        self._loops = self.cycles.T @ reach

    @property
    def assembled(self) -> Reals:
        return np.zeros(len(self.is_angle))

    def terms(self, pose: Reals) -> Vectors:
        length, heading = self._polar(pose)
        return np.asarray(length * heading)

    def term_gradients(self, pose: Reals) -> Vectors:
        """Terms x coordinates."""
        length, heading = self._polar(pose)
        return np.asarray(heading[..., None] * (self._travel + 1j * length[..., None] * self._turn))

    def term_accelerations(self, pose: Reals, rate: Reals, acceleration: Reals) -> Vectors:
        length, heading = self._polar(pose)
        spin = rate @ self._turn.T
        radial = acceleration @ self._travel.T - length * spin**2
        tangential = length * (acceleration @ self._turn.T) + 2 * (rate @ self._travel.T) * spin
        return np.asarray((radial + 1j * tangential) * heading)

    def openings(self, terms: Vectors) -> Reals:
        """How far each loop is from closing, x parts first. Linear, so it takes rates too."""
        gaps = terms @ self._loops.T
        return np.concatenate([gaps.real, gaps.imag], axis=-1)

    def jacobian(self, pose: Reals) -> Reals:
        """Openings x coordinates."""
        gradients = self._loops @ self.term_gradients(pose)
        return np.concatenate([gradients.real, gradients.imag], axis=-2)

    def freedoms(self, pose: Reals) -> Reals:
        """Orthonormal rows that span the ways in which one pose can move."""
        _, values, directions = np.linalg.svd(self.jacobian(pose))
        return directions[np.count_nonzero(values > SINGULAR) :]

    def follower_inverse(self, pose: Reals) -> Reals:
        """Coordinates x openings: the inverse of the Jacobian while the driver is held."""
        held = np.delete(self.jacobian(pose), self.driver, axis=-1)
        square = held.shape[-1] == held.shape[-2]  # else some joints are redundant
        inverse = np.linalg.inv(held) if square else np.linalg.pinv(held)
        return np.insert(inverse, self.driver, 0.0, axis=-2)

    def _polar(self, pose: Reals) -> tuple[Reals, Vectors]:
        return self._is_turn + pose @ self._travel.T, np.exp(1j * (pose @ self._turn.T))


def _turns(linkage: Linkage) -> dict[str, int]:
    """Number the links from the ground's 0. Links joined by a slide turn as one."""
    names = [linkage.ground, *(link.name for link in linkage.links)]
    number = {name: count for count, name in enumerate(names)}
    for joint in linkage.joints:
        if joint.kind is JointKind.SLIDE:
            low, high = sorted(number[name] for name in joint.links)
            number = {name: low if old == high else old for name, old in number.items()}
    used = sorted(set(number.values()))
    return {name: used.index(old) for name, old in number.items()}
