"""Which link stands still, where the user has not said."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from enum import IntEnum

from .groups import Group, bulk
from .parts import Part

_GROUND_WORDS = {"ground", "frame", "base", "baseplate", "chassis", "housing", "pedestal", "stand"}
_NEUTRAL_WORDS = {"plate", "link", "body", "part", "main", "left", "right", "front", "rear", "back"}
_LINK_WORDS = {"crank", "coupler", "rocker", "rod", "arm", "lever"}


class Claim(IntEnum):
    """How clearly a label calls its part the ground."""

    NONE = 0
    WEAK = 1  # such as "Tool base"
    PLAIN = 2  # such as "Base plate"


def claims_of(parts: Sequence[Part]) -> dict[Part, Claim]:
    """By their own labels or their containers', but not those that all parts are in."""
    everything = set.intersection(*(set(part.place.chain[:-1]) for part in parts))
    return {
        part: max(_claim(level.label) for level in part.place.chain if level not in everything)
        for part in parts
    }


def claim_of(group: Group, claims: Mapping[Part, Claim]) -> Claim:
    """Small parts, such as a "Base screw", do not speak for their link."""
    large = (part for part in group if part.bulk.size > 0.2 * bulk(group))
    return max((claims.get(part, Claim.NONE) for part in large), default=Claim.NONE)


def likeliest_frame(
    groups: Sequence[Group], given: Sequence[Part], claims: Mapping[Part, Claim]
) -> Group:
    return max(groups, key=lambda g: (any(p in given for p in g), claim_of(g, claims), bulk(g)))


def _claim(label: str) -> Claim:
    words = {word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+", label)}
    if not words & _GROUND_WORDS or words & _LINK_WORDS:
        return Claim.NONE
    return Claim.PLAIN if words <= _GROUND_WORDS | _NEUTRAL_WORDS else Claim.WEAK
