"""Where two links are joined, and how."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import Enum


class JointKind(Enum):
    """A pin lets its second link turn, a slide lets it travel, and a slot lets it do both."""

    PIN = "pin"
    SLIDE = "slide"
    SLOT = "slot"


@dataclass(frozen=True)
class Joint:
    """A joint of two links, in the pose in which the machine is assembled.

    Args:
        links: The names of the two links. The first has the guide of a slide or a slot.
        point: The position of the joint, in m.
        kind: A pin, a slide or a slot.
        direction: The line of a slide or a slot. It turns with the first link.
        gap: How far the second link's side of the joint is from `point`, in m, in a pose that is
            slightly off its joints.
        limits: How far the second link may go from this pose, back and forth: in rad for a pin,
            and otherwise in m.

    >>> Joint(("ground", "piston"), 0.2, JointKind.SLIDE, direction=1).name
    'ground / piston'
    """

    links: tuple[str, str]
    point: complex
    kind: JointKind = JointKind.PIN
    direction: complex = 1 + 0j
    gap: complex = 0j
    limits: tuple[float, float] = (-math.inf, math.inf)

    @property
    def name(self) -> str:
        return " / ".join(self.links)

    def point_on(self, link: str) -> complex:
        """The position of this link's side of the joint."""
        return self.point if link == self.links[0] else self.point + self.gap
