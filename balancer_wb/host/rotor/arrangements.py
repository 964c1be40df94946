"""What weights and holes have in common: an arrangement that gives a mass-radius in one plane."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from ...common.messages import Message
from ...core.rotor.unbalance import Unbalance, split
from ..types import Shape


class PlaneSpec(NamedTuple):
    """The user's choices for one plane, in mm, kg and radians. Balancer proposes any that is 0."""

    position: float
    radius: float
    mass: float
    angles: Sequence[float]  # the fixed positions, if any
    bolt: float  # the diameter of the holes there

    def amounts(self, amount: complex) -> list[complex]:
        return split(amount, self.angles) if self.angles else [amount]


@dataclass(frozen=True)
class Sized:
    """One weight or hole, in the axis's coordinates."""

    shape: str
    centre: complex  # of the disc, or of the hole's mouth
    position: float  # of the lower face, or of the mouth
    diameter: float
    length: float
    effect: Unbalance  # by formula, not measured
    bore: float = 0.0  # these two are diameters
    hub: float = 0.0
    arm: float = 0.0


class Obstacle(NamedTuple):
    """Why an arrangement does not fit, as a clause of a refusal."""

    text: str
    misses_material: bool = False  # which tells the user less than any other cause


class NoFitError(Exception):
    def __init__(self, text: str, *, misses_material: bool = False) -> None:
        super().__init__(text)
        self.obstacle = Obstacle(text, misses_material)


class Arrangement(Protocol):
    """One way to place a plane's weights or holes. Each method may raise `NoFitError`."""

    def sized(self, required: complex) -> list[Sized]:
        """The pieces that add this first moment, in kg m."""

    def screen(self, pieces: Sequence[Sized]) -> None:
        """Check the fit quickly, on the rotor's triangles."""

    def solid(self, piece: Sized) -> Shape:
        """The piece's solid, in world coordinates."""

    def effect(self, pieces: Sequence[Sized]) -> Unbalance:
        """The unbalance that the real solids add."""

    def confirm(
        self, pieces: Sequence[Sized], others: Sequence[Shape], label: str
    ) -> list[Message]:
        """Check the fit on the real solids, with those of the other planes. Return warnings."""
