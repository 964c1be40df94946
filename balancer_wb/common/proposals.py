"""One way to read a model, as it is offered to the user."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from .messages import UnitSystem, joined, shown


class ProposedLink(NamedTuple):
    name: str
    parts: list[str]
    ground: bool


class ProposedJoint(NamedTuple):
    kind: str
    links: list[str]
    point_mm: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class Proposal:
    summary: str
    evidence: Sequence[str]  # what it assumes, and what happened when it was moved
    links: Sequence[ProposedLink]
    joints: Sequence[ProposedJoint]
    options: Mapping[str, Any]  # the facts that it adds to those that were given

    @property
    def text(self) -> str:
        return joined([self.summary, *self.evidence])

    def added_to(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Those of these options that it adds to, with its facts."""
        found: dict[str, Any] = {}
        for name, facts in self.options.items():
            old = given.get(name) or type(facts)()
            if isinstance(facts, dict):
                found[name] = {**old, **facts}
            elif isinstance(facts, list):
                listed = [old] if isinstance(old, str) else list(old)
                found[name] = listed + [fact for fact in facts if fact not in listed]
            else:
                found[name] = facts
        return found

    def to_json(self, units: UnitSystem | None = None) -> dict[str, Any]:
        return {
            "summary": shown(self.summary, units),
            "links": [link._asdict() for link in self.links],
            "joints": [joint._asdict() for joint in self.joints],
            "evidence": [shown(each, units) for each in self.evidence],
        }
