"""Inertia loads. Each is linear in the links' mass parameters, so one matrix gives them all."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .arrays import Reals, Vectors, cross, dot
from .gearing import Geared
from .mass import MassProperties
from .motion import Motion


@dataclass(frozen=True, eq=False)
class Loads:
    """Loads in N and N m, with a row for each step of the motion."""

    shaking_force: Vectors  # on the frame
    shaking_moment: Reals  # on the frame, with the motor mounted on it, about `moment_point`
    input_torque: Reals  # on the driver
    joint_forces: Vectors  # a column for each joint: on its second link, from its first
    moment_point: complex
    rocking_couple: Vectors | None = None  # about axes in the plane; known only for solids


@dataclass(frozen=True)
class WorkingLoad:
    """A steady force (N) at a point of a link in the assembled pose, and a torque (N m) on it."""

    link: str
    force: complex = 0j
    point: complex = 0j
    torque: float = 0.0


class Layer(NamedTuple):
    """A body on a link, in the link's frame, and how it lies along the normal."""

    link: str
    mass: float
    first_moment: complex
    height: float  # of its centre
    product: complex = 0j  # the sum of m (x + iy) z about its centre


class LoadMatrix:
    """The loads of one unit of each mass parameter, as arrays of links x 4 x steps.

    The four parameters of a link are its mass, the x and y of its first moment, and its inertia,
    all about the origin of its frame.

    `gravity` (m/s²) and `working` loads act on the driver and the joints. The shaking force and
    moment stay those of inertia: they are what a weight can cancel. With `motor_apart`, the frame
    does not feel the motor's reaction.
    """

    def __init__(
        self,
        motion: Motion,
        moment_point: complex | None = None,
        *,
        gravity: complex = 0j,
        working: Sequence[WorkingLoad] = (),
        motor_apart: bool = False,
    ) -> None:
        self.motion = motion
        self.moment_point = motion.linkage.centre if moment_point is None else moment_point
        force, moment = _momentum_rates(motion, 0j)
        arm = motion.origin.T[:, None] - self.moment_point
        self.shaking_force = -force
        self.shaking_moment = -(moment + cross(arm, force))
        self.input_torque, self.joint_forces = _reactions(motion, force, moment)
        self.gravity, self.motor_apart = gravity, motor_apart
        if motor_apart:
            self.shaking_moment += self.input_torque
        if gravity:
            self.input_torque, self.joint_forces = _reactions(
                motion, *_momentum_rates(motion, gravity)
            )
        self.working_torque, self.working_forces = _working(motion, working)

    def parameters(self, added: Mapping[str, MassProperties] | None = None) -> Reals:
        """Links x 4, with further bodies on the named links, each in its link's frame."""
        linkage = self.motion.linkage
        bodies = [link.body for link in linkage.links]
        for name, body in (added or {}).items():
            bodies[linkage.index(name)] += body
        return np.array(
            [(b.mass, b.first_moment.real, b.first_moment.imag, b.inertia_about(0)) for b in bodies]
        )

    @property
    def typical_force(self) -> Reals:
        """The links' forces if none cancelled another: a scale by which to tell noise from load."""
        mass, _, _, inertia = self.parameters().T
        carried, whirled = np.abs(self.shaking_force[:, 0]), np.abs(self.shaking_force[:, 1])
        return np.asarray(mass @ carried + np.sqrt(mass * inertia) @ whirled)

    def centre_path(self, added: Mapping[str, MassProperties] | None = None) -> Vectors:
        """Of the moving links' common centre of mass. It is a point where they are balanced."""
        mass, x, y, _ = self.parameters(added).T
        moment = self.motion.origin @ mass + np.exp(1j * self.motion.angle) @ (x + 1j * y)
        return np.asarray(moment / mass.sum())

    def loads(
        self, added: Mapping[str, MassProperties] | None = None, geared: Sequence[Geared] = ()
    ) -> Loads:
        """The loads of the linkage, with further bodies on the named links and on the frame."""
        parameters = self.parameters(added)
        loads = Loads(
            np.tensordot(parameters, self.shaking_force),
            np.tensordot(parameters, self.shaking_moment),
            np.tensordot(parameters, self.input_torque) + self.working_torque,
            np.tensordot(parameters, self.joint_forces) + self.working_forces,
            self.moment_point,
        )
        for each in geared:
            self._add_geared(loads, each)
        return loads

    def inertia(
        self, added: Mapping[str, MassProperties] | None = None, geared: Sequence[Geared] = ()
    ) -> Reals:
        """Of all that moves, as a driver that turns fully feels it."""
        motion, (mass, x, y, inertia) = self.motion, self.parameters(added).T
        for each in geared:
            inertia[motion.linkage.index(each.link)] += each.ratio**2 * each.body.inertia_about(0)
        whirl = 1j * motion.angular_velocity * np.exp(1j * motion.angle) * (x + 1j * y)
        twice_energy = np.abs(motion.velocity) ** 2 @ mass + motion.angular_velocity**2 @ inertia
        twice_energy += 2 * dot(motion.velocity, whirl).sum(axis=1)
        return np.asarray(twice_energy / (motion.rpm * np.pi / 30) ** 2)

    def _add_geared(self, loads: Loads, geared: Geared) -> None:
        motion, linkage = self.motion, self.motion.linkage
        force, spin = geared.force(motion), geared.body.inertia_about(0) * geared.speeding(motion)
        lift = cross(
            geared.body.first_moment * geared.turn(motion), np.array(self.gravity, complex)
        )
        effort = np.zeros((len(linkage.links), 2, len(spin)))
        effort[linkage.index(geared.link)] = geared.ratio * np.array([spin, -lift])
        torque, joints = (each.sum(axis=0) for each in _reactions(motion, 0j * effort, effort))
        arm = np.array(geared.axis - self.moment_point, complex)
        loads.shaking_force[:] += force
        loads.shaking_moment[:] += cross(arm, force) - spin + self.motor_apart * torque[0]
        loads.input_torque[:] += torque.sum(axis=0)
        loads.joint_forces[:] += joints.sum(axis=0)
        if geared.meshes:  # the teeth press on the link's pivot too
            ends = [set(joint.links) for joint in linkage.joints]
            column = ends.index({linkage.ground, geared.link})
            contact = (geared.axis - linkage.joints[column].point) / (1 - 1 / geared.ratio)
            push = 1j * effort.sum(axis=(0, 1)) / contact.conjugate()
            loads.joint_forces[:, column] += (
                push if linkage.joints[column].links[1] == geared.link else -push
            )

    def rocking_couple(self, layers: Iterable[Layer]) -> Vectors:
        """On the frame, about the height 0: it comes of forces that act in different levels."""
        couple = np.zeros(len(self.motion.time), complex)
        for layer in layers:
            carried, whirled = self.shaking_force[self.motion.linkage.index(layer.link), :2]
            couple += layer.height * (layer.mass * carried + layer.first_moment * whirled)
            couple += layer.product * whirled
        return 1j * couple


def peak(load: Reals | Vectors) -> float:
    return float(np.abs(load).max())


def rms(load: Reals | Vectors) -> float:
    return float(np.sqrt(np.mean(np.abs(load) ** 2)))


def _working(motion: Motion, loads: Sequence[WorkingLoad]) -> tuple[Reals, Vectors]:
    """The input torque and the joint forces that hold these loads."""
    steps, linkage = len(motion.time), motion.linkage
    if not loads:
        return np.zeros(steps), np.zeros((steps, len(linkage.joints)), complex)
    force = np.zeros((len(linkage.links), 1, steps), complex)
    moment = np.zeros(force.shape)
    for load in loads:
        row = linkage.index(load.link)
        arm = motion.path(load.link, load.point) - motion.origin[:, row]
        force[row] -= load.force
        moment[row] -= load.torque + cross(arm, np.array(load.force, complex))
    torque, joints = _reactions(motion, force, moment)
    return torque.sum(axis=(0, 1)), joints.sum(axis=(0, 1))


def _momentum_rates(motion: Motion, gravity: complex) -> tuple[Vectors, Reals]:
    """The force, and the moment about its own origin, that move each link and hold it up."""
    acceleration, speeding = motion.acceleration.T - gravity, motion.angular_acceleration.T
    axis = np.exp(1j * motion.angle.T)
    whirl = (1j * speeding - motion.angular_velocity.T**2) * axis
    nothing = np.zeros_like(speeding)
    force = [acceleration, whirl, 1j * whirl, nothing]
    moment = [nothing, cross(axis, acceleration), cross(1j * axis, acceleration), speeding]
    return np.stack(force, axis=1), np.stack(moment, axis=1)


def _reactions(motion: Motion, force: Vectors, moment: Reals) -> tuple[Reals, Vectors]:
    """Input torque and joint forces, by virtual work."""
    loops, poses = motion._loops, motion._poses
    shift = loops.size * np.moveaxis(loops.origins @ loops.term_gradients(poses), 1, 0)
    effort = dot(force[..., None], shift[:, None])  # links x 4 x steps x coordinates
    effort += moment[..., None] * loops.link_turns[:, None, None]

    # Forces that circle the loops supply the effort on every coordinate but the driver's.
    circling = (effort[..., None, :] @ loops.follower_inverse(poses))[..., 0, :]
    relief = (circling * loops.jacobian(poses)[..., loops.driver]).sum(axis=-1)
    x, y = np.split(circling / loops.size, 2, axis=-1)
    joints = force[..., None] * loops.paths[:, None, None] - (x + 1j * y) @ loops.cycles.T
    return effort[..., loops.driver] - relief, joints
