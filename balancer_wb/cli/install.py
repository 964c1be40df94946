"""Copy the workbench into FreeCAD's Mod folder, whole or not at all."""

from __future__ import annotations

import os
import shutil
from pathlib import Path

from ..common.scratch import scratch_in
from ..resources import PACKAGE, ROOT

_ADD_ON = ("Init.py", "InitGui.py", "package.xml", "LICENSE", "icons", "translations")


def install(mod: Path) -> tuple[int, str, str]:
    """The exit status, and the texts for standard output and standard error."""
    mod = Path(os.path.expanduser(mod))
    target = mod if (mod.parent.name, mod.name) == ("Mod", "Balancer") else mod / "Balancer"
    mod = target.parent
    if target.exists() and PACKAGE.is_relative_to(target.resolve()):
        return 0, f"The workbench is in {target} already.\n", ""
    if os.path.lexists(target) and not _is_our_copy(target):
        cure = "Move it away, or update it in the way that it was installed."
        return 2, "", f"balancer: '{target}' holds more than a plain copy of Balancer. {cure}\n"
    try:
        mod.mkdir(parents=True, exist_ok=True)
        # FreeCAD loads every folder in Mod, but none that lies one level further down.
        with scratch_in(mod) as scratch:
            new, skipped = Path(scratch, "new"), shutil.ignore_patterns("__pycache__", "add_on")
            shutil.copytree(PACKAGE, new / PACKAGE.name, ignore=skipped)
            for source in (ROOT / name for name in _ADD_ON if (ROOT / name).exists()):
                (shutil.copytree if source.is_dir() else shutil.copy)(source, new / source.name)
            if target.exists():
                target.rename(Path(scratch, "old"))
            new.rename(target)
    except OSError as error:
        cure = "Check its rights and its free space, or name another (--to)."
        return (
            2,
            "",
            f"balancer: The folder '{mod}' cannot be written: {error.strerror or error}. {cure}\n",
        )
    return 0, f"The workbench is in {target}. Restart FreeCAD, and choose Balancer.\n", ""


def _is_our_copy(folder: Path) -> bool:
    """A checkout or a link may hold the user's own work."""
    if folder.is_symlink() or not (folder / PACKAGE.name).is_dir():
        return False
    return {path.name for path in folder.iterdir()} <= {*_ADD_ON, PACKAGE.name, "__pycache__"}
