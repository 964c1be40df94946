"""Which link stands still, where the user has not said."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from enum import IntEnum

from ...common.errors import quoted
from ...common.messages import message, tr
from ...common.notes import Notes
from ..parts import Part
from .connections import Pivot
from .groups import Group, bulk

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


def claim_of(group: Group, claims: Mapping[Part, Claim]) -> Claim:
    """The best claim of a link's large parts. Small ones, such as a "Base screw", do not count."""
    least = 0.2 * bulk(group)
    large = (part for part in group if part.bulk.size > least)
    return max((claims.get(part, Claim.NONE) for part in large), default=Claim.NONE)


def likeliest_frame(
    groups: Sequence[Group], given: Sequence[Part], claims: Mapping[Part, Claim]
) -> Group:
    return max(groups, key=lambda g: (any(p in given for p in g), claim_of(g, claims), bulk(g)))


def loose_ends(links: Sequence[Group], pivots: Sequence[Pivot]) -> list[Part]:
    """The parts in the free pivot of each end link, in a chain without a frame."""
    found = []
    for link in filter(None, links):
        own = [pivot for pivot in pivots if link[0] in pivot and len(pivot) > 1]
        free = [pivot for pivot in own if pivot.keys() <= set(link)]
        if len(own) == 2 and len(free) == 1:
            found += [part for part in free[0] if part is not link[0]]
    return found


def note_proposal(
    links: Sequence[Group], claims: Mapping[Part, Claim], is_frameless: bool, notes: Notes
) -> None:
    """Note that the first link is taken as the ground: a warning, unless its label is clear."""
    labels = quoted(part.label for part in links[0])
    claim, *others = (claim_of(group, claims) for group in links)
    if claim is Claim.PLAIN and claim not in others:
        notes.assumptions.append(
            message("ground-chosen", "The ground is {} ({}).", labels, tr("proposed by its label"))
        )
        return
    if is_frameless:
        why = tr("as no frame is found, and these parts hold the ends of the chain")
    else:
        why = (
            tr("only because of its label") if claim else tr("only because it is the largest link")
        )
    cure = tr(
        "If that is wrong, name what stands still {--ground}, or declare the pivots and the crank "
        "that have no solid {--pivot, --link}."
    )
    notes.warnings.insert(
        0, message("ground-guessed", "The ground is taken to be {}, {}. {}", labels, why, cure)
    )


def _claim(label: str) -> Claim:
    words = {word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+", label)}
    if not words & _GROUND_WORDS or words & _LINK_WORDS:
        return Claim.NONE
    return Claim.PLAIN if words <= _GROUND_WORDS | _NEUTRAL_WORDS else Claim.WEAK
