"""All that the user has settled about a rotor, and how each option is read."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from typing import Any

from ..common import parsing
from ..common.errors import BalancerError, quoted, require_speed
from ..common.messages import tr
from ..common.units import Kind, parse, size_of
from ..planning.rotor.case import Case, Source
from ..tabular.numerals import both_readings

BOLT_HOLES = "holes"
_MOST_POSITIONS = 360


class RotorWeightShape(Enum):
    AUTOMATIC = "automatic"
    DISC = "disc"  # tangent, on a shaft
    ARM = "arm"
    SLUG = "slug"  # a plain cylinder on a face


class HoleDirection(Enum):
    AUTOMATIC = "automatic"
    AXIAL = "axial"
    RADIAL = "radial"


class Forces(Enum):
    UNKNOWN = "unknown"
    ON_BEARINGS = "on-bearings"
    ON_ROTOR = "on-rotor"


class TrialWeights(Enum):
    UNKNOWN = "unknown"
    REMOVED = "removed"
    LEFT_ON = "left-on"


class Phases(Enum):
    """How the phase of a reading is counted, against the angle of a weight."""

    SAME = "same"
    OPPOSITE = "opposite"


class Sense(Enum):
    """Of a table's angles, on the model."""

    COUNTER_CLOCKWISE = "ccw"
    CLOCKWISE = "cw"


@dataclass(frozen=True)
class RotorSettings:
    """In mm, kg and degrees. What is empty or 0 is proposed. Parts are named by their keys."""

    axis: str = ""
    parts: Sequence[str] = ()
    ground: Sequence[str] = ()
    ignore: Sequence[str] = ()
    density: float = 0.0
    rpm: float = 0.0
    service_rpm: float = 0.0
    planes: Sequence[float] = ()
    static: bool = False
    bearings: Sequence[float] = ()
    radius: Sequence[float] = ()  # for all planes, or for each
    weight_mass: Sequence[float] = ()
    positions: str = ""
    shape: RotorWeightShape = RotorWeightShape.AUTOMATIC
    thickness: float = 0.0
    weight_density: float = 0.0
    remove: bool = False
    holes: HoleDirection = HoleDirection.AUTOMATIC
    hole_depth: float = 0.0
    hole_diameter: float = 0.0
    drill_point: float = 0.0
    grade: float = 0.0
    rotor_mass: float = 0.0
    rotor_centre: Sequence[float] = ()
    table_units: Sequence[str] = ()
    forces: Forces = Forces.UNKNOWN
    trial_weights: TrialWeights = TrialWeights.UNKNOWN
    phases: Phases = Phases.SAME
    sense: Sense = Sense.COUNTER_CLOCKWISE
    zero: float = 0.0
    on_model: bool = True

    def updated(
        self, options: Mapping[str, Any], length: str = "mm", mass: str = "kg", along: str = "mm"
    ) -> RotorSettings:
        """None keeps a value, and "" clears it. The units are for bare sizes and positions."""
        readers = _readers(length, mass, along)
        given = {name: value for name, value in options.items() if value is not None}
        if "weight_material" in given:
            if "weight_density" in given:
                raise BalancerError(tr("The weights have both a material and a density. Give one."))
            given["weight_density"] = given.pop("weight_material")
        if unknown := given.keys() - readers.keys():
            raise TypeError(f"There is no option {', '.join(sorted(unknown))} for a rotor.")
        changes = {
            name: getattr(RotorSettings, name)
            if isinstance(value, str) and not value.strip()
            else readers[name](value)
            for name, value in given.items()
        }
        implied: dict[str, Any] = {}
        if (
            changes.get("hole_depth")
            or changes.get("hole_diameter")
            or changes.get("holes", HoleDirection.AUTOMATIC) is not HoleDirection.AUTOMATIC
        ):
            implied["remove"] = True
        for name, other in (("radius", "weight_mass"), ("weight_mass", "radius")):
            implied |= {other: ()} if changes.get(name) else {}
        found = replace(self, **implied | changes)
        if found.radius and found.weight_mass:
            raise BalancerError(
                tr("A correction can have a given radius or a given mass, not both. Drop one.")
            )
        return found

    def each(self, sizes: Sequence[float], count: int) -> list[float]:
        """Radii or masses, one for each of so many planes."""
        if len(sizes) not in (0, 1, count):
            raise BalancerError(
                tr(
                    "There are {} radii or masses for {} planes. Give one, or one for each "
                    "plane. Write a decimal comma as a point.",
                    len(sizes),
                    count,
                )
            )
        return list(sizes) if len(sizes) > 1 else [max(sizes, default=0.0)] * count


def unused(
    options: Mapping[str, Any], settings: RotorSettings, case: Case, has_solids: bool
) -> list[str]:
    """A warning of the options that are given, but mean nothing here."""
    source = case.source
    is_measured = source in (Source.FORCES, Source.RUNS)
    idle = {
        "thickness shape weight_material weight_density": settings.remove,
        "holes hole_depth hole_diameter": not settings.remove,
        "drill_point": not (settings.remove and has_solids),
        "axis parts ground ignore materials shape": not has_solids,
        "density": not (has_solids or settings.remove),
        "sense": not (has_solids or case.hour) or source is Source.SOLIDS,
        "zero": not has_solids or source is Source.SOLIDS,
        "table_units": source is Source.SOLIDS,
        "forces": source is not Source.FORCES,
        "trial_weights": source is not Source.RUNS,
        "phases": not is_measured,
        "static": bool(settings.planes) or source is Source.RUNS,
    }
    names = [
        name
        for names, is_idle in idle.items()
        if is_idle
        for name in names.split()
        if options.get(name)
    ]
    return (
        [tr("These options do not apply here, and are not used: {}.", quoted(dict.fromkeys(names)))]
        if names
        else []
    )


def fixed_angles(given: str) -> list[float]:
    """From a count, a count with the first angle, or a list.

    >>> fixed_angles("3"), fixed_angles("3@10"), fixed_angles("0; 100; 222,5")
    ([0.0, 120.0, 240.0], [10.0, 130.0, 250.0], [0.0, 100.0, 222.5])
    """
    what = tr("A fixed position")
    if even := re.fullmatch(r"\s*(\d{1,9})\s*(?:@(.+))?", given):
        count, first = int(even[1]), parsing.finite(even[2] or 0, Kind.ANGLE, "°", what)
        angles = [first + 360 * n / count for n in range(min(count, _MOST_POSITIONS + 1))]
    else:
        angles = [parsing.finite(each, Kind.ANGLE, "°", what) for each in parsing.listed(given)]
    if not 2 <= len(angles) <= _MOST_POSITIONS:
        raise BalancerError(
            tr(
                "The positions '{}' cannot be used. Give 2 to {}: such as 6, 6@15, 0,90,200 or "
                "holes.",
                given,
                _MOST_POSITIONS,
            )
        )
    return angles


def _readers(length: str, mass: str, along: str) -> dict[str, Callable[[Any], Any]]:
    def size(what: str) -> Callable[[Any], float]:
        return lambda given: parsing.size(given, length, what)

    def weight(what: str, unit: str) -> Callable[[Any], float]:
        return lambda given: (
            parsing.positive(given, Kind.MASS, unit, what) * parse(f"1 {unit}", Kind.MASS, "kg")
        )

    def position(given: Any) -> float:
        return parsing.finite(given, Kind.LENGTH, along, tr("A position")) * parse(
            f"1 {along}", Kind.LENGTH, "mm"
        )

    def several(read: Callable[[Any], Any]) -> Callable[[Any], tuple[Any, ...]]:
        return lambda given: tuple(map(read, parsing.listed(given)))

    def word(choices: type[Enum], what: str) -> Callable[[Any], Enum]:
        return lambda given: parsing.choice(re.sub(r"[ _]", "-", str(given).strip()), choices, what)

    return {
        "axis": str,
        **dict.fromkeys(("parts", "ground", "ignore"), tuple),
        **dict.fromkeys(("static", "remove", "on_model"), bool),
        **dict.fromkeys(("planes", "bearings"), several(position)),
        **dict.fromkeys(("rpm", "service_rpm"), _speed),
        "density": lambda given: parsing.density(given, tr("The default density")),
        "weight_density": lambda given: parsing.density(given, tr("The density of the weights")),
        "radius": several(size(tr("The radius"))),
        "weight_mass": several(weight(tr("The mass of a weight"), mass)),
        "positions": _positions,
        "shape": word(RotorWeightShape, tr("The shape")),
        "thickness": size(tr("The thickness of the weights")),
        "holes": word(HoleDirection, tr("The kind of hole")),
        "hole_depth": size(tr("The depth of the holes")),
        "hole_diameter": size(tr("The diameter of the holes")),
        "drill_point": _drill_point,
        "grade": lambda given: parsing.positive(
            str(given).strip().lstrip("Gg"), Kind.SHARE, "", tr("The grade")
        ),
        # A table in grams or ounces is of a far heavier rotor.
        "rotor_mass": weight(
            tr("The rotor's mass"), {"mg": "kg", "g": "kg", "oz": "lb"}.get(mass, mass)
        ),
        "rotor_centre": lambda given: (position(given),),
        "table_units": lambda given: tuple(
            re.findall(r"[^\s,;]+", given) if isinstance(given, str) else given
        ),
        "forces": word(Forces, tr("The direction of the forces")),
        "trial_weights": word(TrialWeights, tr("The handling of trial weights")),
        "phases": word(Phases, tr("The sense of the phases")),
        "sense": word(Sense, tr("The sense of the angles")),
        "zero": lambda given: parsing.finite(given, Kind.ANGLE, "°", tr("The table's zero")),
    }


def _speed(given: Any) -> float:
    number = (
        re.match(r"\s*([1-9]\d?\.\d{3})(?![\de])(.*)", given) if isinstance(given, str) else None
    )
    if number and size_of(number[2].strip() or "rpm", Kind.SPEED) == 1:  # few rotors are so slow
        raise BalancerError(
            tr("'{}' is ambiguous. Write {} or {}.", given, *both_readings(number[1]))
        )
    rpm = parsing.positive(given, Kind.SPEED, "rpm", tr("The speed"))
    require_speed(rpm)
    return rpm


def _positions(given: Any) -> str:
    text = "; ".join(map(str, given)) if isinstance(given, list | tuple) else str(given).strip()
    if text.casefold() != BOLT_HOLES:
        fixed_angles(text)
    return text.casefold()


def _drill_point(given: Any) -> float:
    if not 60 <= (angle := parse(given, Kind.ANGLE, "°")) <= 180:
        raise BalancerError(
            tr("A drill's point cannot have {:g}°. Give 60° to 180°, which is flat.", angle)
        )
    return angle
