"""The commands, as they run inside FreeCAD."""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import Any

from .. import api
from ..core.errors import OpenQuestionError
from ..progress import listening
from ..report import files, text
from .arguments import LIMITED


def run(job: dict[str, Any], task_file: Path) -> tuple[int, str, str]:
    """The exit status, and the texts for standard output and standard error.

    `task_file` always holds the task at hand, in case FreeCAD crashes on it.
    """

    def note(task: str) -> None:
        task_file.write_text(json.dumps(_printable(task)))

    command, as_json = job.pop("command"), job.pop("json")
    if "limits" in job:
        limits = [(name, job.pop(f"max_{name}")) for name in LIMITED] + (job["limits"] or [])
        job["limits"] = [(name, most) for name, most in limits if most is not None] or None
    for pairs in job.keys() & {"attach", "materials", "limits", "tolerances"}:
        job[pairs] = job[pairs] and dict(job[pairs])
    joints = [*(job["add_joints"] or ())]
    for kind, flag in (("pin", "pivot"), ("slide", "slide")):
        joints += [(kind, label, "", where) for label, where in job.pop(flag) or ()]
    job["add_joints"] = joints or None
    if "also" in job:
        job["formats"] = (*files.USUAL, *(job.pop("also") or ()))
    try:
        with listening(note):
            result = _inspect(job) if command == "inspect" else getattr(api, command)(**job)
    except api.BalancerError as error:
        return 2, "", _printable(f"balancer: {error}\n")
    if as_json:
        return (
            0,
            json.dumps(result.to_json(), indent=1) + "\n",
            _printable(text.notes(result) + "\n"),
        )
    where = f"\nThe report is {Path(job['out'], 'report.html')}\n" if "out" in job else ""
    return 0, _printable(f"{text.summary(result)}\n{where}"), ""


def _inspect(job: dict[str, Any]) -> api.Reading:
    """A model that lacks only a fact is shown as far as it is read, with the question."""
    try:
        return api.inspect(**job)
    except OpenQuestionError:
        return api.read(**job)


def _printable(message: str) -> str:
    """A label must not steer the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "?", message)
