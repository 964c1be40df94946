"""Run a command in FreeCAD, and pass on its answer without FreeCAD's own chatter."""

from __future__ import annotations

import glob
import io
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ..resources import is_model
from .arguments import parse, printable
from .install import install

_COMMANDS = ("freecadcmd", "FreeCADCmd", "freecad.cmd")
# The matrices are small, so further threads and their heaps would only take memory.
_THRIFTY = {"OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "1"}
_USUAL_PLACES = (
    "$PROGRAMFILES/FreeCAD*",
    "$LOCALAPPDATA/Programs/FreeCAD*",
    "/Applications/FreeCAD*.app",
    "~/Applications/FreeCAD*.app",
)


def main(argv: Sequence[str] | None = None) -> int:
    job = parse(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # labels come in any script
    try:
        status, out, err = _answer(job)
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        cure = "Check BALANCER_FREECAD, and the free space of the folder for temporary files."
        status, out, err = 2, "", f"balancer: FreeCAD cannot be run: {error}. {cure}\n"
    sys.stdout.write(out)
    sys.stderr.write(err)
    return status


def _answer(job: dict[str, Any]) -> tuple[int, str, str]:
    if job["command"] == "install" and job["to"]:
        return install(Path(job["to"]))
    freecad = find_freecad()
    is_table = job["command"] == "rotor" and not (is_model(job["model"]) or job["table"])
    if is_table and find_spec("numpy") and (find_spec("matplotlib") or not freecad):
        from .commands import run

        return run(job, lambda task: None)
    if freecad is None:
        setting = os.environ.get("BALANCER_FREECAD")
        cause = (
            f"BALANCER_FREECAD names '{setting}', which is no program."
            if setting
            else "FreeCAD was not found."
        )
        cure = (
            "Install FreeCAD (from freecad.org; on Debian: apt-get install freecad), or set "
            "BALANCER_FREECAD to the path of its freecadcmd. Tables of rotors need only numpy."
        )
        return 2, "", f"balancer: {cause} {cure}\n"
    status, out, err = _run(freecad, job)
    return (
        install(Path(out, "Mod"))
        if job["command"] == "install" and not status
        else (status, out, err)
    )


def find_freecad() -> str | None:
    """The setting may also name FreeCAD's folder, or the program that opens its window."""
    if setting := os.environ.get("BALANCER_FREECAD"):
        path = Path(shutil.which(setting) or setting)
        is_window = path.stem.casefold() == "freecad" and path.suffix != ".cmd" and path.is_file()
        return (
            _within(path.parent if is_window else path)
            if is_window or path.is_dir()
            else shutil.which(setting)
        )
    patterns = (os.path.expanduser(os.path.expandvars(place)) for place in _USUAL_PLACES)
    folders = sorted(
        (Path(found) for pattern in patterns for found in glob.glob(pattern)),
        key=lambda folder: [int(number) for number in re.findall(r"\d+", folder.name)],
        reverse=True,
    )
    return next(filter(None, [*map(shutil.which, _COMMANDS), *map(_within, folders)]), None)


def _within(folder: Path) -> str | None:
    files = (
        path
        for inner in ("", "bin", "Contents/Resources/bin")
        for path in (folder / inner).glob("*")
    )
    return next(
        (str(p) for p in files if p.name.casefold() in ("freecadcmd", "freecadcmd.exe")), None
    )


def _run(freecad: str, job: dict[str, object]) -> tuple[int, str, str]:
    with tempfile.TemporaryDirectory(prefix="balancer-") as scratch:
        folder = Path(scratch)
        (folder / "job.json").write_text(json.dumps(job))
        # FreeCAD puts a script's folder on its path, so the script runs from a folder of its own.
        script = shutil.copy(Path(__file__).with_name("bootstrap.py"), folder / "balancer_job.py")
        package = Path(__file__).resolve().parents[1]
        process = subprocess.run(
            [freecad, str(script)],
            env=_THRIFTY | dict(os.environ) | {"BALANCER_PACKAGE": str(package), "PYTHONUTF8": "1"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            restore_signals=False,  # so that a file that grows too large is an error, and no crash
        )
        if (folder / "answer.json").exists():
            status, out, err = json.loads((folder / "answer.json").read_text())
            return status, out, err
        noted = folder / "task.json"
        task = json.loads(noted.read_text() or '""') if noted.exists() else "Starting"
    task = printable(task)
    if task.startswith("Opening"):
        cure = "It is damaged, or was saved by a newer FreeCAD. Open it in the one that made it."
        return 2, "", f"balancer: {task} made FreeCAD crash. {cure}\n"
    log = process.stdout.decode(errors="replace")[-3000:]
    return 1, "", f"{log}\nbalancer: {task} made FreeCAD stop with status {process.returncode}.\n"
