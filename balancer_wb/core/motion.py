"""One cycle of a linkage's motion, with exact velocities and accelerations."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ..words import tr
from . import dyads
from .arrays import Reals, Vectors
from .branch import Branch, poses_at, trace
from .errors import BalancerError, quoted, require_speed
from .linkage import Linkage
from .loops import Loops
from .stations import Stations

SWING = 0.9  # share of its range that a driver swings through: loads grow without bound at its ends
MOST_STEPS = 100_000
_USUAL_STEPS = 720


@dataclass(frozen=True, eq=False)
class Motion:
    """Equal steps of time. Arrays have a row for each step, and a column for each link.

    Positions are those of the links' frames, and their derivatives are by time.
    """

    linkage: Linkage
    rpm: float
    period: float
    driver_range: tuple[float, float] | None  # between dead points; None where it turns fully
    notes: tuple[str, ...]  # what a reader of the loads must know
    time: Reals
    origin: Vectors
    velocity: Vectors
    acceleration: Vectors
    angle: Reals
    angular_velocity: Reals
    angular_acceleration: Reals
    _stations: Stations
    _slopes: Reals
    speeding: float = 0.0  # of the driver, in rad/s²

    @property
    def driver_angle(self) -> Reals:
        return self.angle[:, self.linkage.index(self.linkage.driver)]

    def path(self, link: str, point: complex, seen_from: str | None = None) -> Vectors:
        """Where a point of a link goes, as seen from the ground or from another link.

        The point and its path are given in the assembled pose.
        """
        shift, turn = self.displacement(link, seen_from)
        return np.asarray(shift + turn * point)

    def displacement(self, link: str, seen_from: str | None = None) -> tuple[Vectors, Vectors]:
        """`shift` and `turn`, which take a link's assembled point to `shift + turn * point`."""
        if seen_from is not None:
            (shift, turn), (base_shift, base_turn) = map(self.displacement, (link, seen_from))
            return (shift - base_shift) / base_turn, turn / base_turn
        if link == self.linkage.ground:
            return np.zeros(len(self.time), complex), np.ones(len(self.time), complex)
        column = self.linkage.index(link)
        assembled = self.linkage.links[column]
        turn = self._stations.headings[self._stations.loops.link_terms[column]].copy()
        return self.origin[:, column] - turn * assembled.origin, turn


def sweep(
    linkage: Linkage,
    rpm: float,
    *,
    steps: int | None = None,
    speeding: float = 0.0,
    swing: float = SWING,
    start: float | None = None,
) -> Motion:
    """Turn the driver counter-clockwise at a steady speed, on the assembled branch.

    A driver that cannot turn fully swings as a sine through the share `swing` of its range, `rpm`
    times a minute. Without `steps`, there are as many as it takes to resolve the sharpest peak.
    With `speeding` (rad/s²), each pose is passed at this speed while the driver gains so much. A
    full turn begins at the angle `start`, which must be near the assembled one.
    """
    require_speed(rpm)
    if steps is not None and not 8 <= steps <= MOST_STEPS:
        raise BalancerError(tr("A cycle cannot have {} steps. Give 8 to {}.", steps, MOST_STEPS))
    loops, count = Loops(linkage), steps or _USUAL_STEPS
    first = 0.0 if start is None else start - linkage.link(linkage.driver).angle
    is_limited = any(joint.limits != (-math.inf, math.inf) for joint in linkage.joints)
    stations = (
        None if is_limited else dyads.turned(loops, first + np.arange(count) * (math.tau / count))
    )
    if stations:
        branch = Branch(stations.values[1:].T, 1, ())
    else:
        branch = replace(trace(linkage, loops), swing=swing)
        if start is not None:
            branch = replace(branch, lead=first - branch.poses[0, loops.driver])
    if not math.isfinite(speeding) or (speeding and not branch.turns):
        raise BalancerError(
            tr(
                "The driver '{}' cannot speed up by {:g} rad/s²: that needs a finite number, and a "
                "driver that turns fully. Set the acceleration to 0.",
                linkage.driver,
                speeding,
            ),
            [linkage.driver],
        )
    motion = _sample(linkage, loops, branch, rpm, count, speeding, stations)
    while steps is None and not branch.change_points and _roughness(motion) > 1e-3:
        finer = 4 * len(motion.time)
        if finer > MOST_STEPS:
            break
        stations = stations and dyads.turned(loops, first + np.arange(finer) * (math.tau / finer))
        motion = _sample(linkage, loops, branch, rpm, finer, speeding, stations)
    return motion


def _roughness(motion: Motion) -> float:
    """About eight times the share by which the steps can miss a peak of acceleration."""
    curves = np.hstack(
        [motion.angular_acceleration, motion.acceleration / motion._stations.loops.size]
    )
    largest = max(np.abs(curves).max(), (math.tau / motion.period) ** 2)
    return float(np.abs(np.diff(curves, 2, axis=0)).max() / largest)


def _sample(
    linkage: Linkage,
    loops: Loops,
    branch: Branch,
    rpm: float,
    steps: int,
    gain: float,
    stations: Stations | None,
) -> Motion:
    """Without `stations`, they are found on the branch."""
    period, phase = 60 / rpm * max(branch.turns, 1), _phases(loops, branch, steps)
    speed: Reals | float = math.tau
    speeding: Reals | float = 0.0
    if stations is None:
        driven, speed, speeding = _drive(loops, branch, phase)
        stations = Stations.at(loops, poses_at(loops, branch.poses, driven))
    slopes = stations.slopes()
    rates = slopes * (speed / period)
    gains, accelerations = stations.accelerations(rates, slopes * (speeding / period**2 + gain))
    origins, rows = loops.size * loops.origins, loops.link_terms
    low, high = (
        linkage.link(linkage.driver).angle + branch.poses[n, loops.driver] for n in (0, -1)
    )
    return Motion(
        linkage=linkage,
        rpm=rpm,
        period=period,
        driver_range=None if branch.turns else (float(low), float(high)),
        notes=_notes(linkage, loops, branch, rpm),
        time=phase * period,
        origin=(origins @ stations.terms + loops.centre).T,
        velocity=(origins @ stations.velocities(rates)).T,
        acceleration=(origins @ accelerations).T,
        angle=(stations.values[rows] + [[link.angle] for link in linkage.links]).T,
        angular_velocity=rates[rows].T,
        angular_acceleration=gains[rows].T,
        _stations=stations,
        _slopes=slopes,
        speeding=gain,
    )


def _phases(loops: Loops, branch: Branch, steps: int) -> Reals:
    """Equal shares of the cycle, shifted to miss the change points, where rates are 0/0."""
    if not branch.change_points:
        return np.arange(steps) / steps
    grids = (np.arange(steps) + np.linspace(0, 1, 8, endpoint=False)[:, None]) / steps
    misses = np.abs(_drive(loops, branch, grids)[0][..., None] - branch.change_points)
    return np.asarray(grids[misses.min(axis=(1, 2)).argmax()])


def _drive(loops: Loops, branch: Branch, phase: Reals) -> tuple[Reals, Reals, Reals]:
    """The driver's angle, and its first two derivatives by the share of the cycle."""
    reach = branch.poses[[0, -1], loops.driver]
    if branch.turns:
        whole = math.tau * branch.turns
        return (
            reach[0] + branch.lead + whole * phase,
            np.full_like(phase, whole),
            np.zeros_like(phase),
        )
    swing = branch.swing * np.ptp(reach) / 2 * np.exp(1j * math.tau * phase)
    return reach.mean() - swing.real, math.tau * swing.imag, math.tau**2 * swing.real


def _notes(linkage: Linkage, loops: Loops, branch: Branch, rpm: float) -> tuple[str, ...]:
    notes = []
    if not branch.turns:
        reach = math.degrees(np.ptp(branch.poses[:, loops.driver]))
        notes.append(
            tr(
                "The driver '{}' cannot turn fully: its range is {:.1f}°. It is swung as a "
                "sine through the middle {:.1f}°, there and back {:g} times a minute. The "
                "loads hold for that motion only.",
                linkage.driver,
                reach,
                branch.swing * reach,
                rpm,
            )
        )
    if branch.stops:
        notes.append(tr("The range ends at the limits of {}.", quoted(branch.stops)))
    if branch.turns > 1:
        notes.append(tr("The motion repeats after {} turns of the driver.", branch.turns))
    if branch.change_points:
        notes.append(
            tr(
                "The linkage passes a change point, where two branches cross, and is taken "
                "straight through. Joint forces of rigid links have no bound there, so their "
                "peaks mean nothing."
            )
        )
    if loops.is_redundant:
        notes.append(
            tr(
                "Some joints are redundant, so stiffness decides how they share their load. "
                "The joint forces given are the least that hold the links."
            )
        )
    return tuple(notes)
