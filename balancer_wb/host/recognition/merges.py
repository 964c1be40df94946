"""Guesses that a link is none: it is fixed to another, or stands still."""

from __future__ import annotations

from collections.abc import Iterator

from ...common.messages import message
from ..geometry.contact import Touch, fit, kinship
from .bodies import Body, parts_of
from .chain import Chain, Link
from .ground import Claim
from .guess import Guess
from .guides import SLIDER_WORDS

_MOST_BRIDGES = 3


def merges(chain: Chain, link: Link) -> Iterator[Guess]:
    """For a link with fewer than two joints."""
    evidence, is_bar = chain.evidence, has_free_end(chain, link)
    neighbours, touches = chain.neighbours(link), touched_links(chain, link)
    rests = is_resting(chain, link)
    yield standing(chain, link, 1.5 * is_bar)
    for other in (other for other in neighbours if other is not chain.ground):
        yield _fixed(link, other, _clamping(chain, link, other) + 1.5 * rests + 2 * is_bar)
    guided = [
        {evidence.body_of[p] for p in s.parts}
        for g in evidence.guides
        if g.cost < 0.5
        for s in g.slides
    ]
    bridges = []
    for other, touch in touches.items():
        if other in neighbours or other is chain.ground:
            continue
        cost = 0.2 if touch.firm_area else 0.7
        cost -= 0.2 * _is_kin(chain, link, other)
        cost += is_bar * (0.6 if touch.firm_area else 1.5)
        cost += 1.8 * any(
            not pair.isdisjoint(link) and not pair.isdisjoint(other) for pair in guided
        )
        if chain.joint_count(other):
            yield _fixed(link, other, cost)
        elif _leads_on(chain, link, other):
            bridges.append(_fixed(link, other, cost))
    yield from sorted(bridges, key=lambda guess: guess.cost)[:_MOST_BRIDGES]
    for other in chain.moving:
        if (
            other is not link
            and other not in touches
            and other not in neighbours
            and _is_kin(chain, link, other)
        ):
            yield _fixed(link, other, 0.8 + is_bar)


def stiffenings(chain: Chain, link: Link) -> Iterator[Guess]:
    """For a link with joints enough, in a chain that has too many degrees of freedom."""
    neighbours, rests = chain.neighbours(link), is_resting(chain, link)
    is_guide = any(chain.evidence.body_of[slide.parts[0]] in link for slide in chain.slides)
    slides = ({chain.link_with(part) for part in slide.parts} for slide in chain.slides)
    is_hinged_to_ground = chain.ground in neighbours or {link, chain.ground} in slides
    yield standing(chain, link, 2.5 if is_hinged_to_ground or not (rests or is_guide) else 0.3)
    for other, touch in touched_links(chain, link).items():
        if touch.firm_area and other not in neighbours and other is not chain.ground:
            yield _fixed(link, other, 1.0)
    for hinge in chain.hinges(link):
        links = chain.links_at(hinge)
        for other in (o for o in links if o is not link and o is not chain.ground):
            # Two levers on one shaft, which turns in a third link.
            is_shaft = any(seat.has_shaft for seat in hinge) and (
                len(links) > 2 or bool(chain.supports)
            )
            if _is_kin(chain, link, other):
                yield _fixed(link, other, 0.6)
            elif is_shaft:
                yield _fixed(link, other, 0.9 if chain.ground in links else 2.2)


def standing(chain: Chain, link: Link, more: float = 0.0) -> Guess:
    evidence = chain.evidence
    is_on_bearing = chain.ground in chain.neighbours(link)
    touches = touched_links(chain, link)
    rubs = any(touch.flat_area and chain.joint_count(other) for other, touch in touches.items())
    if is_resting(chain, link) or _has_twin(link, chain.ground):
        cost = 0.3
    else:
        cost = 2.0 if is_on_bearing and rubs else 1.0
    claim = evidence.claim(link)
    cost = 0.1 if claim is Claim.PLAIN else cost - 0.2 * claim
    cost += bool(SLIDER_WORDS.search(_largest(link).label))
    is_guide = any(evidence.body_of[part] in link for slide in chain.slides for part in slide.parts)
    unused = (g for g in evidence.guides if g.cost < 0.5 and g not in chain.guesses)
    cost += not is_guide and any(guess.wakes[1] in link for guess in unused)
    main = _largest(link)
    cost += 1.5 * (
        main.is_wheel and claim is Claim.NONE and not is_resting(chain, link)
    )  # a flywheel
    cost += not chain.joint_count(link) and len(evidence.offers.get(main, ())) > 1
    text = message("part-stands", "'{}' stands still.", _largest(link).label)
    return Guess(cost + more, text, still=link)


def has_free_end(chain: Chain, link: Link) -> bool:
    """Whether it has a spare hole or journal like that of a joint, as a link does that has lost its neighbour."""
    sizes = [seat.radius for hinge in chain.hinges(link) for seat in hinge if seat.radius]
    spare = chain.spare_seats(link)
    holes = [
        seat.radius
        for seat in spare
        if len(seat.bodies) > 1 or any(c.is_hole or c.length > 2 * c.radius for c in seat.cylinders)
    ]
    used = {seat.axis for hinge in chain.hinges(link) for seat in hinge}
    offers = {
        each
        for body in link
        for each in chain.evidence.offers.get(body, ())
        if isinstance(each, int)
    }
    if offers - used and len({axis for body in link for axis in body.axes} | offers) < 4:
        return True
    if len(holes) == 1:
        return not sizes or any(0.35 < holes[0] / size < 2.9 for size in sizes)
    return len(holes) < 4 and any(0.8 < hole / size < 1.25 for hole in holes for size in sizes)


def is_resting(chain: Chain, link: Link) -> bool:
    """Whether it touches the ground, or a large base without joints, and does not just rub there."""
    size = sum(body.size for body in link)
    for other, touch in touched_links(chain, link).items():
        if other is chain.ground:
            if touch.flat_area or other not in chain.neighbours(link):
                return True
        elif not chain.joint_count(other) and sum(body.size for body in other) > 0.7 * size:
            return True
    return False


def touched_links(chain: Chain, link: Link) -> dict[Link, Touch]:
    found: dict[Link, Touch] = {}
    for body, touch in chain.evidence.touching(link).items():
        if other := chain.link_of.get(body):
            found[other] = max(touch, found.get(other, touch))
    return found


def _clamping(chain: Chain, link: Link, other: Link) -> float:
    """The cost of fixing a link to a neighbour on their common pivot."""
    seats = [seat for hinge in chain.hinges(link) for seat in hinge]
    touch = touched_links(chain, link).get(other)
    pins = [body for seat in seats for body in seat.bodies if not chain.is_awake(body)]
    held = max(fit(seat.of(link), seat.of([*other, *pins])) for seat in seats)
    cost = 0.5 if touch and touch.flat_area else 1.0 if held.engaged else 2.2
    cost += held.engaged and held.tightness < -0.01  # the play of a bearing
    cost += 1.5 * _has_twin(link, chain.ground)
    return cost - 0.5 * _is_kin(chain, link, other)


def _is_kin(chain: Chain, link: Link, other: Link) -> bool:
    """Whether they have a container that another link is not in."""
    own = parts_of(link)
    depth = kinship(own, parts_of(other))
    rest = (each for each in (chain.ground, *chain.moving) if each and each not in (link, other))
    return depth > 0 and all(kinship(own, parts_of(each)) < depth for each in rest)


def _leads_on(chain: Chain, link: Link, other: Link) -> bool:
    """Whether a body without joints may bring one, as a shank leads from one eye to the other."""
    evidence = chain.evidence
    guesses = (*evidence.guides, *evidence.ties)
    if any(len(body.axes) == 1 and body.size < sum(each.size for each in link) for body in other):
        return True  # the eye at a free end
    return any(
        body in (*g.wakes, *g.bond, *(b for s in g.tie for b in s.bodies))
        for g in guesses
        for body in other
    ) or any(body not in link and not body.is_idle for body in evidence.touching(other))


def _has_twin(link: Link, ground: Link) -> bool:
    return any(_largest(link).is_like(body) for body in ground)


def _fixed(link: Link, other: Link, cost: float) -> Guess:
    small, large = sorted((_largest(link), _largest(other)), key=lambda body: body.size)
    text = message("attachment-guessed", "'{}' is fixed to '{}'.", small.label, large.label)
    return Guess(max(cost, 0.05), text, bond=(large, small))


def _largest(link: Link) -> Body:
    return max(link, key=lambda body: body.size)
