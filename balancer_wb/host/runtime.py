"""Make FreeCAD importable, also from the plain Python of a Linux distribution."""

from __future__ import annotations

import importlib.util
import sys
from pathlib import Path

_LIBRARIES = ("/usr/lib/freecad/lib", "/usr/lib64/freecad/lib64", "/usr/lib/freecad-python3/lib")


def load_freecad() -> None:
    if "FreeCAD" not in sys.modules and importlib.util.find_spec("FreeCAD") is None:
        sys.path += [folder for folder in _LIBRARIES if Path(folder).is_dir()]
    try:
        import FreeCAD
    except ImportError as error:
        raise ImportError(
            "This part of Balancer needs FreeCAD. Run the script with freecadcmd, in FreeCAD's "
            "Python console, or with the Python that FreeCAD was built for."
        ) from error

    # Imported this way, Debian's FreeCAD misses its own modules, and Part then exits silently.
    resources = Path(FreeCAD.getResourceDir())
    known = {Path(entry).resolve() for entry in sys.path}
    wanted = [resources / "Ext", resources / "Mod", *sorted(resources.glob("Mod/*"))]
    unknown = [path for path in wanted if path.is_dir() and path.resolve() not in known]
    sys.path += map(str, unknown)

    # FreeCAD restores a joint only if its module is in a folder that it knows, or is loaded.
    if any(path.name == "Assembly" for path in unknown) and importlib.util.find_spec("JointObject"):
        importlib.import_module("JointObject")
