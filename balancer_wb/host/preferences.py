"""The user's preferences in FreeCAD. They choose the units shown, and never change a result."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import FreeCAD as App
import Part as OCC

from ..common.units import Units

_SCHEMAS = {1: "m", 2: "in", 3: "in", 4: "cm", 5: "in", 7: "ft", 9: "m"}  # the others use mm
_DXF = ("DiscretizeEllipses", "DxfVersionOut", "ExportPoints", "maxsegmentlength")
# What steers the reading and writing of files, by group. None stands for the whole group.
_OF_FILES = {
    "Document": ("DuplicateLabels",),
    "Mod/Draft": _DXF,
    "Mod/Import": None,
    "Mod/Import/hSTEP": None,
    "Mod/Part/General": ("ReadSurfaceCurveMode", "WriteSurfaceCurveMode"),
    "Mod/Part/STEP": ("Unit",),
}
_TYPES = {"Boolean": "Bool", "Integer": "Int", "Unsigned Long": "Unsigned"}


def units_of(name: str | None = None) -> Units:
    """The named system, else the one that FreeCAD is set to."""
    return Units(name or _SCHEMAS.get(App.Units.getSchema(), "mm"))


@contextmanager
def factory_settings() -> Iterator[None]:
    """Read and write files with FreeCAD's default preferences, and then restore the user's.

    With another unit than mm, FreeCAD 1.0 declares it in a STEP file, but writes millimetres.
    """
    with ExitStack() as restore:
        # The geometry kernel has its own copy of these, which FreeCAD sets when it starts.
        general = _group("Mod/Part/General")
        for name, value, default in (
            ("write.step.unit", OCC.exportUnits()["write.step.unit"], "MM"),
            ("read.surfacecurve.mode", general.GetInt("ReadSurfaceCurveMode", 0), 0),
            ("write.surfacecurve.mode", general.GetInt("WriteSurfaceCurveMode", 0), 0),
        ):
            if value != default:
                OCC.setStaticValue(name, default)
                restore.callback(OCC.setStaticValue, name, value)
        for path, names in _OF_FILES.items():
            group = _group(path)
            for kind, name, value in group.GetContents() or ():
                if names is None or name in names:
                    getattr(group, f"Rem{_TYPES.get(kind, kind)}")(name)
                    restore.callback(getattr(group, f"Set{_TYPES.get(kind, kind)}"), name, value)
        yield


def _group(path: str) -> Any:
    return App.ParamGet(f"User parameter:BaseApp/Preferences/{path}")
