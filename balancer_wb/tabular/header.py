"""What the cells of a header mean: a column's name in any usual spelling, and its unit."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..core.units import Kind, size_of

_NAMES = {
    "name": "name, label, part, item, id, no, nr, number, run, bearing, note, notes, comment, "
    "remark, description",
    "mass": "mass, m, weight, w, trial mass, trial weight, blade mass, blade weight",
    "radius": "radius, r, trial radius, blade radius",
    "eccentricity": "eccentricity, e",
    "unbalance": "unbalance, imbalance, mass radius, mr, m r, u, trial unbalance",
    "angle": "angle, theta, θ, phi, φ, angular position, trial angle",
    "position": "position, pos, z, l, axial position, distance, axial distance, location",
    "plane": "plane, trial plane",
    "force": "force, f, bearing force",
    "on-rotor": "force on rotor, force on the rotor",
    "on-bearings": "force on bearing, force on bearings, force on the bearing, "
    "force on the bearings",
    "amplitude": "amplitude, amp, vibration, reading",
    "phase": "phase, phase angle",
    "blades": "blades, blade count, number of blades",
    "tolerance": "tolerance, mass tolerance",
}
_MEANINGS = {word: meaning for meaning, words in _NAMES.items() for word in words.split(", ")}


class Heading(NamedTuple):
    meaning: str  # empty where it is unknown
    unit: str
    sensor: str  # of an amplitude or a phase
    text: str


def heading(text: str) -> Heading:
    """
    >>> heading("Phase 2 (deg)")[:3], heading("MASS_KG")[:2]
    (('phase', 'deg', '2'), ('mass', 'KG'))
    """
    bracketed = re.fullmatch(r"(.*?)[\[({](.*)[\])}]\W*", text[:80])
    name, unit = bracketed.groups() if bracketed else (text[:80], "")
    words = re.findall(r'[^\W\d_]+|\d+|[°%"]', re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", name))
    for count in range(len(words), 0, -1):
        meaning, rest = _MEANINGS.get(" ".join(words[:count]).casefold(), ""), words[count:]
        if meaning in ("amplitude", "phase"):
            tail = rest.pop() if rest[-1:] and is_unit(rest[-1]) else ""
            return Heading(meaning, unit.strip() or tail, " ".join(rest), text)
        tail = " ".join(rest[1:] if len(rest) > 1 and rest[0].casefold() == "in" else rest)
        if meaning and (not tail or (not unit and is_unit(tail))):
            unit = unit.strip() or tail
            is_position = meaning == "plane" and size_of(unit, Kind.LENGTH)
            return Heading("position" if is_position else meaning, unit, "", text)
    return Heading("", "", "", text)


def is_unit(text: str) -> bool:
    return bool(unit := text.strip("[](){} ")) and any(size_of(unit, kind) for kind in Kind)
