"""The user's preferences in FreeCAD."""

from __future__ import annotations

import FreeCAD as App

from ..core.units import Units

_SCHEMAS = {1: "m", 2: "in", 3: "in", 4: "cm", 5: "in", 7: "ft", 9: "m"}  # the others use mm


def units_of(name: str | None = None) -> Units:
    """The named system, else the one that FreeCAD is set to."""
    return Units(name or _SCHEMAS.get(App.Units.getSchema(), "mm"))
