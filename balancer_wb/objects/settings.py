"""The settings of a study, and how its properties store them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import FreeCAD as App

from ..core.errors import BalancerError, require_positive
from ..core.linkage import JointKind
from ..host.reading.choices import AddedJoint, Choices, RemovedJoint
from ..host.types import DocumentObject
from ..words import tr

USUAL_RPM = 600.0
PROPERTIES = {
    "Speed": ("Float", "Of the driver, in rpm. 0 assumes 600"),
    "DefaultDensity": ("Float", "For parts without a material, in kg/m³. 0 refuses such parts"),
    "Ground": ("StringList", "The parts that stand still. Proposed if empty"),
    "Driver": ("String", "A part of the link that is turned. Proposed if empty"),
    "Carriers": ("StringList", "A part of each link that gets a weight. Proposed if empty"),
    "Ignored": ("StringList", "Parts to leave out"),
    "Attached": ("Map", "Parts, each with a part of the link that it is fixed to"),
    "Separate": ("StringList", "Parts that are links of their own"),
    "AddedJoints": ("StringList", "Each: pin or slide, two parts, an edge or face of the first"),
    "RemovedJoints": ("StringList", "Each: a part, and the joint's x, y and z in its own frame"),
    "MomentPoint": ("Vector", "The reference of the shaking moment, if it is used"),
    "UseMomentPoint": ("Bool", "Else the moment is about the mean of the ground pivots"),
}


@dataclass(frozen=True)
class Settings:
    choices: Choices = field(default_factory=Choices)
    rpm: float | None = None
    moment_point: tuple[float, ...] | None = None
    carriers: Sequence[str] = ()


def stored_settings(study: DocumentObject | None) -> Settings:
    if study is None:
        return Settings()
    if study.DefaultDensity:
        require_positive(study.DefaultDensity, tr("The default density"), "kg/m³")
    try:
        added = [
            AddedJoint(JointKind(k), a, b, e) for k, a, b, e in map(str.split, study.AddedJoints)
        ]
        removed = [
            RemovedJoint(part, (float(x), float(y), float(z)))
            for part, x, y, z in map(str.split, study.RemovedJoints)
        ]
    except ValueError as error:
        raise BalancerError(
            tr("The added or removed joints of '{}' cannot be read. Clear them.", study.Label),
            [study.Label],
        ) from error
    choices = Choices(
        ground=study.Ground,
        driver=study.Driver,
        ignored=study.Ignored,
        attached=study.Attached,
        separate=study.Separate,
        added=added,
        removed=removed,
        density=study.DefaultDensity or None,
        top=tuple(study.Top),
    )
    point = tuple(study.MomentPoint) if study.UseMomentPoint else None
    return Settings(choices, study.Speed or None, point, study.Carriers)


def store_settings(study: DocumentObject, settings: Settings) -> None:
    choices = settings.choices
    study.Ground, study.Driver = list(choices.ground), choices.driver
    study.Ignored, study.Attached = list(choices.ignored), dict(choices.attached)
    study.Separate, study.Carriers = list(choices.separate), list(settings.carriers)
    study.AddedJoints = [" ".join((joint.kind.value, *joint[1:])) for joint in choices.added]
    study.RemovedJoints = [" ".join((part, *map(repr, point))) for part, point in choices.removed]
    study.DefaultDensity, study.Speed = choices.density or 0.0, settings.rpm or 0.0
    study.UseMomentPoint = settings.moment_point is not None
    study.MomentPoint = App.Vector(*(settings.moment_point or ()))
