"""Read the value of each option, as a number or as users type it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from ..common.errors import BalancerError, quoted
from ..common.messages import tr
from ..common.parsing import choice, finite, listed, positive, size
from ..common.units import Kind, Units, is_quantity, parse
from ..core.balancing.problem import Load, Metric
from ..host.densities import default_density
from ..host.part_settings import MassSetting
from ..host.recognition.references import direction, vector
from ..host.weights.design import Side
from ..planning.linkage.settings import AUTOMATIC, COMPLETE, Goal, Limit, Tolerances
from ..shapes import SHAPES
from ..shapes.shape import WeightShape

_HIGHEST_ORDER = 12

density = default_density


def speed(given: Any) -> float:
    return positive(given, Kind.SPEED, "rpm", tr("The speed"))


def acceleration(given: Any) -> float:
    return finite(given, Kind.ANGULAR_ACCELERATION, "rad/s²", tr("The driver's acceleration"))


def gravity(given: Any) -> tuple[float, ...] | None:
    is_none = isinstance(given, str) and given.strip().casefold() in ("", "none")
    return None if is_none else tuple(direction(given, tr("Gravity")).tolist())


def mass(given: Any) -> float:
    return positive(given, Kind.MASS, "kg", tr("A point mass"))


def force(given: Any) -> tuple[float, ...]:
    return tuple(vector(given, Kind.FORCE, "N", tr("A force")).tolist())


def torque(given: Any) -> float:
    return finite(given, Kind.MOMENT, "N m", tr("A torque"))


def moment_point(given: Any) -> tuple[float, ...]:
    return tuple(vector(given, Kind.LENGTH, "mm", tr("The moment's reference")).tolist())


def clearance(given: Any) -> float:
    return positive(given, Kind.LENGTH, "mm", tr("The clearance"))


def thickness(given: Any) -> float:
    return size(given, "mm", tr("The thickness of the weights"))


def material(given: Any) -> MassSetting:
    if MassSetting.read(given).name != "BalancerMaterial":
        positive(given, Kind.DENSITY, "kg/m³", tr("The density of the weights"))
    return MassSetting.read(given)


def side(given: Any) -> Side:
    return choice(given, [side for side in Side if side is not Side.AXLE], tr("The side"))


def form(given: Any) -> WeightShape:
    return SHAPES[given]


def arm_radius(given: Any) -> float:
    return size(given, "mm", tr("The arm's radius"))


def weight_mass(given: Any) -> float:
    return positive(given, Kind.MASS, "kg", tr("The mass of a weight"))


def opening(given: Any) -> float:
    return positive(given, Kind.ANGLE, "°", tr("The opening of a weight"))


def bolt_holes(given: Any) -> int:
    if not str(given).strip().isdecimal():
        raise BalancerError(tr("There cannot be '{}' bolt holes. Give a whole number.", given))
    return int(given)


def bolt_size(given: Any) -> float:
    """0 leaves it to be chosen."""
    return parse(given, Kind.LENGTH, "mm") and size(given, "mm", tr("A size of the bolt holes"))


def size_limit(given: Any) -> float:
    """0 lifts it."""
    return parse(given, Kind.LENGTH, "mm") and size(given, "mm", tr("A limit of size"))


def balance_factor(given: Any) -> float | str | None:
    word = given.strip().casefold() if isinstance(given, str) else given
    if word in (None, "", AUTOMATIC, COMPLETE):
        return COMPLETE if word == COMPLETE else None
    return _within(
        given,
        Kind.SHARE,
        0,
        2,
        tr("The balance factor"),
        tr("a share such as 0.5 or 50%, automatic or complete"),
    )


def goal(given: Any) -> Goal:
    return choice(str(given).casefold().replace("optimize", "optimise"), Goal, tr("The goal"))


def gear_ratio(given: Any) -> float:
    return _within(given, Kind.SHARE, 0.2, 10, tr("The gear ratio"), tr("0.2 to 10"))


def cancel_order(given: Any) -> int:
    if not (str(given).strip().isdecimal() and int(given) <= _HIGHEST_ORDER):
        raise BalancerError(
            tr("The order '{}' cannot be cancelled. Give 1 to {}, or 0.", given, _HIGHEST_ORDER)
        )
    return int(given)


def fluctuation(given: Any) -> float:
    """0 asks for no flywheel."""
    cure = tr("a share of the speed from 0.0001 to 0.5, such as 0.05 or 5%")
    return parse(given, Kind.SHARE, "") and _within(
        given, Kind.SHARE, 1e-4, 0.5, tr("The fluctuation"), cure
    )


def stock(given: Any) -> list[float]:
    return sorted({size(each, "mm", tr("A thickness in stock")) for each in listed(given)})


def tolerances(given: Mapping[str, Any]) -> Tolerances:
    ranges = {
        "density": (Kind.SHARE, 0.3, tr("a share up to 0.3, such as 0.02 or 2%")),
        "dimensions": (Kind.LENGTH, 5.0, tr("0 to 5 mm")),
        "angle": (Kind.ANGLE, 15.0, tr("0° to 15°")),
    }
    found = {}
    for name, value in given.items():
        if (word := name.strip().casefold()) not in ranges:
            raise BalancerError(
                tr("There is no tolerance of '{}'. Choose from {}.", name, quoted(ranges))
            )
        kind, most, cure = ranges[word]
        found[word] = _within(value, kind, 0, most, tr("The tolerance of the {}", word), cure)
    return Tolerances(**found)


def minimise(given: Any) -> dict[Metric, float]:
    """From a figure's name, several, or each with its share, as in "moment=2"."""
    if not isinstance(given, Mapping):
        words = [given] if isinstance(given, str) else given
        given = {name: share or 1 for name, _, share in (w.partition("=") for w in words if w)}
    return {
        _figure(name): positive(share, Kind.SHARE, "", tr("The share of '{}'", name))
        for name, share in given.items()
    }


def limits(given: Mapping[str, Any]) -> dict[Metric, Limit]:
    """A bare number or a percentage is a ratio to the bare linkage."""
    found = {}
    for name, value in given.items():
        figure, what = _figure(name), tr("The limit of the {}", name)
        is_ratio = not isinstance(value, str) or is_quantity(value, Kind.SHARE)
        kind = Kind.SHARE if is_ratio else figure.load.kind
        found[figure] = Limit(
            positive(value, kind, "" if is_ratio else Units().symbol(kind), what), is_ratio
        )
    return found


def written_limits(given: Mapping[Metric, Limit]) -> dict[str, str]:
    return {
        str(figure): f"{value!r} {'' if is_ratio else Units().symbol(figure.load.kind)}".strip()
        for figure, (value, is_ratio) in given.items()
    }


def _figure(given: str) -> Metric:
    words = set(re.split(r"[\s_-]+", given.strip().casefold()))
    load = choice(" ".join(words - {"peak", "rms"}), Load, tr("The figure"))
    return Metric(load, "peak" in words and load is not Load.MASS)


def _within(given: Any, kind: Kind, least: float, most: float, what: str, cure: str) -> float:
    value = parse(given, kind, {Kind.SHARE: "", Kind.LENGTH: "mm", Kind.ANGLE: "°"}[kind])
    if not least <= value <= most:
        raise BalancerError(tr("{} is {:g}. Give {}.", what, value, cure))
    return value
