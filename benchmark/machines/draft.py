"""A machine while it is designed.

It is drawn about 250 units large, with y upwards and its pivots along z, and scaled at the end.
"""

import math
from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple

from balancer_wb.host.types import Placement, Shape

from .solids import Span
from .traits import CHANCES


@dataclass(eq=False)
class Body:
    """One solid. Its booleans wait until the end, since later parts still drill it."""

    role: str
    link: str
    stock: list[Shape]
    cuts: list[Shape] = field(default_factory=list)
    studs: list[Shape] = field(default_factory=list)  # added after the cuts
    also: frozenset[str] = frozenset()  # the links on which it may be just as well
    component: str | None = None  # the container that it would be in
    original: "Body | None" = None  # of a duplicate

    def shape(self) -> Shape:
        first, *others = self.stock
        shape = first.fuse(others) if others else first.copy()
        shape = shape.cut(self.cuts) if self.cuts else shape
        shape = shape.fuse(self.studs) if self.studs else shape
        if others or self.studs:
            refined = shape.copy().removeSplitter()
            shape = refined if refined.isValid() else shape
        (solid,) = shape.Solids
        return solid


class PlaneJoint(NamedTuple):
    kind: str
    links: tuple[str, str]
    point: complex
    z: float
    direction: complex = 0j  # of a slide or a slot


class Base(NamedTuple):
    """A plate of the frame that takes screws and decoration. Its top is z = 0 of its placement."""

    body: Body
    placement: Placement
    xs: Span
    ys: Span
    thickness: float
    headroom: float | None = None  # above all parts, if it is wide enough to carry a guard


class Draft:
    def __init__(self, random: Random) -> None:
        self.random = random
        self.wanted = {trait for trait, chance in CHANCES.items() if random.random() < chance}
        self.traits: list[str] = []
        self.variant = ""
        self.scale = math.exp(random.triangular(math.log(30), math.log(1000), math.log(220))) / 250
        # A small machine gets no play that would be a large part of its pins.
        most = max(0.02, min(0.3, 0.3 * self.scale))
        self.play = random.choice([0, random.uniform(0.02, most)]) / self.scale
        self.miss = 0.0
        self.bodies: list[Body] = []
        self.joints: list[PlaneJoint] = []
        self.base: Base | None = None
        self.sketch: tuple[complex, complex, float] | None = None  # a crank's pivots, and its z

    def takes(self, trait: str) -> bool:
        """Whether to apply a trait now. If so, it is recorded."""
        if trait in self.wanted and trait not in self.traits:
            self.traits.append(trait)
        return trait in self.wanted

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def between(self, low: float, high: float) -> float:
        return self.random.uniform(low, high)

    def add(self, role: str, link: str, *stock: Shape, component: str | None = None) -> Body:
        self.bodies.append(body := Body(role, link, list(stock), component=component))
        return body
