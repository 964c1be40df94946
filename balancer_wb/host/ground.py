"""Which link stands still, where the user has not said."""

from __future__ import annotations

import re
from collections.abc import Sequence

from .groups import Group, bulk
from .parts import Part

_GROUND_WORDS = {"ground", "frame", "base", "baseplate", "chassis", "housing", "pedestal", "stand"}
_LINK_WORDS = {"crank", "coupler", "rocker", "rod", "arm", "lever"}


def labelled_as_ground(parts: Sequence[Part]) -> list[Part]:
    """By their own labels or their containers', but not those that all parts are in."""
    everything = set.intersection(*(set(part.place.chain[:-1]) for part in parts))
    found = []
    for part in parts:
        labels = " ".join(level.label for level in part.place.chain if level not in everything)
        words = {word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+", labels)}
        if words & _GROUND_WORDS and not words & _LINK_WORDS:
            found.append(part)
    return found


def likeliest_frame(
    groups: Sequence[Group], given: Sequence[Part], labelled: Sequence[Part]
) -> Group:
    """The one with a given part, else the largest of those that are mostly labelled as ground."""
    return max(
        groups, key=lambda g: (any(p in given for p in g), is_labelled(g, labelled), bulk(g))
    )


def is_labelled(group: Group, labelled: Sequence[Part]) -> bool:
    return 2 * bulk(part for part in group if part in labelled) > bulk(group)
