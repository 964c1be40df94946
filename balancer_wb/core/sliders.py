"""The balance factor of a slider-crank: the share of the sliding mass that the crank offsets.

A rod moves like two masses, one on the crank pin and one on the wrist pin. The crank's weight
cancels all that turns. Each share of the sliding mass that it takes on as well trades force along
the slide for force across it.
"""

from __future__ import annotations

import cmath
from collections.abc import Mapping
from typing import NamedTuple

from .linkage import Joint, JointKind, Linkage
from .mass import MassProperties


class Throw(NamedTuple):
    """First moments (kg m) about the crank's pivot, in its frame."""

    turning: complex
    sliding: complex  # of the sliding masses, if they sat on their crank pins

    def moment_for(self, factor: float) -> complex:
        """What the crank must be given."""
        return -self.turning - factor * self.sliding

    @property
    def factor(self) -> float:
        return (-self.turning / self.sliding).real


def throw_of(linkage: Linkage, added: Mapping[str, MassProperties] | None = None) -> Throw | None:
    """None unless the driver is a crank, and all other links are its rods and their sliders."""
    bodies = {
        link.name: link.body + (added or {}).get(link.name, MassProperties())
        for link in linkage.links
    }
    crank = linkage.link(linkage.driver)
    pivot = linkage.ground_pivots.get(crank.name)
    guides = [joint for joint in linkage.joints if joint.kind is JointKind.SLIDE]
    if pivot is None or not guides or len(bodies) != 1 + 2 * len(guides):
        return None
    turning = bodies[crank.name].mass * (bodies[crank.name].centre - crank.to_local(pivot))
    sliding, scale = 0j, 0.0
    for guide in guides:
        slider = _other(guide, linkage.ground)
        wrists = _pins(linkage, slider)
        if linkage.ground not in guide.links or len(wrists) != 1:
            return None
        rod = linkage.link(_other(wrists[0], slider))
        ends = [pin.point_on(rod.name) for pin in _pins(linkage, rod.name) if pin != wrists[0]]
        on_crank = [pin.point for pin in _pins(linkage, crank.name)]
        if not ends or any(min(abs(end - pin) for pin in on_crank) > 2e-3 for end in ends):
            return None
        big_end, small_end = rod.to_local(ends[0]), rod.to_local(wrists[0].point_on(rod.name))
        share = (bodies[rod.name].centre - big_end) / (small_end - big_end)
        pin = min(
            (joint.point_on(crank.name) for joint in _pins(linkage, crank.name)),
            key=lambda point: abs(point - ends[0]),
        )
        radius = (pin - pivot) * cmath.rect(1, -crank.angle)
        mass = bodies[slider].mass + bodies[rod.name].mass * share.real
        turning += bodies[rod.name].mass * (1 - share) * radius
        sliding += mass * radius
        scale += (bodies[slider].mass + bodies[rod.name].mass) * abs(radius)
    # Opposed throws, or a weight on the rod, leave nothing that a factor could be a share of.
    return Throw(turning, sliding) if abs(sliding) > 1e-6 * scale else None


def _other(joint: Joint, link: str) -> str:
    return joint.links[joint.links[0] == link]


def _pins(linkage: Linkage, link: str) -> list[Joint]:
    return [j for j in linkage.joints if j.kind is JointKind.PIN and link in j.links]
