"""The options that make a reading the only one. A study stores them, as if they were typed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ...core.arrays import Reals
from ..geometry.plane import placed, turned
from ..parts import Part
from .clues.bodies import Body, largest
from .clues.guess import Guess
from .guesses.chain import Chain
from .trials.candidates import Candidate

_Numbers = tuple[float, ...]


def facts(reading: Candidate) -> dict[str, Any]:
    chain, guesses = reading.chain, reading.chain.guesses
    bars = (guess.bar for guess in guesses if guess.bar)
    chance = (list(pivot.items())[1:] for guess in guesses for pivot in guess.unpinned)
    found = {
        **_members(reading),
        "separate": [guess.alone.label for guess in guesses if guess.alone and guess.cost],
        "add_joints": [joint for guess in guesses for joint in _joints(chain, guess)],
        "add_links": [
            (name, _line(*pivot), _line(*pin)) for name, (pivot, *pins) in bars for pin in pins
        ],
        "remove_joints": [
            (part.label, _line(part, point)) for ends in chance for part, point in ends
        ],
    }
    return {name: value for name, value in found.items() if value}


def _members(reading: Candidate) -> dict[str, Any]:
    chain, evidence = reading.chain, reading.chain.evidence
    places: dict[Body, Sequence[Body]] = {b: k for k in (chain.ground, *chain.moving) for b in k}
    places |= {doubt.body: reading.link_of(doubt.body) or () for doubt in reading.riders.doubts}
    ground, attach = [], dict[str, str]()
    for body, link in places.items():
        if link and link is not chain.ground:
            holder = evidence.driver if evidence.driver in link else largest(link)
        elif not (holder := evidence.ground):
            ground.append(body.label)
        if holder and body is not holder:
            attach |= {part.label: holder.label for part in body.parts}
    return {"ground": ground, "attach": attach}


def _joints(chain: Chain, guess: Guess) -> Iterator[tuple[str, str, str, _Numbers]]:
    body_of, normal = chain.evidence.body_of, chain.evidence.plane.normal
    if guess.tie:
        ours, theirs = (sorted(seat.pivot, key=lambda p: body_of[p].is_idle) for seat in guess.tie)
        first = ours[0]
        second = next(part for part in theirs if body_of[part] is not body_of[first])
        yield "pin", first.label, second.label, _line(first, guess.tie[0].pivot[first], normal)
    for slide in guess.slides:
        first, second = slide.parts
        yield (
            slide.kind.value,
            first.label,
            second.label,
            _line(first, slide.point, slide.direction),
        )
    if support := guess.support:
        yield support.kind.value, support.part.label, "", _line(*support[1:])


def _line(part: Part | None, point: Reals, *direction: Reals) -> _Numbers:
    """A point, and perhaps a direction, as they are in the model before it was straightened."""
    if part and part.nudge:
        back = part.nudge.inverse()
        point, direction = placed(back, point), tuple(turned(back, each) for each in direction)
    return tuple((np.concatenate([point, *direction]).round(12) + 0.0).tolist())
