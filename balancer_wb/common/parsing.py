"""Read the value of an option, as a number or as users type it."""

from __future__ import annotations

from collections.abc import Iterable
from enum import Enum
from typing import Any, TypeVar

from .errors import BalancerError, quoted, require_positive
from .materials import density_of
from .messages import tr
from .units import Kind, is_quantity, parse

DEFAULT_RPM = 600.0
_Choice = TypeVar("_Choice", bound=Enum)


def choice(given: Any, choices: Iterable[_Choice], what: str) -> _Choice:
    named = {each.value.casefold(): each for each in choices}
    if (word := str(given).strip().casefold()) not in named:
        raise BalancerError(tr("{} '{}' is unknown. Choose from {}.", what, given, quoted(named)))
    return named[word]


def positive(given: Any, kind: Kind, unit: str, what: str) -> float:
    value = parse(given, kind, unit)
    require_positive(value, what, unit)
    return value


def size(given: Any, unit: str, what: str) -> float:
    """Of something that is to be made, in mm. `unit` is that of a bare number."""
    value = positive(given, Kind.LENGTH, unit, what) * parse(f"1 {unit}", Kind.LENGTH, "mm")
    if not 0.01 <= value <= 1e6:
        raise BalancerError(tr("{} is {:g mm}, which cannot be made. Check its unit.", what, value))
    return value


def finite(given: Any, kind: Kind, unit: str, what: str) -> float:
    if not abs(value := parse(given, kind, unit)) < 1e100:
        raise BalancerError(tr("{} is {:g} {}. Give a finite number.", what, value, unit))
    return value


def density(given: float | str, what: str) -> float:
    """From a density or a material's name."""
    is_name = isinstance(given, str) and not is_quantity(given)
    return density_of(str(given)) if is_name else positive(given, Kind.DENSITY, "kg/m³", what)


def listed(given: Any) -> list[Any]:
    """
    >>> listed("0,9"), listed("0,5; 2 in"), listed("2 in"), listed(7)
    (['0', '9'], ['0,5', ' 2 in'], ['2 in'], [7])
    """
    if not isinstance(given, str):
        return list(given) if isinstance(given, Iterable) else [given]
    if ";" in given or "," in given:
        return list(filter(str.strip, given.split(";" if ";" in given else ",")))
    is_bare = not any(letter.isalpha() or letter in '/"' for letter in given)
    return given.split() if is_bare else [given]
