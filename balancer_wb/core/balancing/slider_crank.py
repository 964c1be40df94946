"""The balance factor of a slider-crank: the share of the reciprocating mass that is balanced.

A rod moves like two masses, one on the crank pin and one on the wrist pin. The crank's weight
cancels all rotating mass. Each share of the reciprocating mass that it balances as well trades
force along the slide for force across it.
"""

from __future__ import annotations

import cmath
from collections.abc import Mapping
from typing import NamedTuple

from ..constraints import Joint, JointKind
from ..machine import Machine
from ..mass import MassProperties


class CrankMoments(NamedTuple):
    """First moments (kg m) about the crank's pivot, in its frame."""

    rotating: complex
    reciprocating: complex  # as if those masses sat on their crank pins

    def moment_for(self, factor: float) -> complex:
        """The first moment to add to the crank for this balance factor."""
        return -self.rotating - factor * self.reciprocating

    @property
    def factor(self) -> float:
        return (-self.rotating / self.reciprocating).real


def crank_moments(
    machine: Machine, added: Mapping[str, MassProperties] | None = None
) -> CrankMoments | None:
    """The crank's moments; None unless the driver is a crank with only rods and sliders."""
    bodies = {link.name: link.body for link in machine.carrying(added or {}).links}
    crank = machine.link(machine.driver)
    pivot = machine.ground_pivots.get(crank.name)
    guides = [joint for joint in machine.joints if joint.kind is JointKind.SLIDE]
    if pivot is None or not guides or len(bodies) != 1 + 2 * len(guides):
        return None
    rotating = bodies[crank.name].mass * (bodies[crank.name].centre - crank.to_local(pivot))
    reciprocating, scale = 0j, 0.0
    for guide in guides:
        slider = _other(guide, machine.ground)
        wrists = _pins(machine, slider)
        if machine.ground not in guide.links or len(wrists) != 1:
            return None
        rod = machine.link(_other(wrists[0], slider))
        ends = [pin.point_on(rod.name) for pin in _pins(machine, rod.name) if pin != wrists[0]]
        on_crank = [pin.point for pin in _pins(machine, crank.name)]
        if not ends or any(min(abs(end - pin) for pin in on_crank) > 2e-3 for end in ends):
            return None
        big_end, small_end = rod.to_local(ends[0]), rod.to_local(wrists[0].point_on(rod.name))
        share = (bodies[rod.name].centre - big_end) / (small_end - big_end)
        pin = min(
            (joint.point_on(crank.name) for joint in _pins(machine, crank.name)),
            key=lambda point: abs(point - ends[0]),
        )
        radius = (pin - pivot) * cmath.rect(1, -crank.angle)
        mass = bodies[slider].mass + bodies[rod.name].mass * share.real
        rotating += bodies[rod.name].mass * (1 - share) * radius
        reciprocating += mass * radius
        scale += (bodies[slider].mass + bodies[rod.name].mass) * abs(radius)
    # Opposed throws, or a weight on the rod, leave nothing that a factor could be a share of.
    return CrankMoments(rotating, reciprocating) if abs(reciprocating) > 1e-6 * scale else None


def _other(joint: Joint, link: str) -> str:
    return joint.links[joint.links[0] == link]


def _pins(machine: Machine, link: str) -> list[Joint]:
    return [pin for pin in machine.pins if link in pin.links]
