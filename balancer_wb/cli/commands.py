"""The commands. All but a rotor's table run inside FreeCAD."""

from __future__ import annotations

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..common.errors import BalancerError, OpenQuestionError
from ..common.progress import listening
from ..report.formats import DEFAULT_FORMATS
from ..report.rotor import tables
from ..report.table import notes
from ..resources import is_model
from ..results.rotor.result import RotorResult
from .arguments import LIMITED, printable


def run(job: dict[str, Any], listener: Callable[[str], None]) -> tuple[int, str, str]:
    """The exit status, and the texts for standard output and standard error."""
    command, as_json = job.pop("command"), job.pop("json")
    try:
        with listening(listener):
            result = _result(command, _options(job))
    except BalancerError as error:
        return 2, "", printable(f"balancer: {error}\n")
    if as_json:
        remarks = notes(result.assumptions, result.warnings)
        return 0, json.dumps(result.to_json(), indent=1) + "\n", printable(remarks + "\n")
    where = f"\nThe report is {Path(job['out'], 'report.html')}\n" if "out" in job else ""
    return 0, printable(f"{_summary(result)}\n{where}"), ""


def _options(flags: dict[str, Any]) -> dict[str, Any]:
    """As the API takes them."""
    job = {name: value for name, value in flags.items() if value is not None}
    limits = [(name, job.pop(f"max_{name}")) for name in LIMITED if f"max_{name}" in job]
    job |= {"limits": limits + job.get("limits", [])} if limits else {}
    job |= {
        name: dict(job[name])
        for name in job.keys() & {"attach", "materials", "limits", "tolerances"}
    }
    for kind, flag in (("pin", "pivot"), ("slide", "slide")):
        for label, where in job.pop(flag, ()):
            job.setdefault("add_joints", []).append((kind, label, "", where))
    also = job.pop("also", ())
    return job | {"formats": (*DEFAULT_FORMATS, *also)} if also else job


def _result(command: str, options: dict[str, Any]) -> Any:
    if command == "rotor" and not is_model(options["model"]) and "table" not in options:
        from .. import table_api

        return table_api.rotor(options.pop("model"), **options)
    from .. import api

    if options.get("example") == "rotor":
        common = {
            "out",
            "example",
            "formats",
            "rpm",
            "units",
            "thickness",
            "weight_material",
            "weight_density",
        }
        if others := sorted(options.keys() - common):
            raise BalancerError(
                f"The rotor's demo does not take {', '.join(others)}. Give its balanced.FCStd to "
                f"'balancer rotor'."
            )
    try:
        return getattr(api, command)(**options)
    except OpenQuestionError:
        if command != "inspect":
            raise
        return api.read(**options)  # as far as it is read, with the question


def _summary(result: Any) -> str:
    if isinstance(result, RotorResult):
        return tables.summary(result)
    from ..report.linkage import text

    return text.summary(result)
