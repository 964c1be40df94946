"""What the user has settled about a model. Parts are named by their keys."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...core.constraints import JointKind
from ..part_settings import MassSetting

GROUND = "-"  # in place of a key


class AddedJoint(NamedTuple):
    """`where` gives the axis or the line: an element of the first part, such as Edge5, or, in
    its own frame, a point of the axis and its direction.
    """

    kind: JointKind
    first: str
    second: str
    where: str | tuple[float, ...]


class AddedLink(NamedTuple):
    """A bar without a solid. Each end is a part, or the ground, and a point in its frame."""

    name: str
    ends: tuple[tuple[str, tuple[float, ...]], ...]


class RemovedJoint(NamedTuple):
    part: str
    point: tuple[float, ...]  # on the joint's axis, in the part's own frame


@dataclass(frozen=True)
class Overrides:
    """Whatever is not settled here is proposed."""

    ground: Sequence[str] = ()
    driver: str = ""
    ignore: Sequence[str] = ()
    attach: Mapping[str, str] = field(default_factory=dict)
    separate: Sequence[str] = ()  # parts that are links of their own
    add_joints: Sequence[AddedJoint] = ()
    add_links: Sequence[AddedLink] = ()
    remove_joints: Sequence[RemovedJoint] = ()
    density: float | None = None
    materials: Mapping[str, MassSetting] = field(
        default_factory=dict
    )  # not yet stored on the parts
    top: Sequence[float] = (0, 0, 0)  # in the ground's frame, so that it turns with the model
