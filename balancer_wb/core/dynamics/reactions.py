"""The input torque and the joint forces that supply given forces to the links, by virtual work."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays import Reals, Vectors, cross
from ..forces import ForceElement
from ..kinematics.motion import Motion


def reactions(motion: Motion, force: Vectors, moment: Reals, links: slice) -> tuple[Reals, Vectors]:
    """The reactions, from the force that each link needs and the moment about its origin.

    Any leading axes are kept.
    """
    machine, configurations = motion.machine, motion._configurations
    loops, count = configurations.loops, len(configurations.loops.sums)
    needed = configurations.generalised_forces((loops.size * loops.origins[links].conj().T) @ force)
    for row, term in enumerate(loops.link_terms[links]):
        needed[..., term, :] += moment[..., row, :]
    # The constraints supply it on every coordinate but the driver's. A loop's force circles it.
    multipliers = (needed[..., None, :] * configurations.inverse).sum(axis=-3)
    circling = multipliers[..., :count, :].conj()
    joints = loops.paths[links].T @ force - (1j / loops.size * loops.cycles.T) @ circling
    for row, constraint in enumerate(loops.related, count):
        pushes = constraint.pin_forces(
            multipliers[..., row, :].imag,
            lambda pair: motion.path(pair[0], machine.pin_between(pair).point),
        )
        for pair, push in pushes.items():
            pin = machine.pin_between(pair)
            joints[..., machine.joints.index(pin), :] += push if pin.links == pair else -push
    return (needed * motion._coefficients).sum(axis=-2), joints.swapaxes(-1, -2)


def holding(motion: Motion, elements: Sequence[ForceElement]) -> tuple[Reals, Vectors]:
    """The input torque and the joint forces that hold these force elements."""
    steps, machine = len(motion.time), motion.machine
    if not elements:
        return np.zeros(steps), np.zeros((len(machine.joints), steps), complex).T
    force = np.zeros((len(machine.links), steps), complex)
    moment = np.zeros(force.shape)
    for action in (action for element in elements for action in element.actions(motion)):
        row = machine.index(action.link)
        arm = motion.path(action.link, action.point) - motion.origin[:, row]
        force[row] -= action.force
        moment[row] -= action.torque + cross(arm, np.asarray(action.force, complex))
    return reactions(motion, force, moment, slice(None))
