"""A guess: one thing that the solids suggest, and how unlikely it is. Costs add up."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from ....common.messages import Message
from ..connections import DeclaredLink, Pivot, Slideway, Support
from .bodies import Body, Seat


@dataclass(frozen=True, eq=False)
class Guess:
    cost: float
    text: Message
    bond: tuple[Body, ...] = ()  # that move as one
    still: tuple[Body, ...] = ()  # that belong to the ground
    alone: Body | None = None  # a link that has only one joint
    tie: tuple[Seat, ...] = ()  # that are one pivot
    slides: tuple[Slideway, ...] = ()
    support: Support | None = None
    bar: DeclaredLink | None = None
    unpinned: tuple[Pivot, ...] = ()  # holes that line up by chance
    wakes: tuple[Body, ...] = ()  # that become links, even if they are idle

    @property
    def sides(self) -> tuple[list[Body], list[Body]]:
        """What a tie, a pin on a face or a guide would join."""
        if self.tie:
            return self.tie[0].bodies, self.tie[1].bodies
        if self.bond:
            return [self.bond[0]], self.bond[1].hub.bodies
        return list(self.wakes[::2]), list(self.wakes[1::2])


class Objection(NamedTuple):
    """What a reading leaves unexplained, or what goes wrong when it is moved."""

    cost: float
    text: Message
