"""Complete readings of a linkage, each with all that speaks against it."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ...common.errors import quoted
from ...common.messages import message
from ...core.constraints import JointKind
from ..parts import Part
from .bodies import Body, Seat
from .chain import Chain, Link
from .choice import BOLD, LISTED, MARGIN, is_clear, shortlist
from .connections import Slideway
from .cranks import Centre, stray_lines
from .evidence import Evidence
from .frames import frames, ground_objections
from .guess import Guess, Objection
from .riders import Riders
from .search import loose_links, mechanisms
from .trial import Trial

_MOST_ENTERED, _MOST_TRIALS = 40, 12  # for each frame
_HOPELESS = 7.0  # a link that turns alone is no proposal if this much speaks against it


@dataclass(frozen=True, eq=False)
class Candidate:
    chain: Chain
    trial: Trial | None  # None if it could not be moved
    riders: Riders
    objections: Sequence[Objection] = ()
    moved: Mapping[Body, Link] = field(
        default_factory=dict
    )  # doubtful riders, on their rival links

    @property
    def cost(self) -> float:
        return self.chain.cost + sum(each.cost for each in self.objections)

    @property
    def is_bold(self) -> bool:
        """Where all facts are given, there is nothing left to ask."""
        is_guessed = (
            any(g.cost for g in self.chain.guesses)
            or self.chain.frame is not self.chain.evidence.ground
        )
        return is_guessed and any(
            each.cost >= BOLD for each in (*self.chain.guesses, *self.objections)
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
            if key not in self._entered and chain.cost <= self.ceiling and not _is_futile(chain):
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
        chain = new.chain
        is_hopeless = (len(chain.links) == 2 and new.cost > _HOPELESS) or (
            not trial and (new.is_bold or chain.cost > 1.5)
        )
        is_stuck = any(g.bar for g in chain.guesses) and not (trial and trial.turns_fully)
        old = self._found.get(key := _signature(chain))
        if not (
            is_hopeless or is_stuck or _is_futile(chain) or (old and old.cost < new.cost + 1e-9)
        ):
            self._found[key] = new

    def _judged(self, chain: Chain, trial: Trial | None) -> Candidate:
        riders = Riders(chain, trial)
        carried = {link: riders.on(link) for link in riders.links}
        objections = [
            *ground_objections(chain, carried),
            *_unexplained(chain, riders, self._centres),
        ]
        if trial and (chain.guesses or chain.frame is not chain.evidence.ground):
            objections += trial.objections({link: [*link, *carried[link]] for link in riders.links})
        return Candidate(chain, trial, riders, objections)


def _unexplained(chain: Chain, riders: Riders, centres: Sequence[Centre]) -> Iterator[Objection]:
    evidence = chain.evidence
    if evidence.connections.is_complete:
        return
    is_alone = len(chain.links) == 2
    for link, body in _frozen(chain):
        text = message("link-frozen", "'{}' has two pivots, but does not turn on both.", body.label)
        yield Objection(2.2 if link is chain.ground else 2.5, text)
    for guide in (
        guess for guess in evidence.guides if guess.cost < 0.5 and guess not in chain.guesses
    ):
        holder, runner = (riders.link_of.get(body, chain.ground) for body in guide.wakes[:2])
        slides = [*chain.slides, *(s for s in chain.supports if s.kind is not JointKind.PIN)]
        sliding = {
            chain.link_of.get(evidence.body_of[p])
            for s in slides
            for p in (s.parts if isinstance(s, Slideway) else [s.part])
        }
        has_pin = (
            any(len(seat.bodies) > 1 for seat in guide.wakes[1].seats)
            and len(guide.wakes[1].axes) == 1
        )
        if (
            (holder is not runner or has_pin)
            and (runner not in sliding or runner is chain.ground)
            and not any(
                set(g.wakes[1:2]) == {guide.wakes[1]}
                for g in chain.guesses
                if g.slides or g.support
            )
        ):
            yield Objection(
                1.2,
                message("guide-unused", "'{}' does not follow its guide.", guide.wakes[1].label),
            )
    for holder, pin in (
        g.bond for g in evidence.ties if g.bond and g.cost < 1 and not chain.is_awake(g.bond[1])
    ):
        bars = [b for b in pin.seats[0].bodies if 1 < len(b.axes) < 4 and not b.is_idle]
        if (
            bars
            and chain.link_of.get(holder)
            not in chain.links_at(next((s for s in chain.pivots if pin.seats[0] in s), pin.seats))
            and any(chain.link_of[b] in chain.moving for b in (holder, *bars) if b in chain.link_of)
        ):
            yield Objection(
                1.0,
                message(
                    "pin-unused", "'{}' stands on '{}', but is no joint.", pin.label, holder.label
                ),
            )
    for body in riders.pins:
        link, seat = riders.link_of[body], body.seats[0]
        is_block = body.size > 0.3 * sum(b.size for b in link) and not body.is_round(seat.point)
        if is_block and link is not chain.ground and len(chain.links_at([seat])) < 2:
            is_twin = any(abs(body.size / other.size - 1) < 1e-3 for other in chain.ground)
            text = message(
                "block-unused",
                "'{}' merely rides along, although it is shaped like a slider.",
                body.label,
            )
            yield Objection(1.2 + 2 * is_twin, text)
    for tie in (guess for guess in evidence.ties if guess.tie and guess.cost < 0.95):
        sides = [
            {riders.link_of.get(body, chain.ground) for body in seat.bodies} for seat in tie.tie
        ]
        is_used = any(
            abs(p.joint.point * 1e3 - tie.tie[0].point) < tie.tie[0].radius for p in chain.joints
        )
        if sides[0].isdisjoint(sides[1]) and not is_used:
            labels = quoted(seat.bodies[0].label for seat in tie.tie)
            yield Objection(
                0.5, message("holes-unused", "Holes of {} line up, but are no joint.", labels)
            )
    if is_alone and (labels := _unused_beside(chain)):
        text = message(
            "parts-unused", "That leaves the joints of {} unexplained.", quoted(labels, 4)
        )
        yield Objection(3.0, text)
    if not evidence.ground and evidence.claim(chain.ground) < 2:
        for line in stray_lines(chain, centres)[:1]:
            yield Objection(
                2.5,
                message(
                    "line-unused", "A line of '{}' leads from a joint to no part.", line.source
                ),
            )


def _unused_beside(chain: Chain) -> list[str]:
    """A link that turns alone is only credible if nothing else looks like part of a linkage."""
    evidence, frame = chain.evidence, chain.frame
    moving = [body for link in chain.moving for body in link]
    least = 0.2 * sum(body.size for body in moving)
    cheap = (
        g for g in (*evidence.guides, *evidence.ties) if g.cost < 0.9 and g not in chain.guesses
    )
    found = [b for g in cheap for b in (*g.wakes, *g.bond[:1]) if b is not frame]
    found += [
        b
        for b in evidence.bodies
        if b is not frame and b not in moving and 1 < len(b.axes) < 4 and not b.is_idle
    ]
    found += [
        b
        for b in moving
        if any(len(s.bodies) > 1 and set(s.bodies) <= set(moving) for s in b.seats)
    ]
    found += [b for b in chain.ground if b is not frame and any(frame in s.bodies for s in b.seats)]
    spare = (s for s in chain.spare_seats(chain.ground) if frame in s.bodies) if frame else ()
    if frame and any(
        not c.is_hole and c.length > 2 * c.radius for seat in spare for c in seat.cylinders
    ):
        found.append(frame)  # it has a journal of its own
    return [body.label for body in dict.fromkeys(found) if body.size > least]


def _frozen(chain: Chain) -> Iterator[tuple[Link, Body]]:
    """For each pivot within a link, a lesser body on it that has a further pivot, as a link would."""
    for seats in chain.pivots:
        bodies = [body for seat in seats for body in seat.bodies if not body.is_idle]
        if len(set(bodies)) > 1 and len(links := chain.links_at(seats)) == 1:
            _, *lesser = sorted(set(bodies), key=lambda body: -body.size)
            if bar := next(
                (body for body in lesser if _has_further_pivot(chain, body, seats[0])), None
            ):
                yield links[0], bar


def _has_further_pivot(chain: Chain, body: Body, first: Seat) -> bool:
    offers = chain.evidence.offers.get(body, ())
    return any(
        any(not other.is_idle for other in seat.bodies if other is not body)
        or seat.axis in offers
        or (len(body.axes) < 4 and 0.75 * first.radius < seat.radius < 1.35 * first.radius)
        for seat in body.seats
        if abs(seat.point - first.point) > first.radius
    ) or any(g.bond[:1] == (body,) and g.cost < 1 for g in chain.evidence.ties)


def _is_futile(chain: Chain) -> bool:
    """Whether a guessed joint only serves to lock a link."""

    def link(part: Part) -> Link | None:
        return chain.link_of.get(chain.evidence.body_of[part])

    return any(
        (guess.support and link(guess.support.part) is chain.ground)
        or (guess.bar and len(chain.links) < 4)
        or (guess.slides and link(guess.slides[0].parts[0]) is link(guess.slides[0].parts[1]))
        or (
            guess.tie
            and guess.cost > 1.2
            and guess.tie[0] is not guess.tie[1]
            and len(chain.links_at(guess.tie)) < 2
        )
        for guess in chain.guesses
    )


def _with_riders_moved(best: Candidate) -> Iterator[Candidate]:
    for body, rival, cost in best.riders.doubts:
        name = max(rival, key=lambda each: each.size).label if rival else ""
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

    guided = {body for guess in chain.evidence.guides if guess.cost < 0.5 for body in guess.wakes}
    tied = {seat for guess in chain.guesses for seat in guess.tie}
    joints = [placed.joint for placed in chain.joints]
    pins = np.array([joint.point * 1e3 for joint in joints if joint.kind is JointKind.PIN])
    seats = np.array([seat.point for seat in chain.evidence.seats])
    axes = {
        chain.evidence.seats[int(np.abs(seats - pin).argmin())].axis for pin in pins if len(seats)
    }
    axes -= {seat.axis for seat in tied}
    axes |= {min(seat.axis for seat in guess.tie) for guess in chain.guesses if guess.tie}
    ways = {(j.kind, np.round(j.direction**2, 2)) for j in joints if j.kind is not JointKind.PIN}
    cranks = {tuple(bar.ends[0][1].round()) for bar in chain.bars}
    return frozenset(map(core, chain.moving)), frozenset(axes), frozenset(ways), frozenset(cranks)
