"""All that the user has settled about a study. Parts are named by their keys."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from ...core.balancing.problem import Metric
from ...host.recognition.choices import Overrides
from .loading import Loading

AUTOMATIC, COMPLETE = "automatic", "complete"


class Goal(Enum):
    FORCE = "force"
    MOMENT = "moment"  # the least, with the force balanced
    COMPLETE = "complete"  # no force and no moment
    PARTIAL = "partial"  # no order of the force above the first
    OPTIMISE = "optimise"
    NONE = "none"  # for a flywheel or a pair alone


class Limit(NamedTuple):
    value: float
    is_ratio: bool  # to the bare linkage; else in SI units


class Tolerances(NamedTuple):
    """Each is plus or minus."""

    density: float = 0.0  # a share
    dimensions: float = 0.0  # mm
    angle: float = 0.0  # of mounting, in degrees


@dataclass(frozen=True)
class Aim:
    goal: Goal = Goal.FORCE
    gear_ratio: float = 1.0
    cancel_order: int = 0
    fluctuation: float = 0.0
    flywheel: bool = False
    advice: bool = False
    motor_apart: bool = False
    minimise: Mapping[Metric, float] = field(default_factory=dict)
    limits: Mapping[Metric, Limit] = field(default_factory=dict)
    tolerances: Tolerances = field(default_factory=Tolerances)
    stock: Sequence[float] = ()  # thicknesses of plate, in mm


@dataclass(frozen=True)
class LinkageSettings:
    choices: Overrides = field(default_factory=Overrides)
    rpm: float | None = None
    moment_point: tuple[float, ...] | None = None
    carriers: Sequence[str] = ()
    loading: Loading = field(default_factory=Loading)
    clearance: float | None = None
    factor: float | str | None = None  # a share, or COMPLETE
    aim: Aim = field(default_factory=Aim)
    carrying: Sequence[str] = ()  # a part of each link that has a weight now
