"""Nominal densities of common materials, in kg/m³. Alloys and grades differ by a few percent."""

from __future__ import annotations

from .errors import MaterialError
from .messages import tr

DENSITIES = {
    "steel": 7850.0,
    "stainless steel": 8000.0,
    "cast iron": 7200.0,
    "aluminium": 2700.0,
    "magnesium": 1770.0,
    "titanium": 4430.0,
    "zinc": 7140.0,
    "brass": 8500.0,
    "bronze": 8800.0,
    "copper": 8960.0,
    "lead": 11340.0,
    "tungsten alloy": 18000.0,
    "tungsten": 19250.0,
    "abs": 1050.0,
    "acetal": 1410.0,
    "acrylic": 1190.0,
    "nylon": 1140.0,
    "petg": 1270.0,
    "pla": 1240.0,
}
_SYNONYMS = {"aluminum": "aluminium", "pom": "acetal", "pmma": "acrylic"}


def material_name(text: str) -> str | None:
    """The table's name for what a user typed, if it has one.

    >>> material_name(" Stainless-Steel"), material_name("Aluminum"), material_name("cheese")
    ('stainless steel', 'aluminium', None)
    """
    name = " ".join(text.casefold().replace("-", " ").replace("_", " ").split())
    name = _SYNONYMS.get(name, name)
    return name if name in DENSITIES else None


def density_of(material: str) -> float:
    name = material_name(material)
    if name is None:
        raise MaterialError(
            tr(
                "The material '{}' is unknown. Give a density, or choose from: {}.",
                material,
                ", ".join(DENSITIES),
            )
        )
    return DENSITIES[name]
