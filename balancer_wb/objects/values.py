"""Read the value of each option, as a number or as users type it."""

from __future__ import annotations

import math
from enum import Enum
from typing import Any, TypeVar

from ..core.errors import BalancerError, quoted, require_positive
from ..core.profile import Form
from ..core.units import Kind, parse
from ..host.densities import Setting, default_density
from ..host.reading.facts import direction, vector
from ..host.weights.design import Side
from ..words import tr

_Choice = TypeVar("_Choice", bound=Enum)

density = default_density


def speed(given: Any) -> float:
    return positive(given, Kind.SPEED, "rpm", tr("The speed"))


def acceleration(given: Any) -> float:
    return _finite(given, Kind.SPEEDING, "rad/s²", tr("The driver's acceleration"))


def gravity(given: Any) -> tuple[float, ...] | None:
    is_none = isinstance(given, str) and given.strip().casefold() in ("", "none")
    return None if is_none else tuple(direction(given, tr("Gravity")).tolist())


def mass(given: Any) -> float:
    return positive(given, Kind.MASS, "kg", tr("A point mass"))


def force(given: Any) -> tuple[float, ...]:
    return tuple(vector(given, Kind.FORCE, "N", tr("A force")).tolist())


def torque(given: Any) -> float:
    return _finite(given, Kind.MOMENT, "N m", tr("A torque"))


def moment_point(given: Any) -> tuple[float, ...]:
    return tuple(vector(given, Kind.LENGTH, "mm", tr("The moment's reference")).tolist())


def clearance(given: Any) -> float:
    return positive(given, Kind.LENGTH, "mm", tr("The clearance"))


def thickness(given: Any) -> float:
    return positive(given, Kind.LENGTH, "mm", tr("The thickness of the weights"))


def material(given: Any) -> Setting:
    if Setting.read(given).name != "BalancerMaterial":
        positive(given, Kind.DENSITY, "kg/m³", tr("The density of the weights"))
    return Setting.read(given)


def side(given: Any) -> Side:
    return choice(given, Side, tr("The side"))


def form(given: Any) -> Form:
    return choice(given, Form, tr("The shape"))


def arm_radius(given: Any) -> float:
    return positive(given, Kind.LENGTH, "mm", tr("The arm's radius"))


def weight_mass(given: Any) -> float:
    return positive(given, Kind.MASS, "kg", tr("The mass of a weight"))


def opening(given: Any) -> float:
    return positive(given, Kind.ANGLE, "°", tr("The opening of a weight"))


def bolt_count(given: Any) -> int:
    if not str(given).strip().isdecimal():
        raise BalancerError(tr("There cannot be '{}' bolt holes. Give a whole number.", given))
    return int(given)


def bolt_size(given: Any) -> float:
    """0 leaves it to be chosen."""
    return parse(given, Kind.LENGTH, "mm") and positive(
        given, Kind.LENGTH, "mm", tr("A size of the bolt holes")
    )


def choice(given: Any, choices: type[_Choice], what: str) -> _Choice:
    named = {each.value.casefold(): each for each in choices}
    if (word := str(given).strip().casefold()) not in named:
        raise BalancerError(tr("{} '{}' is unknown. Choose from {}.", what, given, quoted(named)))
    return named[word]


def positive(given: Any, kind: Kind, unit: str, what: str) -> float:
    value = parse(given, kind, unit)
    require_positive(value, what, unit)
    return value


def _finite(given: Any, kind: Kind, unit: str, what: str) -> float:
    if not math.isfinite(value := parse(given, kind, unit)):
        raise BalancerError(tr("{} is {:g} {}. Give a finite number.", what, value, unit))
    return value
