"""Inertia loads. Each is linear in the links' mass parameters, so one matrix gives them all."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Reals, Vectors, cross, dot
from ..gearing import Geared
from ..kinematics.motion import Motion
from ..mass import MassProperties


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
        self.moment_point = motion.machine.centre if moment_point is None else moment_point
        self.gravity, self.motor_apart = gravity, motor_apart
        self.working_torque, self.working_forces = _working(motion, working)
        self._stack: tuple[tuple[str, ...], list[int], Reals] | None = None

    @property
    def shaking_force(self) -> Vectors:
        return self._unit.shaking_force

    @property
    def shaking_moment(self) -> Reals:
        return self._unit.shaking_moment

    @property
    def input_torque(self) -> Reals:
        return self._unit.input_torque

    @property
    def joint_forces(self) -> Vectors:
        """With the joints as a further axis."""
        return self._unit.joint_forces

    def parameters(self, added: Mapping[str, MassProperties] | None = None) -> Reals:
        """Links x 4, with further bodies on the named links, each in its link's frame."""
        machine = self.motion.machine
        bodies = [link.body for link in machine.links]
        for name, body in (added or {}).items():
            bodies[machine.index(name)] += body
        return np.array(list(map(parameters_of, bodies)))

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
        loads = self._with(added) if added else self._bare()
        for each in geared:
            self._add_geared(loads, each)
        return loads

    def inertia(
        self, added: Mapping[str, MassProperties] | None = None, geared: Sequence[Geared] = ()
    ) -> Reals:
        """Of all that moves, as a driver that turns fully feels it."""
        motion, (mass, x, y, inertia) = self.motion, self.parameters(added).T
        for each in geared:
            inertia[motion.machine.index(each.link)] += each.ratio**2 * each.body.inertia_about(0)
        whirl = 1j * motion.angular_velocity * np.exp(1j * motion.angle) * (x + 1j * y)
        twice_energy = np.abs(motion.velocity) ** 2 @ mass + motion.angular_velocity**2 @ inertia
        twice_energy += 2 * dot(motion.velocity, whirl).sum(axis=1)
        return np.asarray(twice_energy / (motion.rpm * np.pi / 30) ** 2)

    def _bare(self) -> Loads:
        """Directly, which is quicker than making the matrix."""
        loads = self._of(self.parameters(), slice(None))
        loads.input_torque[:] += self.working_torque
        loads.joint_forces[:] += self.working_forces
        return loads

    def _with(self, added: Mapping[str, MassProperties]) -> Loads:
        """One product gives all loads end to end. A search asks often for the same links."""
        if self._stack is None or self._stack[0] != tuple(added):
            rows = [self.motion.machine.index(name) for name in added]
            blocks = zip(*(_curves(each) for each in (self._bare(), self._unit)), strict=True)
            stack = [
                np.concatenate([bare.reshape(1, -1), unit[rows].reshape(4 * len(rows), -1)])
                for bare, unit in blocks
            ]
            table = np.hstack([np.ascontiguousarray(each).view(float) for each in stack])
            # Mass on a fixed pivot loads nothing, and nor does inertia at a steady speed.
            used = np.flatnonzero(table.any(axis=1)).tolist()
            self._stack = tuple(added), used, table[used]
        weights, steps = [1.0], len(self.motion.time)
        for body in added.values():
            weights += parameters_of(body)
        flat = np.dot([weights[row] for row in self._stack[1]], self._stack[2])
        force, joints = (
            flat[: 2 * steps].view(complex),
            flat[4 * steps :].view(complex).reshape(steps, -1),
        )
        return Loads(
            force,
            flat[2 * steps : 3 * steps],
            flat[3 * steps : 4 * steps],
            joints,
            self.moment_point,
        )

    @cached_property
    def _unit(self) -> Loads:
        links = range(len(self.motion.machine.links))
        curves = (_curves(self._of(np.eye(4)[:, None], slice(row, row + 1))) for row in links)
        force, moment, torque, joints = map(np.array, zip(*curves, strict=True))
        return Loads(force, moment, torque, joints, self.moment_point)

    def _of(self, parameters: Reals, links: slice) -> Loads:
        """Of these links alone, without working loads. `parameters` may have a leading axis."""
        motion, configurations = self.motion, self.motion._configurations
        mass, inertia = parameters[..., :1], parameters[..., 3:]
        turns = np.exp([[1j * link.angle] for link in motion.machine.links[links]])
        first = (
            (parameters[..., 1:2] + 1j * parameters[..., 2:3])
            * turns
            * configurations.headings[configurations.loops.link_terms[links]]
        )
        acceleration, speeding = motion.acceleration.T[links], motion.angular_acceleration.T[links]
        # The force, and the moment about its own origin, that move each link.
        force = mass * acceleration + first * (
            1j * speeding - motion.angular_velocity.T[links] ** 2
        )
        moment = inertia * speeding + cross(first, acceleration)
        shaking = -(moment + cross(motion.origin.T[links] - self.moment_point, force)).sum(axis=-2)
        torque, joints = _reactions(motion, force, moment, links)
        if self.motor_apart:
            shaking += torque
        if self.gravity:
            held = np.array(self.gravity, complex)
            torque, joints = _reactions(
                motion, force - mass * held, moment - cross(first, held), links
            )
        return Loads(-force.sum(axis=-2), shaking, torque, joints, self.moment_point)

    def _add_geared(self, loads: Loads, geared: Geared) -> None:
        motion, machine = self.motion, self.motion.machine
        force, spin = geared.force(motion), geared.body.inertia_about(0) * geared.speeding(motion)
        lift = cross(
            geared.body.first_moment * geared.turn(motion), np.array(self.gravity, complex)
        )
        effort, row = geared.ratio * np.array([[spin], [-lift]]), machine.index(geared.link)
        torque, joints = _reactions(motion, 0j * effort, effort, slice(row, row + 1))
        arm = np.array(geared.axis - self.moment_point, complex)
        loads.shaking_force[:] += force
        loads.shaking_moment[:] += cross(arm, force) - spin + self.motor_apart * torque[0]
        loads.input_torque[:] += torque.sum(axis=0)
        loads.joint_forces[:] += joints.sum(axis=0)
        if geared.meshes:  # the teeth press on the link's pivot too
            ends = [set(joint.links) for joint in machine.joints]
            column = ends.index({machine.ground, geared.link})
            contact = (geared.axis - machine.joints[column].point) / (1 - 1 / geared.ratio)
            push = 1j * effort.sum(axis=(0, 1)) / contact.conjugate()
            loads.joint_forces[:, column] += (
                push if machine.joints[column].links[1] == geared.link else -push
            )

    def rocking_couple(self, layers: Iterable[Layer]) -> Vectors:
        """On the frame, about the height 0: it comes of forces that act in different levels."""
        couple = np.zeros(len(self.motion.time), complex)
        for layer in layers:
            carried, whirled = self.shaking_force[self.motion.machine.index(layer.link), :2]
            couple += layer.height * (layer.mass * carried + layer.first_moment * whirled)
            couple += layer.product * whirled
        return 1j * couple


def peak(load: Reals | Vectors) -> float:
    return float(np.abs(load).max())


def rms(load: Reals | Vectors) -> float:
    return float(np.sqrt(np.mean(np.abs(load) ** 2)))


def parameters_of(body: MassProperties) -> tuple[float, float, float, float]:
    """Its mass, its two first moments and its inertia about the origin."""
    mass, x, y = body.mass, body.centre.real, body.centre.imag
    return mass, mass * x, mass * y, body.inertia + mass * (x * x + y * y)


def _curves(loads: Loads) -> tuple[Vectors, Reals, Reals, Vectors]:
    return loads.shaking_force, loads.shaking_moment, loads.input_torque, loads.joint_forces


def _working(motion: Motion, loads: Sequence[WorkingLoad]) -> tuple[Reals, Vectors]:
    """The input torque and the joint forces that hold these loads."""
    steps, machine = len(motion.time), motion.machine
    if not loads:
        return np.zeros(steps), np.zeros((len(machine.joints), steps), complex).T
    force = np.zeros((len(machine.links), steps), complex)
    moment = np.zeros(force.shape)
    for load in loads:
        row = machine.index(load.link)
        arm = motion.path(load.link, load.point) - motion.origin[:, row]
        force[row] -= load.force
        moment[row] -= load.torque + cross(arm, np.array(load.force, complex))
    return _reactions(motion, force, moment, slice(None))


def _reactions(
    motion: Motion, force: Vectors, moment: Reals, links: slice
) -> tuple[Reals, Vectors]:
    """Input torque and joint forces, by virtual work, from what these links need at each step."""
    configurations, loops = motion._configurations, motion._configurations.loops
    generalised_forces = configurations.generalised_forces(
        (loops.size * loops.origins[links].conj().T) @ force
    )
    for row, term in enumerate(loops.link_terms[links]):
        generalised_forces[..., term, :] += moment[..., row, :]
    # Forces that circle the loops supply the effort on every coordinate but the driver's.
    circling = (generalised_forces[..., None, :] * configurations.inverse).sum(axis=-3).conj()
    joints = loops.paths[links].T @ force - (1j / loops.size * loops.cycles.T) @ circling
    return (generalised_forces * motion._coefficients).sum(axis=-2), joints.swapaxes(-1, -2)
