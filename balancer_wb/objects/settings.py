"""The settings of a study, and how its properties store them."""

from __future__ import annotations

import math
from collections.abc import Sequence

import FreeCAD as App

from ..common.errors import BalancerError, require_positive
from ..common.messages import tr
from ..core.constraints import JointKind
from ..host.recognition.choices import AddedJoint, AddedLink, Overrides, RemovedJoint
from ..host.types import DocumentObject
from ..host.weights.design import Role
from ..planning.linkage.loading import Applied, Loading
from ..planning.linkage.settings import Aim, Goal, LinkageSettings, Tolerances
from . import values
from .piece import is_weight
from .stored import property_of

PROPERTIES = {
    "Speed": ("Float", "Of the driver, in rpm. 0 assumes 600"),
    "DefaultDensity": ("Float", "For parts without a material, in kg/m³. 0 refuses such parts"),
    "Ground": ("StringList", "The parts that stand still. Proposed if empty"),
    "Driver": ("String", "A part of the link that is turned. Proposed if empty"),
    "Carriers": ("StringList", "A part of each link that gets a weight. Proposed if empty"),
    "Ignored": ("StringList", "Parts to leave out"),
    "Attached": ("Map", "Parts, each with a part of the link that it is fixed to"),
    "Separate": ("StringList", "Parts that are links of their own"),
    "AddedJoints": ("StringList", "Each: its kind, two parts, and its line on the first"),
    "AddedLinks": ("StringList", "Each: for both ends a part and x, y and z; then its name"),
    "RemovedJoints": ("StringList", "Each: a part, and the joint's x, y and z in its own frame"),
    "MomentPoint": ("Vector", "The reference of the shaking moment, if it is used"),
    "UseMomentPoint": ("Bool", "Else the moment is about the mean of the ground pivots"),
    "Clearance": ("Length", "Of the weights from other links. 0 assumes 0.5 mm, in the plane"),
    "BalanceFactor": ("String", "Of a slider-crank: a share such as 50%, or complete"),
    "Gravity": ("Vector", "Its direction. Zero leaves it out"),
    "Acceleration": ("Float", "Of the driver, in rad/s²"),
    "PointMasses": ("StringList", "Each: a part, x, y and z in its own frame, and kg"),
    "Forces": ("StringList", "Each: a part, x, y and z in its own frame, and N along x, y and z"),
    "Torques": ("StringList", "Each: a part, three zeros, and N m counter-clockwise"),
    "Goal": ("Enumeration", "What the weights are to reach"),
    "GearRatio": ("Float", "How much faster than its link an inertia disc turns. 0 assumes 1"),
    "CancelOrder": ("Integer", "The order of the force that a pair of weights cancels. 0 for none"),
    "Fluctuation": ("Float", "Of the speed, as a share, for which a flywheel is sized"),
    "Flywheel": ("Bool", "Whether that flywheel is inserted"),
    "Advice": ("Bool", "Whether results say which ground length would shake least"),
    "MotorApart": ("Bool", "Whether the motor stands apart from the frame"),
    "Minimise": ("Map", "For the optimiser: each figure with its share in the sum"),
    "Limits": ("Map", "For the optimiser: each figure with a ratio, or a value and its unit"),
    "Tolerances": ("Vector", "Plus or minus: density as a share, dimensions in mm, and degrees"),
    "Stock": ("FloatList", "The thicknesses of plate that there are, in mm. Any, if empty"),
}
_PLAIN = ("cancel_order", "fluctuation", "flywheel", "advice", "motor_apart", "stock")


def stored_settings(study: DocumentObject | None) -> LinkageSettings:
    if study is None:
        return LinkageSettings()
    if study.DefaultDensity:
        require_positive(study.DefaultDensity, tr("The default density"), "kg/m³")
    try:
        choices = Overrides(
            ground=study.Ground,
            driver=study.Driver,
            ignore=study.Ignored,
            attach=study.Attached,
            separate=study.Separate,
            add_joints=list(map(_joint, study.AddedJoints)),
            add_links=list(map(_link, study.AddedLinks)),
            remove_joints=[RemovedJoint(*_applied(line, 0)[:2]) for line in study.RemovedJoints],
            density=study.DefaultDensity or None,
            top=tuple(study.Top),
        )
        loading = Loading(
            tuple(study.Gravity / study.Gravity.Length) if study.Gravity.Length else None,
            study.Acceleration,
            [_applied(line, 1) for line in study.PointMasses],
            [_applied(line, 3) for line in study.Forces],
            [_applied(line, 1) for line in study.Torques],
        )
    except ValueError as error:
        raise BalancerError(
            tr(
                "The joints, links or loads that '{}' lists cannot be read. Clear them.",
                study.Label,
            ),
            [study.Label],
        ) from error
    return LinkageSettings(
        choices,
        study.Speed or None,
        tuple(study.MomentPoint) if study.UseMomentPoint else None,
        study.Carriers,
        loading,
        study.Clearance.Value or None,
        values.balance_factor(study.BalanceFactor),
        _aim(study),
        [
            weight.LinkPart
            for weight in study.InList
            if is_weight(weight) and weight.Role == Role.WEIGHT.value
        ],
    )


def store_settings(study: DocumentObject, settings: LinkageSettings) -> None:
    choices, loading = settings.choices, settings.loading
    study.Ground, study.Driver = list(choices.ground), choices.driver
    study.Ignored, study.Attached = list(choices.ignore), dict(choices.attach)
    study.Separate, study.Carriers = list(choices.separate), list(settings.carriers)
    study.AddedJoints = [_line(joint.kind.value, *joint[1:]) for joint in choices.add_joints]
    study.AddedLinks = [_line(link.ends, link.name) for link in choices.add_links]
    study.RemovedJoints = list(map(_line, choices.remove_joints))
    study.DefaultDensity, study.Speed = choices.density or 0.0, settings.rpm or 0.0
    study.UseMomentPoint = settings.moment_point is not None
    study.MomentPoint = App.Vector(*(settings.moment_point or ()))
    _store_aim(study, settings.aim)
    study.Clearance = settings.clearance or 0.0
    study.BalanceFactor = "" if settings.factor is None else str(settings.factor)
    study.Gravity, study.Acceleration = App.Vector(*(loading.down or ())), loading.speeding
    study.PointMasses, study.Forces, study.Torques = (
        list(map(_line, each)) for each in (loading.masses, loading.forces, loading.torques)
    )


def _aim(study: DocumentObject) -> Aim:
    return Aim(
        Goal(study.Goal),
        values.gear_ratio(study.GearRatio or 1),
        values.cancel_order(study.CancelOrder),
        values.fluctuation(study.Fluctuation),
        study.Flywheel,
        study.Advice,
        study.MotorApart,
        values.minimise(study.Minimise),
        values.limits(study.Limits),
        values.tolerances(Tolerances(*study.Tolerances)._asdict()),
        values.stock(study.Stock),
    )


def _store_aim(study: DocumentObject, aim: Aim) -> None:
    study.Goal, study.GearRatio = aim.goal.value, aim.gear_ratio
    for name in _PLAIN:
        setattr(study, property_of(name), getattr(aim, name))
    study.Minimise = {str(figure): repr(share) for figure, share in aim.minimise.items()}
    study.Limits, study.Tolerances = values.written_limits(aim.limits), App.Vector(*aim.tolerances)


def _line(*words: object) -> str:
    return " ".join(_line(*word) if isinstance(word, tuple) else str(word) for word in words)


def _numbers(words: Sequence[str], count: int) -> tuple[float, ...]:
    numbers = tuple(map(float, words))
    if len(numbers) != count or not all(map(math.isfinite, numbers)):
        raise ValueError(words)
    return numbers


def _applied(line: str, amounts: int) -> Applied:
    part, *words = line.split()
    return Applied(part, _numbers(words[:3], 3), _numbers(words[3:], amounts))


def _joint(line: str) -> AddedJoint:
    kind, first, second, *where = line.split()
    return AddedJoint(
        JointKind(kind), first, second, where[0] if len(where) == 1 else _numbers(where, 6)
    )


def _link(line: str) -> AddedLink:
    *words, name = line.split(maxsplit=8)
    ends = (_applied(" ".join(end), 0) for end in (words[:4], words[4:]))
    return AddedLink(name, tuple((end.part, end.point) for end in ends))
