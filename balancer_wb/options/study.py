"""The options of any study."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..common.materials import MassSetting
from . import parts, values
from .option import Options, option


@dataclass(frozen=True, kw_only=True)
class StudyOptions(Options):
    title = "Any study"

    study: object = option(
        None,
        values.text("LABEL", lambda given: given, object),
        "",
        "The study to use where a document has several. Balancing under a new label adds a study. "
        "In Python, the study's object will do too.",
        stored_as="",
    )
    units: str | None = option(
        None,
        values.choice("The unit system", {name: name for name in ("mm", "cm", "m", "in", "ft")}),
        "",
        "The unit system of the tables and the report, named by its length. By default, it is the "
        "one that FreeCAD is set to.",
        stored_as="",
    )
    density: float | None = option(
        None,
        values.density("The default density"),
        "Default material",
        "The density in kg/m³, or the material, of the parts that have none of their own. Without "
        "it, such parts are refused.",
        hint="for parts without one",
        stored_as="DefaultDensity",
    )
    materials: Mapping[str, MassSetting] = option(
        {},
        parts.MATERIALS,
        "",
        "Gives a part a material, a density or a weighed mass, such as lead, 2700 or 120g. It is "
        "stored on the part.",
        flag="--material",
        stored_as="",
    )
    reading: int | None = option(
        None,
        values.count("The number of the reading", 99, least=1),
        "",
        "Accepts this proposal, where Balancer asks how to read the model. The likeliest is 1. The "
        "study stores the facts of the proposal.",
        stored_as="",
    )
    ground: Sequence[str] = option(
        (),
        parts.labels("the ground"),
        "",
        "The parts that stand still. By default, Balancer proposes them.",
    )
