"""Find FreeCAD's command-line program, in each way that FreeCAD is packaged."""

from __future__ import annotations

import glob
import os
import re
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

FLATPAK = "org.freecad.FreeCAD"
_COMMANDS = ("freecadcmd", "FreeCADCmd", "freecad.cmd")
_FOLDERS = (
    "$PROGRAMFILES/FreeCAD*",
    "$LOCALAPPDATA/Programs/FreeCAD*",
    "/Applications/FreeCAD*.app",
    "~/Applications/FreeCAD*.app",
)
_APPIMAGE_FOLDERS = ("~/Applications", "~/AppImages", "~/.local/bin", "~/Downloads", "~", "/opt")
_FLATPAK_FOLDERS = ("~/.local/share/flatpak/app", "/var/lib/flatpak/app")


def find_freecad() -> str | None:
    """A program, or the name of the Flatpak. The setting BALANCER_FREECAD comes first."""
    if setting := os.environ.get("BALANCER_FREECAD"):
        return _named(setting)
    return next(filter(None, _installed()), None)


def is_appimage(program: str) -> bool:
    """By its name, or by the mark that each has after the start of its header."""
    path = Path(program).resolve()
    if not (path.is_file() and os.access(path, os.R_OK)):
        return False
    with path.open("rb") as file:
        return path.suffix.casefold() == ".appimage" or file.read(10)[8:] == b"AI"


def is_snap(program: str) -> bool:
    return os.name == "posix" and Path(program).name == "freecad.cmd"


def _named(setting: str) -> str | None:
    """It may also name FreeCAD's folder, or the program that opens its window."""
    path = Path(shutil.which(setting) or setting)
    if path.name == FLATPAK or setting.casefold() == "flatpak":
        return FLATPAK if shutil.which("flatpak") else None
    is_window = path.stem.casefold() == "freecad" and not is_snap(str(path)) and path.is_file()
    if is_window and not is_appimage(str(path)):
        return _within(path.parent)
    return _within(path) if path.is_dir() else shutil.which(setting)


def _installed() -> Iterator[str | None]:
    yield from map(shutil.which, _COMMANDS)
    yield shutil.which("/snap/bin/freecad.cmd")
    patterns = (os.path.expanduser(os.path.expandvars(place)) for place in _FOLDERS)
    yield from map(_within, _newest_first([Path(p) for each in patterns for p in glob.glob(each)]))
    windows = filter(None, map(shutil.which, ("freecad", "FreeCAD")))
    yield from filter(is_appimage, windows)
    folders = [*map(os.path.expanduser, _APPIMAGE_FOLDERS), *filter(None, os.get_exec_path())]
    files = [Path(p) for each in folders for p in glob.glob(f"{glob.escape(each)}/[Ff]ree[Cc]*")]
    images = [p for p in files if re.fullmatch(r"freecad.*\.appimage", p.name.casefold())]
    yield from (shutil.which(image) for image in map(str, _newest_first(images)))
    yield FLATPAK if _has_flatpak() else None


def _newest_first(paths: list[Path]) -> list[Path]:
    return sorted(paths, key=lambda p: list(map(int, re.findall(r"\d+", p.name))), reverse=True)


def _has_flatpak() -> bool:
    if not shutil.which("flatpak"):
        return False
    if any(Path(os.path.expanduser(folder), FLATPAK).is_dir() for folder in _FLATPAK_FOLDERS):
        return True
    return not subprocess.run(["flatpak", "info", FLATPAK], capture_output=True).returncode


def _within(folder: Path) -> str | None:
    files = (
        path
        for inner in ("", "bin", "Contents/Resources/bin", "../Resources/bin")
        for path in (folder / inner).glob("*")
    )
    names = ("freecadcmd", "freecadcmd.exe", "freecad.cmd")
    return next((os.path.normpath(p) for p in files if p.name.casefold() in names), None)
