"""Which parts turn with a rotor. Each group's shape and each contact has a cost either way."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from ...common.errors import quoted
from ...common.messages import tr
from ...common.proposals import Proposal, ProposedJoint, ProposedLink
from ...core.arrays import Reals
from ..parts import Part
from ..recognition.bodies import parts_of
from ..recognition.choice import shortlist
from ..recognition.ground import Claim, claims_of
from .groups import Member

_STANDING = re.compile(
    r"(\b|_)(stator|housing|pillow|plummer|pedestal|bearings?(?![ _]?(journal|seat|shaft|race)))"
    r"(\b|_|\d)",
    re.I,
)
_TURNING = re.compile(r"rotor|shaft|journal|dis[ck]|wheel|hub|inner", re.I)
_MOST_RIVALS = 12


class Clue(NamedTuple):
    """Positive for standing still, and negative for turning."""

    weight: float
    text: str = ""


@dataclass(frozen=True, eq=False)
class RotorReading:
    cost: float
    turning: Sequence[Member]
    standing: Sequence[Member]
    evidence: Sequence[str]
    is_bold: bool = False

    def proposal(self, point: Reals) -> Proposal:
        turning, still = (
            [p.label for p in parts_of(each)] for each in (self.turning, self.standing)
        )
        large = [
            [m.label for m in sorted(each, key=lambda m: -m.size)]
            for each in (self.turning, self.standing)
        ]
        names = [tr("Ground"), tr("Rotor")]
        summary = tr("The rotor is {}.", quoted(large[0], 6))
        return Proposal(
            summary=tr("{} What stands still is {}.", summary, quoted(large[1], 6))
            if still
            else tr("All parts turn."),
            evidence=self.evidence,
            links=[ProposedLink(names[0], still, True), ProposedLink(names[1], turning, False)],
            joints=[ProposedJoint("pin", names, tuple(point.round(10).tolist()))],
            options={"parts": turning} | ({"ground": still} if still else {}),
        )


class Scales:
    """`given` are known to stand still, and `grounded` are held by an Assembly."""

    def __init__(
        self, members: Sequence[Member], given: Collection[Part], grounded: Collection[Part]
    ) -> None:
        self.members, self._grounded = members, grounded
        self._claims = claims_of(parts_of(members))
        self._known = {m for m in members if any(part in given for part in m.parts)}
        self._bonds: dict[Member, dict[Member, float]] = {member: {} for member in members}
        self._clashes: set[frozenset[Member]] = set()
        for first, second in combinations(members, 2):
            if cost := self._bond(first, second):
                self._bonds[first][second] = self._bonds[second][first] = cost
        self._clues = {member: list(self._clues_of(member)) for member in members}

    def readings(self) -> list[RotorReading]:
        """The best, and the best with each doubtful member the other way."""
        start = {m for m in self.members if sum(c.weight for c in self._clues[m]) > 0} | self._known
        found = [self._settled(start), self._settled(set(self._known))]
        for _ in range(2):
            best = min(found, key=self._cost)
            free = sorted(
                (m for m in self.members if m not in self._known and self._matters(m, best)),
                key=lambda m: self._cost(best ^ {m}),
            )
            found += [self._settled(best ^ {member}, member) for member in free[:_MOST_RIVALS]]
        found.sort(key=self._cost)
        distinct: dict[frozenset[Member], set[Member]] = {}
        for standing in (each for each in found if len(each) < len(self.members)):
            distinct.setdefault(
                frozenset(m for m in standing if self._matters(m, found[0])), standing
            )
        doubtful = (
            set.union(*distinct.values()) - set.intersection(*distinct.values())
            if distinct
            else set()
        )
        return shortlist([self._reading(standing, doubtful) for standing in distinct.values()])

    def _reading(self, standing: set[Member], doubtful: set[Member]) -> RotorReading:
        turning = [member for member in self.members if member not in standing]
        clues = [
            clue
            for member in self.members
            if member in doubtful or member in standing
            for clue in self._clues[member]
            if clue.text and (clue.weight > 0) == (member in standing)
        ]
        texts = [clue.text for clue in sorted(clues, key=lambda clue: -abs(clue.weight))[:3]]
        hits = [(a, b) for a in turning for b in standing if frozenset((a, b)) in self._clashes]
        texts += [tr("'{}' runs into '{}' as it turns.", a.label, b.label) for a, b in hits[:1]]
        return RotorReading(
            self._cost(standing), turning, [m for m in self.members if m in standing], texts
        )

    def _cost(self, standing: set[Member]) -> float:
        turning = [member for member in self.members if member not in standing]
        cost = sum(
            max(0.0, sum(c.weight for c in self._clues[m]) * (-1 if m in standing else 1))
            for m in self.members
        )
        cost += sum(
            each
            for m in standing
            for other, each in self._bonds[m].items()
            if other not in standing
        )
        is_bare = all(
            self._is_shaft(member) or self._is_ring(member) or not member.hubs for member in turning
        )
        return cost + (50 if not turning else 5.0 * bool(is_bare and standing - self._known))

    def _settled(self, standing: set[Member], fixed: Member | None = None) -> set[Member]:
        """Change one member at a time, while that helps."""
        free = [m for m in self.members if m is not fixed and m not in self._known]
        cost, is_better = self._cost(standing), True
        while is_better:
            is_better = False
            for member in free:
                if (new := self._cost(standing ^ {member})) < cost - 1e-9:
                    standing, cost, is_better = standing ^ {member}, new, True
        return standing

    def _matters(self, member: Member, standing: set[Member]) -> bool:
        """A small balanced part changes no figure, and carries no weight."""
        size = sum(each.size for each in self.members if each not in standing)
        return not (
            member.hubs
            and member.is_even
            and (member.size < 0.05 * size or self._is_ring(member) or self._is_shaft(member))
        )

    def _bond(self, first: Member, second: Member) -> float:
        """The cost of letting only one of them turn."""
        cost, contacts = 0.0, first.contacts
        if min(first.span[1], second.span[1]) < max(first.span[0], second.span[0]) - 0.2:
            return 0.0
        for holder, held in ((first, second), (second, first)):
            if (seat := holder.holding(held)).engaged:
                # A bearing ring sits in its bore, and the shaft turns in the ring.
                cost = max(
                    cost, 1.0 if self._is_ring(held) else 0.4 if seat.tightness > -0.01 else 0.1
                )
        if touch := contacts.touch(first.parts, second.parts):
            cost = max(
                cost,
                2.0
                if touch.flat_area and not cost
                else 0.6
                if touch.flat_area
                else 0.0
                if cost
                else 2.0,
            )
        if not (
            first.is_even
            and second.is_even
            and first.is_wheel
            and second.is_wheel
            and not cost == 0
        ) and first.hits(second):
            self._clashes.add(frozenset((first, second)))
            cost += 4.0
        return cost

    def _clues_of(self, member: Member) -> Iterator[Clue]:
        others, label = [each for each in self.members if each is not member], member.label
        if self._is_labelled(member.main):
            yield Clue(4.0, tr("'{}' is labelled as standing still.", label))
        elif _TURNING.search(label):
            yield Clue(-1.0)
        if any(part in self._grounded for part in member.parts) and not self._is_shaft(member):
            yield Clue(4.0, tr("'{}' is grounded in the Assembly.", label))
        if not member.hubs:
            yield self._adrift(member)
            return
        inner = [
            o
            for o in others
            if o.hubs
            and not self._is_shaft(o)
            and not self._is_ring(o)
            and o.size > 0.02 * member.size
        ]
        inner = [
            o
            for o in inner
            if (not member.holding(o).engaged and o not in self._bonds[member])
            or (self._bonds[member].get(o, 0) == 2.0 and not member.is_wheel)
        ]
        inner += [
            o
            for o in others
            if o not in inner
            and o.hubs
            and o.size > 0.02 * member.size
            and self._bonds[member].get(o, 9) < 0.7
            and o.reach > 3 * min((c.radius for c in o.cylinders), default=0)
            and not self._is_ring(o)
            and not self._is_shaft(o)
        ]
        enclosed = next((other for other in inner if member.encloses(other)), None)
        held = [other for other in others if member.holding(other).engaged]
        if enclosed:
            yield Clue(
                1.0 if member.is_wheel else 4.0,
                tr("'{}' surrounds '{}', as a casing does.", label, enclosed.label),
            )
        elif self._is_ring(member):
            return
        elif self._is_shaft(member):
            yield Clue(-3.0)
        elif member.is_wheel or (member.is_even and not member.foot):
            is_long = member.span[1] - member.span[0] > 1.1 * member.reach
            yield Clue(-0.3 if is_long else -3.0, tr("'{}' is balanced about the axis.", label))
        elif not member.foot:
            yield Clue(-2.0 if held or member.is_even else -1.0)
        else:
            yield from self._as_pedestal(member, held)
        if any(member.holding(other).tightness < -0.01 for other in held):
            yield Clue(0.5, tr("'{}' has play on the shaft.", label))

    def _as_pedestal(self, member: Member, held: Sequence[Member]) -> Iterator[Clue]:
        """For a lopsided member with a flat side. It may also be an arm or an eccentric weight."""
        others = [each for each in self.members if each is not member and each.hubs]
        wheels = [each.reach for each in others if each.is_even or not each.foot]
        is_tall = member.foot > 0.98 * max(wheels, default=0.0)
        text = tr("'{}' has a foot, as a pedestal or a stand does.", member.label)
        if not wheels or (not held and any(other.holding(member).engaged for other in others)):
            yield Clue(
                -1.0
                if is_tall
                and wheels
                and any(
                    self._bonds[member].get(o, 0) < 2
                    and o.is_even
                    and not self._is_ring(o)
                    and o.holding(member).engaged
                    and o.size < member.size
                    for o in others
                )
                else -3.0
            )
            return
        hubs = sorted(member.contacts.box([part])[:, 2].tolist() for part in member.hubs)
        straddles = any(
            member.span[0] < o.span[0]
            and o.span[1] < member.span[1]
            and not self._is_ring(o)
            and not self._is_shaft(o)
            and o.size > 0.02 * member.size
            for o in others
        )
        has_twin = any(
            abs(other.size / member.size - 1) < 0.2
            and other.foot
            and abs(other.foot / member.foot - 1) < 0.01
            for other in others
        )
        if is_tall:
            yield Clue(3.5 if straddles or len(hubs) > 1 else 2.4 if has_twin else 1.0, text)
        else:
            yield Clue(0.5 if straddles or has_twin else -2.0 if held else -0.5, text)

    def _adrift(self, member: Member) -> Clue:
        """For what touches nothing on the axis."""
        wheels = [m for m in self.members if m.hubs and (m.is_even or not m.foot)] or [
            m for m in self.members if m.hubs
        ]
        reach = max((each.reach for each in wheels), default=member.reach)
        if member.reach < 1.3 * reach and not any(m.hubs and m.foot > reach for m in self.members):
            return Clue(-2.0)
        is_large = member.size > 0.3 * sum(each.size for each in wheels)
        is_framed = any(m.hubs and m not in wheels for m in self.members)
        text = tr("'{}' lies outside the rotor, and nothing holds it on the axis.", member.label)
        return Clue(2.5 if is_framed or (is_large and member.foot) else 0.5, text)

    def _is_labelled(self, part: Part) -> bool:
        is_called = self._claims[part] is Claim.PLAIN or _STANDING.search(part.label)
        return bool(is_called) and not _TURNING.search(part.label)

    def _is_shaft(self, member: Member) -> bool:
        return member.is_even and member.span[1] - member.span[0] > 3 * member.reach

    def _is_ring(self, member: Member) -> bool:
        """A bush or a bearing's ring, which has a bore and sits in one."""
        if not (member.is_even and any(c.is_hole for c in member.cylinders)):
            return False
        rims = [c for c in member.cylinders if not c.is_hole and c.radius > 0.7 * member.reach]
        holes = [
            h for other in self.members if other is not member for h in other.cylinders if h.is_hole
        ]
        return any(
            c.fits_into(h) and h.radius - c.radius < 0.35 and h.engagement(c) > 0
            for c in rims
            for h in holes
        )
