"""Which ground length gives a force-balanced four-bar the least shaking moment (Berkof, V, VI)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...common.errors import BalancerError, library
from ..arrays import Reals
from ..dynamics.loads import rms
from ..kinematics.motion import sweep
from ..machine import four_bar
from ..mass import MassProperties
from .berkof import Coefficients, FourBar, Ratios, coefficient

_MARGIN = 0.01  # of the range of lengths: at its ends the links lie in one line


class GroundLength(NamedTuple):
    """The shaking moment and the transmission angle at one ground length."""

    length: float
    moment: float  # RMS, at 1 rad/s
    transmission: float  # the least angle between coupler and rocker, in radians


class Advice(NamedTuple):
    given: GroundLength
    matched: GroundLength | None  # where eta equals xi, if it does anywhere
    best: GroundLength
    is_at_limit: bool  # the best is as near to jamming as is searched


@dataclass(frozen=True)
class Family:
    """Four-bars that differ only in their ground, and whose crank turns fully."""

    lengths: Sequence[float]  # of crank, coupler and rocker
    crossed: bool = False
    drags: bool = False  # the rocker turns fully too
    steps: int = 720

    @property
    def span(self) -> tuple[float, float]:
        """The range of ground lengths. It is empty where the crank never turns fully."""
        crank, coupler, rocker = self.lengths
        apart, together = abs(coupler - rocker), coupler + rocker
        low, high = apart + crank, together - crank
        if self.drags:
            low, high = 0.0, min(crank - apart, high)
        return low + _MARGIN * (high - low), high - _MARGIN * (high - low)

    def motion(self, ground: float) -> tuple[Reals, Ratios]:
        """Berkof's terms at 1 rad/s, and his ratios."""
        return _motion((*self.lengths, ground), self.crossed, self.steps)

    def at(self, ground: float, given: Coefficients) -> GroundLength:
        crank, coupler, rocker = self.lengths
        cosines = (
            (coupler**2 + rocker**2 - (ground + reach) ** 2) / (2 * coupler * rocker)
            for reach in (crank, -crank)
        )
        transmission = math.acos(min(1.0, max(map(abs, cosines))))
        return GroundLength(ground, rms(np.array(given) @ self.motion(ground)[0]), transmission)


def advise(family: Family, ground: float, given: Coefficients) -> Advice:
    """Search the ground lengths. The weights, and so the coefficients, do not depend on them."""
    optimize = library("scipy.optimize")
    low, high = family.span
    if low >= high:
        raise BalancerError.because(
            "no-ground-length", "No ground length lets this crank turn fully with room to spare."
        )
    grounds = np.linspace(low, high, 25)

    def moment(length: float) -> float:
        return family.at(length, given).moment

    def misses(length: float) -> tuple[float, float]:
        ratios = family.motion(length)[1]
        best_coupler = ratios.xi23 * given.rocker + ratios.xi24 * given.off_line
        return ratios.best_rocker(given) - given.rocker, best_coupler - given.coupler

    table = np.array([misses(length) for length in grounds])
    matches = [
        optimize.brentq(
            lambda length, n=column: misses(length)[n], *grounds[row : row + 2], xtol=1e-9 * high
        )
        for row, column in np.argwhere(table[:-1] * table[1:] < 0)
    ]
    row = int(np.argmin([moment(length) for length in grounds]))
    around = grounds[max(row - 1, 0)], grounds[min(row + 1, len(grounds) - 1)]
    best = optimize.minimize_scalar(
        moment, bounds=around, method="bounded", options={"xatol": 1e-6 * high}
    ).x
    return Advice(
        family.at(ground, given),
        family.at(min(matches, key=moment), given) if matches else None,
        family.at(float(best), given),
        bool(min(best - low, high - best) < 1e-3 * (high - low)),
    )


def nominal(
    coupler: float,
    rocker: float,
    centre: float,
    width: float = 0.5,
    thickness: float = 0.2,
    disc: float = 0.5,
) -> Coefficients:
    """K2 and K3 of Berkof's nominal links, with a crank of length 1 and a density of 1.

    Each is a bar between two bosses whose radius is the bar's width. The coupler is extended at
    one end until its centre lies at the share `centre` of its length. The rocker's tangent disc is
    `disc` thick.
    """

    def strip(start: float, end: float) -> MassProperties:
        mass = thickness * width * (end - start)
        return MassProperties(mass, (start + end) / 2, mass * ((end - start) ** 2 + width**2) / 12)

    def dog_bone(length: float) -> MassProperties:
        mass = thickness * math.pi * width**2
        bosses = (MassProperties(mass, pin, mass * width**2 / 2) for pin in (0, length))
        return sum(bosses, strip(width, length - width))

    plain, near = dog_bone(coupler), min(centre, 1 - centre) * coupler
    lever = plain.mass * (coupler / 2 - near) / (thickness * width)
    body = plain + strip(near - math.sqrt((near + width) ** 2 + 2 * lever), -width)
    bare = dog_bone(rocker)
    moment = bare.first_moment.real + body.mass * centre * rocker
    radius = math.pow(moment / (math.pi * disc), 1 / 3)
    weight = MassProperties(moment / radius, -radius, moment * radius / 2)
    return Coefficients(0.0, coefficient(body, coupler), coefficient(bare + weight, rocker), 0.0)


@lru_cache(maxsize=256)
def _motion(lengths: tuple[float, ...], crossed: bool, steps: int) -> tuple[Reals, Ratios]:
    machine = four_bar(lengths, [MassProperties()] * 3, crossed=crossed)
    motion, roles = sweep(machine, 30 / math.pi, steps=steps), FourBar.of(machine)
    assert roles
    return roles.terms(motion), roles.ratios(motion)
