"""Turn labels and points of the world into keys and points of parts, which outlast edits."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from ..common.errors import BalancerError
from ..common.messages import tr
from ..common.notes import Notes
from ..common.parsing import choice
from ..common.units import Kind
from ..core.constraints import JointKind
from ..host.geometry.plane import placed
from ..host.naming import material_key, parts_named, place_labelled
from ..host.part_settings import MassSetting
from ..host.parts import Part
from ..host.recognition.choices import GROUND, AddedJoint, AddedLink, Overrides, RemovedJoint
from ..host.recognition.references import Given, bearing_at, line_of, vector
from ..host.recognition.scope import in_scope
from ..host.solids.inventory import Inventory
from ..planning.linkage.loading import Applied


class References:
    def __init__(
        self, inventory: Inventory, ignored: str | Sequence[str], links: Sequence[Sequence[Any]]
    ) -> None:
        self._inventory, self._declared = inventory, [str(link[0]).strip() for link in links]
        self.ignored = self.keys(ignored, tr("a part to leave out"))

    def key(self, label: str, role: str = "") -> str:
        return place_labelled(self._inventory.named, str(label), role or tr("a part")).key

    def materials(self, given: Mapping[str, float | str]) -> dict[str, MassSetting]:
        parts, places = self._inventory.named, self._inventory.places
        return {material_key(parts, places, str(k)): MassSetting.read(v) for k, v in given.items()}

    def keys(self, labels: str | Sequence[str], role: str) -> list[str]:
        return [self.key(label, role) for label in _listed(labels)]

    def links(self, labels: str | Sequence[str], role: str) -> list[str]:
        """A declared link goes by its name."""
        return [
            name if name in self._declared else self.key(name, role) for name in _listed(labels)
        ]

    def joint(self, kind: str, first: str, second: str | None, where: Given) -> AddedJoint:
        """Without a second part, the joint is with the ground."""
        known = choice(kind, JointKind, tr("The kind of joint"))
        line = line_of(known, self._part(first), where, self._counted, self._inventory.places)
        return AddedJoint(known, self.key(first), self.key(second) if second else GROUND, line)

    def link(self, name: str, *points: Given) -> AddedLink:
        name = str(name).strip()
        labels = [part.label for part in self._inventory.parts]
        if not name or [*labels, *self._declared].count(name) > 1:
            raise BalancerError(
                tr("'{}' cannot name a declared link. Give it a name of its own.", name)
            )
        ends = []
        for given in points:
            point = vector(given, Kind.LENGTH, "mm", tr("An end of '{}'", name))
            if bearing := bearing_at(point, self._counted):
                ends.append((bearing.part.place.key, _own(bearing.part, bearing.middle)))
            else:
                ends.append((GROUND, tuple(point.tolist())))
        if all(key == GROUND for key, _ in ends):
            raise BalancerError(
                tr("No end of the link '{}' lies on a hole or a pin. Check its points.", name)
            )
        return AddedLink(name, tuple(ends))

    def removal(self, label: str, given: Given) -> RemovedJoint:
        point = vector(given, Kind.LENGTH, "mm", tr("The joint to remove from '{}'", label))
        return RemovedJoint(self.key(label), _own(self._part(label), point))

    def applied(self, label: str, amount: tuple[float, ...], given: Given | None = None) -> Applied:
        """Without a point, at the part's centre."""
        part, what = self._part(label), tr("The point of a load on '{}'", label)
        is_centre = given is None or (
            isinstance(given, str) and given.casefold() in ("centre", "center")
        )
        point = (
            part.volume.centre
            if is_centre or given is None
            else vector(given, Kind.LENGTH, "mm", what)
        )
        return Applied(self.key(label), _own(part, point), amount)

    @cached_property
    def _counted(self) -> list[Part]:
        return in_scope(self._inventory, Overrides(ignore=self.ignored), Notes()).parts

    def _part(self, label: str) -> Part:
        return parts_named(self._inventory.parts, self.key(label))[0]


def _listed(labels: str | Sequence[str]) -> list[str]:
    return [
        str(label)
        for label in ([labels] if isinstance(labels, str | int) else labels)
        if label != ""
    ]


def _own(part: Part, point: Any) -> tuple[float, ...]:
    return tuple(placed(part.frame.inverse(), point).tolist())
