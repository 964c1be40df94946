"""Complete readings of a linkage, each with all that speaks against it."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ....common.messages import message
from ....core.constraints import JointKind
from ...geometry.plane import MM
from ..choice import BOLD, LISTED, MARGIN, is_clear, shortlist
from ..clues.bodies import Body, largest
from ..clues.evidence import Evidence
from ..clues.guess import Guess, Objection
from ..guesses.chain import Chain, Link
from ..guesses.cranks import Centre
from ..guesses.search import is_allowed, loose_links, mechanisms, with_fixtures
from .frames import frames, ground_objections
from .objections import unexplained
from .riders import Riders
from .trial import Trial

_MOST_ENTERED, _MOST_TRIALS = 40, 12  # for each frame
_HOPELESS = 7.0  # a link that turns alone is no proposal if this much speaks against it


@dataclass(frozen=True, eq=False)
class Candidate:
    chain: Chain
    trial: Trial | None  # None if it could not be moved
    riders: Riders
    objections: Sequence[Objection] = ()
    moved: Mapping[Body, Link] = field(default_factory=dict)  # riders, on other links

    @property
    def cost(self) -> float:
        return self.chain.cost + sum(each.cost for each in self.objections)

    @property
    def is_bold(self) -> bool:
        """Where all facts are given, there is nothing left to ask."""
        chain = self.chain
        is_guessed = chain.cost > 0 or chain.frame is not chain.evidence.ground
        return is_guessed and any(each.cost >= BOLD for each in self.reasons)

    @property
    def reasons(self) -> list[Guess | Objection]:
        return [*self.chain.guesses, *self.objections]

    @property
    def is_hopeless(self) -> bool:
        """Whether it is not worth proposing, even if there is nothing else."""
        chain, turns = self.chain, bool(self.trial and self.trial.turns_fully)
        cranks = [guess.cost for guess in chain.guesses if guess.bar]
        return (
            not is_allowed(chain)
            or (len(chain.links) == 2 and self.cost > _HOPELESS and self.is_bold)
            or (not self.trial and (self.is_bold or chain.cost > 0.95))
            or any(len(chain.links) < 4 or (cost > 2.5 and not turns) for cost in cranks)
        )

    def link_of(self, body: Body) -> Link | None:
        return self.moved.get(body, self.riders.link_of.get(body))


def candidates(
    evidence: Evidence, centres: Sequence[Centre], given: Sequence[Guess] = ()
) -> list[Candidate]:
    """The distinct readings, but not those that are far worse than the best."""
    contest = _Contest(centres)
    starts = [Chain(evidence, frame, given) for frame in frames(evidence)]
    if evidence.connections.held and not loose_links(starts[-1]) and starts[-1].mobility == 1:
        contest.enter(starts[-1:])  # the given joints hold it
    else:
        # One quick answer spares most of the search for its rivals.
        contest.enter(mechanisms(with_fixtures(starts[0]), centres, math.inf, 0.0))
        if not contest.ranked:
            contest.enter(mechanisms(starts[0], centres, math.inf, 0.0))
        for start in starts:
            contest.enter(mechanisms(start, centres, contest.ceiling, 2 * LISTED))
    ranked = contest.ranked
    return [*ranked, *_with_riders_moved(ranked[0])] if ranked else []


class _Contest:
    """Objections only add to a cost, so a chain is moved only while it could still matter."""

    def __init__(self, centres: Sequence[Centre]) -> None:
        self._centres = centres
        self._found: dict[Hashable, Candidate] = {}
        self._entered: set[Hashable] = set()

    @property
    def ranked(self) -> list[Candidate]:
        return shortlist(list(self._found.values()))

    @property
    def ceiling(self) -> float:
        ranked = self.ranked
        return ranked[0].cost + (MARGIN if is_clear(ranked) else LISTED) if ranked else math.inf

    def enter(self, chains: Sequence[Chain]) -> None:
        waiting: list[Candidate] = []
        for chain in sorted(chains, key=lambda chain: round(chain.cost, 6))[:_MOST_ENTERED]:
            key = (
                _signature(chain),
                frozenset(chain.ground),
                chain.frame,
                frozenset(g.tie for g in chain.guesses),
            )
            if key not in self._entered and chain.cost <= self.ceiling:
                self._entered.add(key)
                waiting.append(self._judged(chain, None))
        for unmoved in sorted(waiting, key=lambda each: round(each.cost, 6))[:_MOST_TRIALS]:
            old = self._found.get(_signature(unmoved.chain))
            if unmoved.cost <= self.ceiling and not (old and old.cost <= unmoved.cost):
                self._try(unmoved)

    def _try(self, unmoved: Candidate) -> None:
        if trial := Trial.of(unmoved.chain):
            new = self._judged(trial.chain, trial)
        else:
            failure = Objection(1.9, message("cannot-move", "It cannot be moved from this pose."))
            new = replace(unmoved, objections=[*unmoved.objections, failure])
        old = self._found.get(key := _signature(new.chain))
        if not new.is_hopeless and (old is None or new.cost < old.cost - 1e-9):
            self._found[key] = new

    def _judged(self, chain: Chain, trial: Trial | None) -> Candidate:
        riders = Riders(chain, trial)
        carried = {link: riders.on(link) for link in riders.links}
        objections = [
            *ground_objections(chain, carried),
            *unexplained(chain, riders, self._centres),
        ]
        if trial and (chain.guesses or chain.frame is not chain.evidence.ground):
            objections += trial.objections({link: [*link, *carried[link]] for link in riders.links})
        return Candidate(chain, trial, riders, objections)


def _with_riders_moved(best: Candidate) -> Iterator[Candidate]:
    for body, rival, cost in best.riders.doubts:
        name = largest(rival).label if rival else ""
        text = (
            message("part-stands", "'{}' stands still.", body.label)
            if rival is best.chain.ground
            else message("attachment-guessed", "'{}' is fixed to '{}'.", body.label, name)
        )
        yield replace(
            best, objections=[*best.objections, Objection(cost + 1e-3, text)], moved={body: rival}
        )


def _signature(chain: Chain) -> Hashable:
    """The same for readings that differ only in parts without joints, or in how they were found."""

    def core(link: Link) -> frozenset[Body]:
        own = [
            b
            for b in link
            if not b.is_idle
            and (b in guided or any(len(s.bodies) > 1 or s in tied for s in b.seats))
        ]
        return frozenset(own or link[:1])

    guided = {body for guess in chain.evidence.held_guides for body in guess.wakes}
    tied = {seat for guess in chain.guesses for seat in guess.tie}
    joints = [placed.joint for placed in chain.joints]
    pins = np.array([joint.point / MM for joint in joints if joint.kind is JointKind.PIN])
    seats = np.array([seat.point for seat in chain.evidence.seats])
    axes = {
        chain.evidence.seats[int(np.abs(seats - pin).argmin())].axis for pin in pins if len(seats)
    }
    axes -= {seat.axis for seat in tied}
    axes |= {min(seat.axis for seat in guess.tie) for guess in chain.guesses if guess.tie}
    ways = {(j.kind, np.round(j.direction**2, 2)) for j in joints if j.kind is not JointKind.PIN}
    cranks = {tuple(bar.ends[0][1].round()) for bar in chain.bars}
    return frozenset(map(core, chain.moving)), frozenset(axes), frozenset(ways), frozenset(cranks)
