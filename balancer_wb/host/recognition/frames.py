"""How much a link looks like a frame. Any link of a closed chain could be the one that stands."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ...common.messages import message
from ...core.constraints import JointKind
from .bodies import Body, parts_of
from .chain import Chain, Link
from .evidence import Evidence
from .ground import Claim
from .guess import Guess, Objection
from .merges import has_free_end, standing

_MOST_FRAMES = 4
_CLAIMS = {Claim.NONE: 0.0, Claim.WEAK: 0.6, Claim.PLAIN: 3.0}


def frames(evidence: Evidence) -> list[Body | None]:
    """The bodies from which the ground may grow. None stands for a frame that is in pieces."""
    if evidence.ground:
        return [evidence.ground]
    guessed = {
        b
        for g in (*evidence.ties, *evidence.guides)
        if g.cost < 2
        for b in (*g.bond[:1], *g.wakes, *(b for s in g.tie for b in s.bodies))
    }
    jointed = {evidence.body_of[part] for slide in evidence.slides for part in slide.parts}
    bodies = [
        body
        for body in evidence.bodies
        if body in guessed
        or body in jointed
        or any(len(seat.bodies) > 1 for seat in body.seats)
        or evidence.connections.declared & set(body.parts)
        if body is not evidence.driver and evidence.connections.separate.isdisjoint(body.parts)
        if not (body.is_idle and body.is_round(body.hub.point)) or evidence.claim([body])
    ]
    bodies.sort(key=lambda body: -round(math.log(body.size) + _CLAIMS[evidence.claim([body])], 6))
    return [*bodies[:_MOST_FRAMES], None]


def ground_objections(chain: Chain, riders: Mapping[Link, Sequence[Body]]) -> Iterator[Objection]:
    """`riders` are the further bodies of each link."""
    if chain.evidence.ground:
        return
    others = {link: _likeness(chain, link, riders.get(link, ())) for link in chain.moving}
    rival = max(others, key=others.__getitem__, default=None)
    if rival is None:
        return
    name = max(rival, key=lambda body: body.size).label
    evidence, text = (
        chain.evidence,
        message("frame-unclear", "'{}' looks like a frame, but moves.", name),
    )
    lead = (
        _likeness(chain, chain.ground, riders.get(chain.ground, ())) - others[rival]
        if chain.ground
        else -math.inf
    )
    if chain.frame and not (chain.bars or any(guess.alone for guess in chain.guesses)):
        yield from _as_pedestal(chain, chain.frame)
    if chain.ground and not _is_in_pieces(chain):
        if lead < 0.25:
            yield Objection(2.0 - 1.6 * min(lead, 0), text)
        return
    # Pins and pedestals are small, so here the moving links are compared among themselves.
    if lead < 0 and not (evidence.connections.held and not chain.ground):
        yield Objection(0.5, message("no-frame", "The frame is incomplete."))
    second = max((value for link, value in others.items() if link is not rival), default=math.inf)
    guides, runners = (
        {
            chain.link_of.get(evidence.body_of[s.parts[n]])
            for s in chain.slides
            if s.kind is JointKind.SLIDE
        }
        for n in (0, 1)
    )
    runners |= {
        chain.link_of[evidence.body_of[s.part]] for s in chain.supports if s.kind is JointKind.SLIDE
    }
    cost = 0.9 * np.clip(others[rival] - second - 1.2, 0, 2) + 1.5 * (rival in guides - runners)
    cost *= bool(chain.hinges(rival))  # a yoke may well be the largest part
    if lead < 0 and (cost := 2.0 if evidence.claim(rival) is Claim.PLAIN else float(cost)):
        yield Objection(cost, text)


def _as_pedestal(chain: Chain, frame: Body) -> Iterator[Objection]:
    """A body with one joint costs the same, whether the ground starts from it or takes it in."""
    evidence = chain.evidence
    bare = Chain(
        evidence, None, [g for g in chain.guesses if g in (*evidence.ties, *evidence.guides)]
    )
    bare = bare.with_guesses(
        Guess(0.0, message("part-stands", "'{}' stands still.", frame.label), wakes=(frame,))
    )
    link = bare.link_of[frame]
    is_largest = frame is max(chain.evidence.bodies, key=lambda body: body.size)
    if bare.joint_count(link) == 1 and evidence.claim(link) is not Claim.PLAIN:
        guess = standing(bare, link, 1.5 * has_free_end(bare, link))
        if not is_largest or guess.cost > 1.2 or frame.is_idle:
            yield Objection(guess.cost, guess.text)


def _is_in_pieces(chain: Chain) -> bool:
    """Whether it takes guesses to give the ground two joints."""
    holding = [g for g in chain.guesses if g.support or g.bar or (g.still and g.cost > 0.35)]
    rest = Chain(chain.evidence, chain.frame, [g for g in chain.guesses if g not in holding])
    return bool(holding) and rest.joint_count(rest.ground) < 2


def _likeness(chain: Chain, link: Link, riders: Sequence[Body]) -> float:
    evidence = chain.evidence
    size = sum(body.size for body in link) + 0.7 * sum(b.size for b in riders if not b.is_idle)
    main = max(link, key=lambda body: body.size)
    spans = {each: _span(chain, each) for each in (chain.ground, *chain.moving) if each}
    is_shortest = len(spans) > 2 and spans[link] < 0.9 * min(
        v for k, v in spans.items() if k is not link
    )
    is_wheel = len(main.axes) < 12 and any(main.is_round(seat.point) for seat in main.seats)
    holes = Counter(
        round(s.radius, 2) for s in chain.spare_seats(link) if any(c.is_hole for c in s.cylinders)
    )
    boxes = evidence.contacts.box(parts_of((*link, *riders)))[:, 2]
    rest = parts_of(body for each in spans if each is not link for body in each)
    inner = evidence.contacts.box(rest)[:, 2] if rest else boxes
    is_outermost = boxes[0] < inner[0] - 1e-3 or boxes[1] > inner[1] + 1e-3
    is_guide = any(
        s.kind is JointKind.SLIDE and evidence.body_of[s.parts[0]] in link for s in chain.slides
    )
    return (
        math.log(size)
        + _CLAIMS[evidence.claim([*link, *riders])]
        + 0.3 * is_outermost
        + 0.5 * is_guide
        + 0.4 * (max(holes.values(), default=0) > 1 and not is_wheel)
        - 0.6 * is_shortest
        - 1.2 * is_wheel
    )


def _span(chain: Chain, link: Link) -> float:
    """The distance between its farthest pivots. A slide is a pivot at infinity."""
    points = np.array([hinge[0].point for hinge in chain.hinges(link)])
    if len(points) < max(2, chain.joint_count(link)):
        return math.inf
    return float(np.abs(points - points[:, None]).max())
