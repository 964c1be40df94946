"""What the user has settled about a model. Parts are named by their keys."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...core.linkage import JointKind
from ..densities import Setting


class AddedJoint(NamedTuple):
    kind: JointKind
    first: str
    second: str
    element: str  # of the first part, such as Edge5: it gives the axis or the line


class RemovedJoint(NamedTuple):
    part: str
    point: tuple[float, ...]  # on the joint's axis, in the part's own frame


@dataclass(frozen=True)
class Choices:
    """Whatever is not settled here is proposed."""

    ground: Sequence[str] = ()
    driver: str = ""
    ignored: Sequence[str] = ()
    attached: Mapping[str, str] = field(default_factory=dict)
    separate: Sequence[str] = ()  # parts that are links of their own
    added: Sequence[AddedJoint] = ()
    removed: Sequence[RemovedJoint] = ()
    density: float | None = None
    materials: Mapping[str, Setting] = field(default_factory=dict)  # not yet stored on the parts
    top: Sequence[float] = (0, 0, 0)  # in the ground's frame, so that it turns with the model
