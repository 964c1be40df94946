"""A guess: one thing that the solids suggest, and how unlikely it is. Costs add up."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from ...common.messages import Message
from .bodies import Body, Seat
from .connections import DeclaredLink, Pivot, Slideway, Support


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
    wakes: tuple[Body, ...] = ()  # idle bodies that become links


class Objection(NamedTuple):
    """What a reading leaves unexplained, or what goes wrong when it is moved."""

    cost: float
    text: Message
