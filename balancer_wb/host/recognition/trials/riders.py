"""Put the bodies that have no joint of their own on the links: pins, wheels and attachments."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ....common.errors import quoted
from ....common.messages import Message, joined, message, tr
from ....core.constraints import JointKind
from ....core.geometry.voxels import spans
from ...geometry.contact import fit, kinship
from ..choice import MARGIN
from ..clues.bodies import Body, Seat, bulk_of, parts_of, volume_of
from ..guesses.chain import Chain, Link
from .trial import Trial

_MATTERS = 0.03  # of a moving link's volume


class Doubt(NamedTuple):
    """A body might as well be on another link, which would change the loads."""

    body: Body
    rival: Link
    cost: float  # more than that of the link that it is on


class Riders:
    def __init__(self, chain: Chain, trial: Trial | None) -> None:
        self._chain, self._trial, self._evidence = chain, trial, chain.evidence
        self.links = [chain.ground, *chain.moving]
        self.link_of = {body: link for link in self.links for body in link}
        self.pins: set[Body] = set()
        self.doubts: list[Doubt] = []
        self.warnings: list[Message] = []
        self._open = [body for body in self._evidence.bodies if body not in self.link_of]
        while self._place_pins() | self._place_touching():
            pass
        for body in list(self._open):
            self._place_floating(body)
        self.unconnected = self._open

    def on(self, link: Link) -> list[Body]:
        return [body for body, own in self.link_of.items() if own is link and body not in link]

    def _put(self, body: Body, link: Link) -> None:
        for each in self._chain.link_of.get(body, (body,)):
            self.link_of[each] = link
            self._open.remove(each)

    def _place_pins(self) -> bool:
        """By container, else by the bore that holds a bush, else by the tightest fit."""
        count = len(self._open)
        idle = [body for body in self._open if body.is_idle]
        # Of a stack on one axis, the part that lies on a link comes first.
        idle.sort(
            key=lambda b: (
                len(b.hub.bodies) == 1
                and self.link_of.keys().isdisjoint(self._evidence.touching([b]))
            )
        )
        for seat in dict.fromkeys(body.hub for body in idle):
            while pins := [body for body in seat.bodies if body.is_idle and body in self._open]:
                links = self._links_at(seat)
                options = [
                    (self._grip(pin, link, seat), pin, link) for pin in pins for link in links
                ]
                if not options:
                    break
                (kin, is_motor, *_), pin, link = max(options, key=lambda option: option[0])
                rivals = [
                    o for o in links if o is not link and kinship(pin.parts, parts_of(o)) == kin
                ]
                if rivals and any(
                    self._spins(pin, seat, o) for o in links if o is not self.links[0]
                ):
                    self._warn(pin, link, rivals)
                if is_motor and self._is_flywheel(pin, seat):
                    self.doubts += [Doubt(pin, rival, 0.5) for rival in rivals]
                self._put(pin, link)
                self.pins.add(pin)
        return len(self._open) < count

    def _links_at(self, seat: Seat) -> list[Link]:
        """Those in the seat. For a washer or a pin that is in none, those on its axis."""
        chain, evidence = self._chain, self._evidence
        tied = next((seats for seats in chain.pivots if seat in seats), [seat])
        links = [self.link_of[b] for each in tied for b in each.bodies if b in self.link_of]
        pins = (s for s in chain.supports if s.kind is JointKind.PIN)
        held = [s.part for s in pins if abs(evidence.plane.point(s.point) - seat.point) < 0.5]
        if not links and all(body.is_idle for body in seat.bodies):
            touched = evidence.touching(seat.bodies)
            if not touched or any(s.axis == seat.axis for body in touched for s in body.seats):
                coaxial = (
                    seats for seats in chain.pivots if abs(seats[0].point - seat.point) < 0.5
                )
                links = [
                    link
                    for seats in coaxial
                    for link in chain.links_at(seats)
                    if link in self.links
                ]
                links += [self.link_of[evidence.body_of[part]] for part in held]
        return list(
            dict.fromkeys([*links, *[chain.ground] * bool(links and held and chain.ground)])
        )

    def _grip(self, pin: Body, link: Link, seat: Seat) -> tuple[float, ...]:
        bodies = [body for body in seat.bodies if self.link_of.get(body) is link]
        own, theirs = seat.of([pin]), seat.of(bodies)
        engaged, tightness, length = fit(own, theirs)
        bore = fit([c for c in own if not c.is_hole], [c for c in theirs if c.is_hole])
        is_bush = any(c.is_hole for c in own) and bore.engaged and bore.tightness > -0.3
        is_ground = link is self.links[0]
        is_motor = is_ground and self._is_mounted(pin, seat)
        kin = kinship(pin.parts, parts_of([*link, *bodies]))
        is_lid = not engaged and link in map(self.link_of.get, self._evidence.touching([pin]))
        is_driven = engaged and not is_ground
        return kin, is_motor, is_bush, engaged, tightness, is_driven, is_lid, length

    def _is_mounted(self, body: Body, seat: Seat) -> bool:
        """Whether it is a housing on the ground, which may well be centred on its shaft."""
        is_motor = self._is_like_a_motor(body, seat)
        if not (is_motor or any(cylinder.is_hole for cylinder in seat.of([body]))):
            return False
        others = [b for b in seat.bodies if b is not body]
        shells = [c for c in seat.of([body]) if not c.is_hole and c.radius > 2 * seat.radius]
        bores = [c for c in seat.of(self.links[0]) if c.is_hole]
        if is_motor and fit(shells, bores).engaged:
            # A motor's rotor lies in a bore too, but that housing closes in on the shaft.
            return min(c.radius for c in bores) > 0.6 * max(c.radius for c in shells)
        has_play = fit([c for c in seat.of([body]) if c.is_hole], seat.of(others)).tightness < -0.01
        for other, touch in self._evidence.touching([body]).items():
            is_fixed = self.link_of.get(other, self.links[0]) is self.links[0] and not other.is_idle
            is_fixed &= other in self.link_of or other.size > 0.05 * body.size  # unlike a key
            if is_fixed and (
                (other not in seat.bodies and touch.firm_area)
                or (touch.flat_area and (has_play or is_motor))
                or (touch.flat_area and not body.is_round(seat.point))
            ):
                return True
        return is_motor and not body.is_round(seat.point)

    def _is_like_a_motor(self, body: Body, seat: Seat) -> bool:
        """Whether it is stout, and far wider than its shaft. The two may be one solid."""
        width = float(np.ptp(self._evidence.contacts.box(body.parts), axis=0)[:2].min())
        if body.size <= 0.45 * width**3:
            return False
        coaxial = (
            c for each in self._evidence.seats if each.axis == seat.axis for c in each.cylinders
        )
        shafts = [cylinder.radius for cylinder in coaxial if not cylinder.is_hole]
        return min(shafts, default=width) < 0.16 * width

    def _is_flywheel(self, body: Body, seat: Seat) -> bool:
        """Whether it is a flat disc without play on its shaft."""
        *across, along = np.ptp(self._evidence.contacts.box(body.parts), axis=0)
        bores = [cylinder for cylinder in seat.of([body]) if cylinder.is_hole]
        seated = fit(bores, seat.of(other for other in seat.bodies if other is not body))
        is_disc = body.is_wheel and along < 0.3 * min(across)
        return bool(is_disc and seated.engaged and seated.tightness > -0.01)

    def _place_touching(self) -> bool:
        """All that touch a link, the firmest contacts first."""
        options = {body: costs for body in self._open if (costs := self._holds(body))}
        least = min((min(costs.values()) for costs in options.values()), default=0.0)
        for body, costs in options.items():
            if min(costs.values()) < least + 0.1 and body in self._open:
                self._choose(body, costs)
        return bool(options)

    def _holds(self, body: Body) -> dict[Link, float]:
        """The cost of fixing it to each link that it touches or is bolted to."""
        costs: dict[Link, float] = {}
        group = self._chain.link_of.get(body, (body,))
        held = [(other, 0.0) for seat in body.seats for other in seat.bodies]
        ends = []
        for other, touch in self._evidence.touching(group).items():
            if touch.firm_area or other not in self.pins:
                held.append((other, 0.0 if touch.firm_area else 0.5))
            else:
                ends.append(
                    {self.link_of.get(each) for each in other.hub.bodies if each not in self.pins}
                )
        # A guard may lie on the end of a pin, but a link's second plate lies on two of its pins.
        held += [(k[0], 0.5) for k in self.links[1:] if sum(k in each for each in ends) > 1]
        guided = {
            b for g in self._evidence.guides if g.cost < 0.5 and body in g.wakes for b in g.wakes
        }
        for other, cost in held:
            if (link := self.link_of.get(other)) is not None and not self._runs_on(link, group):
                cost -= 0.3 * (link is self.links[0] and cost > 0)
                if other in guided and link is not self.links[0]:  # a further guide of a slider
                    cost, costs[self.links[0]] = 1.8, 0.2
                costs[link] = min(cost, costs.get(link, cost))
        return costs

    def _runs_on(self, link: Link, group: Link) -> bool:
        """Whether the link has a joint with the ground, and this may be the ground's side of it."""
        is_held = any(
            self._evidence.body_of[s.part] in link for s in self._evidence.connections.supports
        )
        return (
            is_held
            and link is not self.links[0]
            and any(self.link_of.get(b) is self.links[0] for b in self._evidence.touching(group))
        )

    def _choose(self, body: Body, costs: dict[Link, float]) -> None:
        ground = self.links[0]
        depths = {link: kinship(body.parts, parts_of(link)) for link in self.links}
        moving = [link for link in costs if link is not ground]
        if moving and ground not in costs and min(costs.values()) > 0:
            costs[ground] = 0.7 if self._covers_a_bearing(body, moving) else 2.2
        matters = any(body.size > _MATTERS * bulk_of(link) for link in moving)
        for link in costs:
            costs[link] += 2.0 * (depths[link] < max(depths[each] for each in costs))
            if matters and len(costs) > 1:
                costs[link] += 1.6 * self._collides(body, link)
        (link, least), *rivals = sorted(costs.items(), key=lambda each: each[1])
        close = [(rival, cost) for rival, cost in rivals if cost - least < MARGIN - 1e-6]
        if matters:
            self.doubts += [Doubt(body, rival, cost - least) for rival, cost in close]
        if link is not ground and matters and least > 0 and depths[link] <= min(depths.values()):
            self._warn(body, link, [rival for rival, _ in close])
        self._put(body, link)

    def _covers_a_bearing(self, body: Body, links: Sequence[Link]) -> bool:
        """As a guard does, which lies over the whole machine."""
        chain, meshes = self._chain, self._evidence.contacts.meshes
        hinges = (h for h in chain.hinges(chain.ground) if not set(chain.links_at(h)) & set(links))
        return any(spans(meshes[part], hinge[0].point) for hinge in hinges for part in body.parts)

    def _collides(self, body: Body, link: Link) -> bool:
        """A stop on the ground is meant to be hit by what touches it."""
        touched = self._evidence.touching([body]) if link is self.links[0] else {}
        others = {k: [b for b in k if not (b.is_idle or b in touched)] for k in self.links}
        return bool(self._trial and self._trial.hits(body, link, others))

    def _place_floating(self, body: Body) -> None:
        """It joins the link with which it has a container to itself, and else stands still."""
        if body not in self._open:
            return
        depths = (
            [kinship(body.parts, parts_of([*link, *self.on(link)])) for link in self.links]
            if len(body.main.place.chain) > 1
            else [0]
        )
        if (
            max(depths) > 0
            and depths.count(max(depths)) == 1
            and len(depths) > 1 + (not self.links[0])
        ):
            self._put(body, self.links[depths.index(max(depths))])
            return
        contacts = self._evidence.contacts
        low, high = contacts.box(body.parts)
        near = {
            self.link_of.get(self._evidence.body_of[part])
            for part in contacts.within(low - 1, high + 1)
        }
        links = [k for k in self.links[1:] if k in near and body.size > _MATTERS * bulk_of(k)]
        if links and not body.is_idle and self._collides(body, self.links[0]):
            self.doubts += [
                Doubt(body, link, 0.5) for link in links if not self._collides(body, link)
            ]

    def _spins(self, pin: Body, seat: Seat, link: Link) -> bool:
        """Whether a link's loads change by about a percent, if this pin turns with it."""
        normal, other = self._evidence.plane.normal, volume_of(parts_of(link))
        spins = [float(normal @ volume.inertia @ normal) for volume in (pin.volume, other)]
        unbalance = pin.size * pin.eccentricity(seat.point)
        return bool(spins[0] > 0.05 * spins[1] or unbalance > 5e-3 * np.sqrt(other.size * spins[1]))

    def _warn(self, body: Body, link: Link, rivals: Sequence[Link]) -> None:
        others = tr("It could also belong to {}.", quoted(_names(rivals))) if rivals else ""
        self.warnings.append(
            message(
                "attachment-guessed",
                "'{}' is taken to be fixed to '{}'. {}",
                body.label,
                next(_names([link])),
                joined([others, tr("If that is wrong, name its link {--attach}.")]),
            )
        )


def _names(links: Sequence[Link]) -> Iterator[str]:
    for link in links:
        yield (
            max(link, key=lambda body: (len(body.axes) > 1, body.size)).label
            if link
            else tr("Ground")
        )
