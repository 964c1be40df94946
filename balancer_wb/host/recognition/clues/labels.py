"""What a label says about standing still. It is the weakest evidence."""

from __future__ import annotations

import re
from collections.abc import Sequence
from enum import IntEnum

from ...parts import Part

_GROUND_WORDS = {"ground", "frame", "base", "baseplate", "chassis", "housing", "pedestal", "stand"}
_NEUTRAL_WORDS = {"plate", "link", "body", "part", "main", "left", "right", "front", "rear", "back"}
_LINK_WORDS = {"crank", "coupler", "rocker", "rod", "arm", "lever"}


class Claim(IntEnum):
    """How clearly a label calls its part the ground."""

    NONE = 0
    WEAK = 1  # such as "Tool base"
    PLAIN = 2  # such as "Base plate"


def claims_of(parts: Sequence[Part]) -> dict[Part, Claim]:
    """How clearly each part is labelled as ground. A container of all parts does not count."""
    everything = set.intersection(*(set(part.place.chain[:-1]) for part in parts))
    return {
        part: max(_claim(level.label) for level in part.place.chain if level not in everything)
        for part in parts
    }


def _claim(label: str) -> Claim:
    words = {word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+", label)}
    if not words & _GROUND_WORDS or words & _LINK_WORDS:
        return Claim.NONE
    return Claim.PLAIN if words <= _GROUND_WORDS | _NEUTRAL_WORDS else Claim.WEAK
