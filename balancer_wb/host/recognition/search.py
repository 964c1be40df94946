"""Find the sets of guesses that make a mechanism with one degree of freedom.

A link with fewer than two joints needs a guess, and so does a chain that moves in too many ways.
The search tries each guess that would help, and carries on with the cheapest chains.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...common.messages import message
from .bodies import Body, parts_of
from .chain import UNHELD, Chain, Link
from .cranks import Centre, cranks
from .guess import Guess
from .merges import has_free_end, merges, standing, stiffenings
from .supports import free_pivots, free_slides, grounded_pivots

_WIDTH = 24  # chains that are carried on at each step
_MOST_REPAIRS = 6  # guesses for a chain whose links all have joints enough


class _Step(NamedTuple):
    chain: Chain
    guesses: Sequence[Guess]  # that are yet to be added
    repairs: int

    def cost(self) -> float:
        return round(self.chain.cost + sum(guess.cost for guess in self.guesses), 6)


def mechanisms(
    start: Chain, centres: Sequence[Centre], ceiling: float, reach: float
) -> list[Chain]:
    """Those that cost at most the ceiling, and at most `reach` more than the cheapest."""
    beam: list[_Step] = []
    found: list[Chain] = []
    seen, steps = {start.key}, [_Step(start, (), 0)]
    while steps:
        for count, (before, guesses, repairs) in enumerate(sorted(steps, key=_Step.cost)):
            chain = before.with_guesses(*guesses)
            if chain.cost > ceiling or len(beam) == _WIDTH or count == 5 * _WIDTH:
                break
            if (guesses and chain.key in seen) or not _is_allowed(chain):
                continue
            seen.add(chain.key)
            if loose_links(chain) or (chain.mobility > 1 and repairs < _MOST_REPAIRS):
                beam.append(_Step(chain, (), repairs))
            elif chain.mobility == 1:
                found.append(chain)
                ceiling = min(ceiling, chain.cost + reach)
        steps, beam = (
            [step for chain, _, repairs in beam for step in _steps(chain, repairs, centres)],
            [],
        )
    return found


def _steps(chain: Chain, repairs: int, centres: Sequence[Centre]) -> list[_Step]:
    if loose := loose_links(chain):
        return [_Step(chain, each, repairs) for each in _for_loose(chain, loose, centres)]
    if any(guess.alone for guess in chain.guesses):
        return []
    return [_Step(chain, [guess], repairs + 1) for guess in _repairs(chain, centres)]


def as_modelled(chain: Chain) -> Chain:
    """With only the guesses that are hardly any, whether or not it then moves."""
    left: set[Body] = set()
    while loose := [link for link in loose_links(chain) if left.isdisjoint(link)]:
        options = sorted(_options(chain, loose[0], ()), key=lambda guess: guess.cost)
        after = chain.with_guesses(*options[:1])
        if options and options[0].cost < 0.95 and not options[0].support and _is_allowed(after):
            chain = after
        else:
            left.update(loose[0])
    return chain


def loose_links(chain: Chain) -> list[Link]:
    """Those that need a guess, the largest first."""
    evidence = chain.evidence
    if evidence.connections.is_complete:
        return []
    settled = {evidence.body_of[part] for part in evidence.connections.declared}
    settled |= {guess.alone for guess in chain.guesses if guess.alone}
    links = [link for link in chain.moving if chain.joint_count(link) < 2]
    # Without pins, a whole link may hang on guesses.
    links += [
        link
        for link in chain.unjointed
        if link not in links
        and len({j for body in link for j in evidence.offers.get(body, ())}) > 1
    ]
    links = [link for link in links if settled.isdisjoint(link)]
    return sorted(
        links,
        key=lambda link: (not chain.joint_count(link), -round(sum(body.size for body in link), 3)),
    )


def _for_loose(chain: Chain, loose: Sequence[Link], centres: Sequence[Centre]) -> list[list[Guess]]:
    """The alternatives for one link. Trifles that hang on the ground are settled all at once."""
    if len(loose) > 12:
        brackets = [
            k
            for k in loose[8:]
            if chain.neighbours(k) == [chain.ground] and not any(_joints(chain, k))
        ]
        if brackets:
            return [[standing(chain, link) for link in brackets]]
    return [[guess] for guess in _options(chain, loose[0], centres)]


def _options(chain: Chain, link: Link, centres: Sequence[Centre]) -> Iterator[Guess]:
    evidence, own = chain.evidence, parts_of(link)
    is_separate = not evidence.connections.separate.isdisjoint(own)
    yield from _joints(chain, link)
    if not is_separate:
        yield from merges(chain, link)
    if chain.joint_count(link):
        yield from free_pivots(chain, link)
        yield from free_slides(chain, link, is_loose=True)
        yield from (
            g for g in cranks(chain, centres) if g.bar and any(end in own for end, _ in g.bar.ends)
        )
    is_held = chain.ground in chain.neighbours(link) or any(s.part in own for s in chain.supports)
    if is_held:
        main = max(link, key=lambda body: body.size)
        text = message("one-link", "Only '{}' turns.", main.label)
        cost = (
            0.0
            if is_separate
            else 1.0
            if evidence.driver in link
            else 1.6
            if has_free_end(chain, link)
            else 2.6
        )
        yield Guess(cost, text, alone=main)


def _joints(chain: Chain, link: Link) -> Iterator[Guess]:
    """The ties and guides that would join it to something else."""
    declared = chain.evidence.connections.declared
    for guess in (*chain.evidence.ties, *chain.evidence.guides):
        if guess.tie:
            sides = [seat.bodies for seat in guess.tie]
        elif guess.bond:
            if chain.is_awake(guess.bond[1]):
                continue  # a pin stands on one face only
            sides = [[guess.bond[0]], [b for seat in guess.bond[1].seats for b in seat.bodies]]
        else:
            sides = [list(guess.wakes[:1]), list(guess.wakes[1:2])]
            sides = next(
                (
                    [[a], [b]]
                    for a, b in zip(guess.wakes[::2], guess.wakes[1::2], strict=True)
                    if a in link or b in link
                ),
                sides,
            )
        if (
            sum(any(body in link for body in side) for side in sides) == 1
            and guess not in chain.guesses
        ):
            is_known = guess.tie and any(set(guess.tie) <= set(seats) for seats in chain.pivots)
            if not is_known and all(declared.isdisjoint(parts_of(side)) for side in sides):
                yield guess


def _repairs(chain: Chain, centres: Sequence[Centre]) -> Iterator[Guess]:
    connections = chain.evidence.connections
    if connections.is_complete or connections.declared:
        return
    if chain.mobility == UNHELD and chain.frame and chain.frame is not chain.evidence.ground:
        return  # another frame will hold these links
    found: list[Guess] = [
        *grounded_pivots(chain, [c.point for c in centres if c.pin is None]),
        *cranks(chain, centres),
    ]
    for link in chain.moving:
        found += [
            *_joints(chain, link),
            *free_pivots(chain, link),
            *free_slides(chain, link, is_loose=False),
        ]
        if connections.separate.isdisjoint(parts_of(link)):
            found += stiffenings(chain, link)
    yield from dict.fromkeys(found)


def _is_allowed(chain: Chain) -> bool:
    """What the user has said stays true, and a link that turns alone has no company."""
    evidence = chain.evidence
    named = {evidence.body_of[part] for part in evidence.connections.separate}
    if named & set(chain.ground) or evidence.driver in chain.ground:
        return False
    alone = [guess.alone for guess in chain.guesses if guess.alone]
    return len(alone) < 2 and not set(alone) & set(chain.ground)
