"""Which parts turn with a rotor. Each group's shape and each contact has a cost either way."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import combinations

from ...common.errors import quoted
from ...common.messages import tr
from ...common.proposals import Proposal, ProposedJoint, ProposedLink
from ...core.arrays import Reals
from ..parts import Part
from ..recognition.choice import shortlist
from ..recognition.clues.bodies import parts_of
from .clues import clues, partings
from .groups import Member

_MOST_RIVALS = 12
_PLAY = 0.1  # the cost of letting a shaft turn in a bore that has play
_Standing = frozenset[Member]


@dataclass(frozen=True, eq=False)
class RotorReading:
    cost: float
    turning: Sequence[Member]
    standing: Sequence[Member]
    evidence: Sequence[str]

    @property
    def is_bold(self) -> bool:
        """Whether much speaks against it, even if more speaks against all others."""
        return self.cost > 3.0

    def proposal(self, point: Reals) -> Proposal:
        turning, still = (
            [p.label for p in parts_of(each)] for each in (self.turning, self.standing)
        )
        names = [tr("Ground"), tr("Rotor")]
        summary = tr(
            "The rotor is {}, and what stands still is {}.",
            *map(_largest, (self.turning, self.standing)),
        )
        return Proposal(
            summary=summary if still else tr("All parts turn."),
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
        self._members, self._clues = members, clues(members, grounded)
        self._known = frozenset(m for m in members if any(part in given for part in m.parts))
        self._weights = {m: sum(clue.weight for clue in self._clues[m]) for m in members}
        self._bonds: dict[Member, dict[Member, float]] = {member: {} for member in members}
        self._clashes: list[set[Member]] = []
        self._partings = list(partings(members))
        wheels = [m for m in members if m.hubs and self._weights[m] < 0]
        self._widest = {
            m for m in wheels if all(m.reach > 1.1 * o.reach for o in wheels if o is not m)
        }
        for first, second in combinations(members, 2):
            if cost := self._bond(first, second):
                self._bonds[first][second] = self._bonds[second][first] = cost

    def readings(self) -> list[RotorReading]:
        """The best, and the best with each doubtful member the other way."""
        likely = frozenset(member for member in self._members if self._weights[member] > 0)
        found = [self._settled(likely | self._known), self._settled(self._known)]
        # A stator stands or turns as a whole, so one member at a time would never get there.
        free = [m for m in self._members if m not in self._known and not m.is_ring]
        for sides in (each.sides for each in self._partings[:_MOST_RIVALS]):
            for side, other in (sides, sides[::-1]):
                group = self._held_with(side, set(free) - {other}, _PLAY)
                rings = self._held_with(side, set(self._members) - {other}, 0.5)
                found.append(self._settled(likely - {other} | group | rings | self._known, side))
        for _ in range(2):
            best = min(found, key=self._cost)
            free = [m for m in self._members if m not in self._known and self._matters(m, best)]
            costs = {member: self._cost(best ^ {member}) for member in free}
            doubted = sorted(free, key=costs.__getitem__)[:_MOST_RIVALS]
            found += [self._settled(best ^ {member}, member) for member in doubted]
        found.sort(key=self._cost)
        distinct: dict[_Standing, _Standing] = {}
        for standing in (each for each in found if len(each) < len(self._members)):
            distinct.setdefault(
                frozenset(m for m in standing if self._matters(m, found[0])), standing
            )
        return shortlist([self._reading(standing, found[0]) for standing in distinct.values()])

    def _reading(self, standing: _Standing, best: _Standing) -> RotorReading:
        told = (standing | best) - self._known
        fitting = (
            c
            for m in self._members
            if m in told
            for c in self._clues[m]
            if c.text and (c.weight > 0) == (m in standing)
        )
        texts = [clue.text for clue in sorted(fitting, key=lambda clue: -abs(clue.weight))[:3]]
        if len(self._members) > 6:  # or the summary would hide the difference
            stops, turns = (
                [m for m in self._members if m in each]
                for each in (standing - best, best - standing)
            )
            texts[:0] = [tr("Here {} would stand still.", _largest(stops))] * bool(stops)
            texts[:0] = [tr("Here {} would turn.", _largest(turns))] * bool(turns)
        for pair in [pair for pair in self._clashes if len(pair & standing) == 1][:1]:
            (wheel,), (obstacle,) = pair - standing, pair & standing
            texts.append(tr("'{}' runs into '{}' as it turns.", wheel.label, obstacle.label))
        texts += [each.text for each in self._partings if len(standing & set(each.sides)) == 1][:1]
        turning = [member for member in self._members if member not in standing]
        return RotorReading(
            self._cost(standing), turning, [m for m in self._members if m in standing], texts
        )

    def _cost(self, standing: _Standing) -> float:
        turning = [member for member in self._members if member not in standing]
        cost = sum(max(0.0, self._weights[member]) for member in turning)
        cost += sum(max(0.0, -self._weights[m]) * self._relevance(m, standing) for m in standing)
        cost += sum(each.cost for each in self._partings if len(standing & set(each.sides)) != 1)
        cost += 2.5 * bool(turning and self._is_torn(turning, standing))
        cost += sum(
            each
            for m in standing
            for other, each in self._bonds[m].items()
            if other not in standing
        )
        # Nobody balances a bare shaft.
        is_bare = all(member.is_shaft or member.is_ring or not member.hubs for member in turning)
        return cost + (5.0 * bool(is_bare and standing - self._known) if turning else 50.0)

    def _relevance(self, member: Member, standing: _Standing) -> float:
        """Being balanced means little in what only standing parts hold, such as a stator."""
        bonds = self._bonds[member].items()
        holders = [o for o, cost in bonds if o in standing or not (o.is_ring or cost <= _PLAY)]
        is_stator = holders and standing.issuperset(holders) and not member.is_shaft
        is_apart = self._partings or standing.issuperset(self._bonds[member])
        return 0.1 if is_stator and is_apart and member not in self._widest else 1.0

    def _is_torn(self, turning: Sequence[Member], standing: _Standing) -> bool:
        """Whether a member turns that is fixed to nothing but what stands."""
        core = max(turning, key=lambda member: (member.is_shaft, member.reach))
        rotor = self._held_with(core, set(turning), 0.0)
        return bool(self._partings) and any(
            member not in rotor and not member.is_shaft and self._bonds[member].keys() & standing
            for member in turning
            if not member.is_ring and self._matters(member, standing)
        )

    def _held_with(self, first: Member, among: set[Member], least: float) -> _Standing:
        """All that bonds of more than this cost lead to."""
        found = [first]
        for member in found:
            bonded = (other for other, cost in self._bonds[member].items() if cost > least)
            found += [other for other in bonded if other in among and other not in found]
        return frozenset(found)

    def _settled(self, standing: _Standing, fixed: Member | None = None) -> _Standing:
        """Change one member at a time, while that helps."""
        free = [m for m in self._members if m is not fixed and m not in self._known]
        cost, is_better = self._cost(standing), True
        while is_better:
            is_better = False
            for member in free:
                if (new := self._cost(standing ^ {member})) < cost - 1e-9:
                    standing, cost, is_better = standing ^ {member}, new, True
        return standing

    def _matters(self, member: Member, standing: _Standing) -> bool:
        """A small balanced part changes no figure, and carries no weight."""
        size = sum(each.size for each in self._members if each not in standing)
        is_small = member.size < 0.05 * size or member.is_ring or member.is_shaft
        return not (member.hubs and member.is_even and is_small)

    def _bond(self, first: Member, second: Member) -> float:
        """The cost of letting only one of them turn."""
        if min(first.span[1], second.span[1]) < max(first.span[0], second.span[0]) - 0.2:
            return 0.0
        cost = 0.0
        for holder, held in ((first, second), (second, first)):
            if (seat := holder.holding(held)).engaged:
                # A bearing's ring sits in its bore, and the shaft turns in the ring.
                cost = max(cost, 1.0 if held.is_ring else 0.2 if seat.tightness > -0.01 else _PLAY)
        if touch := first.contacts.touch(first.firm_parts, second.firm_parts):
            cost = max(cost, 0.6 * bool(touch.flat_area)) if cost else 2.0
        if not (first.is_shaft or second.is_shaft) and first.hits(second):
            self._clashes.append({first, second})
            cost += 4.0
        return cost


def _largest(members: Sequence[Member]) -> str:
    parts = sorted(parts_of(members), key=lambda part: -round(part.bulk.size, 3))
    return quoted((part.label for part in parts), 6)
