"""Choose a chain, the forms of its links and their layers, until they all go together."""

from collections.abc import Callable
from itertools import combinations
from random import Random
from typing import NamedTuple

from .chains import Chain
from .draft import Draft
from .guides import RAIL, Track
from .plates import Plate, choose_plate
from .specimen import GROUND
from .stacking import Column, Cover, Stack, cover, stacked

ChainMaker = Callable[[Random, str], Chain | None]


class Layout(NamedTuple):
    chain: Chain
    plates: dict[str, Plate]
    track: Track | None
    covers: dict[str, Cover]
    stack: Stack


def lay_out(draft: Draft, make: ChainMaker, eye: float) -> Layout:
    habit = draft.random.choice(["rounded bar", "rounded bar", "dog-bone", "dog-bone", "flat bar"])
    tries = 0
    while True:
        if not (chain := make(draft.random, draft.variant)):
            continue
        track = None
        if chain.slide is not None:
            height = eye * draft.between(2.1, 2.8)
            track = Track(chain.paths["D"], chain.slide, height * draft.between(1.4, 2), height)
        if not _is_spacious(chain, track, eye):
            continue
        flat = [link for link in chain.links if link not in (GROUND, "slider")]
        plates = {link: choose_plate(draft, chain, link, eye, habit) for link in flat}
        covers = {link: plate.cover() for link, plate in plates.items()}
        columns = {
            point: Column(chain.links_at(point), cover([(path, path, eye)]))
            for point, path in chain.paths.items()
        }
        if track:
            covers["slider"] = track.block_cover()
            columns["guide"] = Column([GROUND, "slider"], track.rail_cover())
        tries += 1
        # Some chains, such as a drag link, have no room for twin plates.
        twin = (
            draft.random.choice(flat[1:]) if "twin-plates" in draft.wanted and tries < 8 else None
        )
        if stack := stacked(draft.random, covers, columns, twin):
            if twin:
                draft.takes("twin-plates")
            return Layout(chain, plates, track, covers, stack)


def _is_spacious(chain: Chain, track: Track | None, eye: float) -> bool:
    """Whether the pivots are distinct, and the pedestals have room side by side."""
    if any(abs(a - b) < 2.2 * eye for a, b in combinations(chain.pose.values(), 2)):
        return False
    xs = [chain.pose[point].real for point in chain.links[GROUND]]
    spans = [(x - eye - 5, x + eye + 5) for x in xs]
    if track:
        left, right = sorted(end.real for end in track.ends)
        margin = 5 + abs(track.way.imag) * (track.height / 2 + RAIL)
        spans.append((left - margin, right + margin))
    return all(a[1] < b[0] or b[1] < a[0] for a, b in combinations(spans, 2))
