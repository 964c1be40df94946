"""A planar linkage of pins and slides, described in the pose in which it is assembled."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import Enum

from ..common.errors import BalancerError, MobilityError, quoted, require_positive
from ..common.messages import tr
from .mass import MassProperties

MOST_LINKS = 60


class JointKind(Enum):
    PIN = "pin"
    SLIDE = "slide"
    SLOT = "slot"  # a pin of the second link runs in a straight slot of the first


@dataclass(frozen=True)
class Joint:
    """A joint of two links at `point`.

    A slide or a slot runs along `direction`, which turns with the first link. In a pose that is
    slightly off its joints, the second link's side of the joint is at `point + gap`. `limits`
    are how far the second link may go from this pose, back and forth: a pin's turn, else a travel.
    """

    links: tuple[str, str]
    point: complex
    kind: JointKind = JointKind.PIN
    direction: complex = 1 + 0j
    gap: complex = 0j
    limits: tuple[float, float] = (-math.inf, math.inf)

    @property
    def name(self) -> str:
        return " / ".join(self.links)

    def point_on(self, link: str) -> complex:
        return self.point if link == self.links[0] else self.point + self.gap


@dataclass(frozen=True)
class Link:
    """A rigid link. `body` is in the link's own frame, which lies at `origin`, turned by `angle`.

    A counterweight on the link is measured about the origin, so put the origin on a pin.
    """

    name: str
    body: MassProperties = MassProperties()
    origin: complex = 0j
    angle: float = 0.0

    @classmethod
    def between(
        cls, name: str, first_pin: complex, second_pin: complex, body: MassProperties
    ) -> Link:
        """A link whose frame starts at its first pin and points to its second."""
        return cls(name, body, first_pin, cmath.phase(second_pin - first_pin))

    def to_local(self, point: complex) -> complex:
        return (point - self.origin) * cmath.rect(1, -self.angle)

    def localised(self, body: MassProperties) -> MassProperties:
        """A body that is given in the plane's frame, in this link's frame."""
        return replace(body, centre=self.to_local(body.centre))


@dataclass(frozen=True)
class Machine:
    """Moving links and their joints. Joints name the frame as `ground`; `driver` is turned."""

    links: Sequence[Link]
    joints: Sequence[Joint]
    driver: str
    ground: str = "ground"

    def __post_init__(self) -> None:
        object.__setattr__(self, "links", tuple(self.links))
        object.__setattr__(self, "joints", tuple(self.joints))
        names = [self.ground, *(link.name for link in self.links)]
        if len(names) > MOST_LINKS:
            raise BalancerError(
                tr(
                    "The linkage has {} links, and the limit is {}. Balance one mechanism at a "
                    "time.",
                    len(names),
                    MOST_LINKS,
                )
            )
        if repeated := sorted({name for name in names if names.count(name) > 1}):
            raise BalancerError(
                tr("Two links are called {}. Rename one.", quoted(repeated)), repeated
            )
        for joint in self.joints:
            if len(set(joint.links) & set(names)) != 2:
                raise BalancerError(
                    tr(
                        "The joint '{}' must join two different links of {}.",
                        joint.name,
                        quoted(names),
                    )
                )
            if not (cmath.isfinite(joint.point + joint.gap + joint.direction) and joint.direction):
                raise BalancerError(tr("The joint '{}' needs a point and a direction.", joint.name))
        self.index(self.driver)
        reached = depths(self.ground, self.joints)
        if adrift := [name for name in names if name not in reached]:
            raise MobilityError(
                tr(
                    "No chain of joints leads from the ground to {}. Join them to the linkage, "
                    "or leave them out.",
                    quoted(adrift),
                ),
                adrift,
            )

    def index(self, name: str) -> int:
        names = [link.name for link in self.links]
        if name not in names:
            raise BalancerError(
                tr("'{}' is no moving link. Choose from {}.", name, quoted(names)), [name]
            )
        return names.index(name)

    def link(self, name: str) -> Link:
        return self.links[self.index(name)]

    @property
    def ground_pivots(self) -> dict[str, complex]:
        """The pivot of each link that turns on the ground."""
        return {
            link: joint.point_on(self.ground)
            for joint in self.joints
            if joint.kind is JointKind.PIN and self.ground in joint.links
            for link in joint.links
            if link != self.ground
        }

    @property
    def centre(self) -> complex:
        """The mean of the ground pivots: the usual reference for the shaking moment."""
        points = list(self.ground_pivots.values()) or [
            joint.point for joint in self.joints if self.ground in joint.links
        ]
        # Two links on one pivot count once.
        distinct = [
            point
            for count, point in enumerate(points)
            if all(abs(point - other) > 1e-7 for other in points[:count])
        ]
        return sum(distinct) / len(distinct)


def depths(ground: str, joints: Iterable[Joint]) -> dict[str, int]:
    """The fewest of these joints between the ground and each link that they reach."""
    pairs = [joint.links for joint in joints]
    pairs += [(second, first) for first, second in pairs]
    found, queue = {ground: 0}, [ground]
    for link in queue:
        for first, second in pairs:
            if first == link and second not in found:
                found[second] = found[link] + 1
                queue.append(second)
    return found


def four_bar(
    lengths: Sequence[float],
    bodies: Sequence[MassProperties],
    *,
    crank_angle: float | None = None,
    crossed: bool = False,
) -> Machine:
    """A four-bar from the lengths of crank, coupler, rocker and ground, and the first three bodies.

    The crank turns about 0 and the rocker about `ground`. The coupler's frame starts at the crank
    pin. The rocker pin lies left of the line from the crank pin to the rocker's pivot, unless
    `crossed`. Without a `crank_angle`, the pose is one well inside the crank's range.
    """
    names = ("crank", "coupler", "rocker")
    for name, length in zip((*names, "ground"), lengths, strict=True):
        require_positive(length, tr("The length of the {}", name), "m")
    crank, coupler, rocker, ground = lengths
    if crank_angle is None:
        shortest = max(abs(coupler - rocker), abs(ground - crank))
        middle = (shortest + min(coupler + rocker, ground + crank)) / 2
        cosine = (crank**2 + ground**2 - middle**2) / (2 * crank * ground)
        crank_angle = math.acos(max(-1.0, min(1.0, cosine)))
    crank_pin = cmath.rect(crank, crank_angle)
    span, heading = cmath.polar(ground - crank_pin)
    if not abs(coupler - rocker) < span < coupler + rocker:
        raise MobilityError(
            tr(
                "Coupler and rocker cannot meet with the crank at {:.1f}°. Check the lengths "
                "and the crank angle.",
                math.degrees(crank_angle),
            )
        )
    opening = math.acos((coupler**2 + span**2 - rocker**2) / (2 * coupler * span))
    rocker_pin = crank_pin + cmath.rect(coupler, heading + (-opening if crossed else opening))
    ends = ((0j, crank_pin), (crank_pin, rocker_pin), (complex(ground), rocker_pin))
    return Machine(
        [Link.between(n, *pins, body) for n, pins, body in zip(names, ends, bodies, strict=True)],
        [
            Joint(("ground", "crank"), 0j),
            Joint(("crank", "coupler"), crank_pin),
            Joint(("coupler", "rocker"), rocker_pin),
            Joint(("ground", "rocker"), complex(ground)),
        ],
        driver="crank",
    )
