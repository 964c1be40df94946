"""Put a result together from an analysis and the measured weights."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence

import numpy as np

from ..core.balance import force_balance
from ..core.loads import Loads, rms
from ..core.mass import MassProperties
from ..core.units import Units
from ..host.parts import Part
from ..host.plane import MM
from ..host.reading.model import Model
from ..host.weights.seating import CLEARANCE
from ..objects.analysis import Analysis
from ..objects.sizing import Weight
from ..words import tr
from .findings import Findings
from .result import JointResult, LinkResult, PartResult, Point, Result, WeightResult
from .scene import Scene
from .tables import coordinates


def survey(analysis: Analysis, weights: Sequence[Weight] | None, units: Units) -> Result:
    """Without weights, the result of an inspection."""
    model, matrix = analysis.model, analysis.matrix
    before = matrix.loads()
    after = None if weights is None else matrix.loads({w.link: w.body for w in weights})
    height = np.mean([model.plane.height(point) for point in model.joint_points])
    reference = analysis.settings.moment_point
    moment_point = _point(reference or model.plane.world(matrix.moment_point / MM, float(height)))
    assumptions = [*model.notes.assumptions, _plane_note(model)]
    warnings = [*model.notes.warnings, *matrix.motion.notes]
    if weights is not None and after is not None:
        assumptions += _load_notes(analysis, moment_point, units) + _weight_notes(weights)
        warnings = [text for w in weights for text in w.outcome.warnings] + warnings
        warnings += _outcome(analysis, weights, before, after)
    return Result(
        title=analysis.inventory.label,
        links=[_link(model, name) for name in model.links],
        joints=[
            JointResult(kind=joint.kind.value, links=list(joint.links), point_mm=_point(point))
            for joint, point in zip(model.linkage.joints, model.joint_points, strict=True)
        ],
        parts=[_part(model, p, name) for name, parts in model.links.items() for p in parts],
        counterweights=[_weight(weight) for weight in weights or ()],
        motion=matrix.motion,
        before=before,
        after=after,
        moment_point_mm=moment_point,
        normal=_point(model.plane.normal),
        assumptions=list(map(units.restated, assumptions)),
        warnings=list(map(units.restated, warnings)),
        units=units,
        _scene=Scene(analysis, weights or (), before, after or before),
        _findings=Findings(analysis.inventory, model, model.densities, model.linkage.joints),
    )


def _point(coordinates: Iterable[float]) -> Point:
    return tuple(round(float(value), 10) + 0.0 for value in coordinates)


def _written(point: Point) -> str:
    return "(" + ", ".join(f"{round(value, 4) + 0.0:g}" for value in point) + ")"


def _part(model: Model, part: Part, link: str) -> PartResult:
    density, body = model.densities[part], model.body(part)
    return PartResult(
        label=part.label,
        link=link,
        material=density.material,
        density_kg_m3=density.value,
        density_source=density.source,
        volume_mm3=part.volume.size,
        mass_kg=body.mass,
        centre_mm=_point(part.volume.centre),
        inertia_kg_m2=body.inertia,
    )


def _link(model: Model, name: str) -> LinkResult:
    parts = model.links[name]
    bodies = [model.body(part) for part in parts]
    body = sum(bodies, MassProperties())
    centres = [part.volume.centre for part in parts]
    return LinkResult(
        name=name,
        parts=[part.label for part in parts],
        ground=name == model.linkage.ground,
        mass_kg=body.mass,
        centre_mm=_point(np.average(centres, axis=0, weights=[each.mass for each in bodies])),
        inertia_kg_m2=body.inertia,
    )


def _weight(weight: Weight) -> WeightResult:
    design, outcome, body = weight.design, weight.outcome, weight.body
    return WeightResult(
        label=design.label,
        link=weight.link,
        mass_kg=body.mass,
        density_kg_m3=design.density,
        mass_radius_kg_m=abs(body.first_moment),
        angle_deg=math.degrees(cmath.phase(body.centre)) % 360,
        pivot_inertia_kg_m2=body.inertia_about(0),
        material=design.material,
        side=design.side.value.lower(),
        seat=outcome.seat.lower(),
        diameter_mm=outcome.diameter,
        thickness_mm=design.thickness,
        bore_diameter_mm=outcome.bore_diameter,
        has_cut_outs=outcome.has_cut_outs,
        hub_diameter_mm=outcome.hub_diameter,
    )


def _plane_note(model: Model) -> str:
    x, _, normal = (_written(_point(axis)) for axis in model.plane.axes)
    return tr(
        "The links move in planes normal to {}. That direction is the top. Seen from "
        "there, angles run counter-clockwise, the driver's from {}.",
        normal,
        x,
    )


def _load_notes(analysis: Analysis, moment_point: Point, units: Units) -> list[str]:
    motion, settings = analysis.matrix.motion, analysis.settings
    how = tr("swings") if motion.driver_range else tr("turns steadily counter-clockwise")
    about = tr("the given point") if settings.moment_point else tr("the mean of the ground pivots")
    return [
        tr(
            "The driver {} at {:g} rpm ({}). Loads grow with the square of the speed; the weights "
            "do not depend on it.",
            how,
            motion.rpm,
            tr("as given") if settings.rpm else tr("assumed, as no speed is given"),
        ),
        tr(
            "The shaking moment is about {}, ({}) {}, with the motor mounted on the frame.",
            about,
            coordinates(moment_point, units),
            units.length,
        ),
        tr(
            "Loads come from the inertia of rigid links alone: no gravity and no working load. "
            "They are those in the plane: the couple between links in different levels is not "
            "included."
        ),
    ]


def _weight_notes(weights: Sequence[Weight]) -> list[str]:
    notes = []
    for weight in weights:
        design = weight.design
        made = tr(
            "'{}' is {:g} mm thick, of {:g} kg/m³ ({}). It must be fixed to '{}'; fasteners and "
            "welds are not counted.",
            design.label,
            design.thickness,
            design.density,
            tr(design.material),
            weight.link,
        )
        clear = tr("In its level, it stays {:g} mm or more from other links.", CLEARANCE)
        notes.append(made if weight.outcome.warnings else f"{made} {clear}")
    return notes


def _outcome(
    analysis: Analysis, weights: Sequence[Weight], before: Loads, after: Loads
) -> list[str]:
    matrix = analysis.matrix
    bare, left = rms(before.shaking_force), rms(after.shaking_force)
    noise = 1e-7 * rms(matrix.typical_force)
    if bare <= noise and not weights:
        return [tr("The linkage is already force-balanced, and gets no weight.")]
    if left <= max(1e-6 * bare, noise):
        return []
    if not weights and analysis.weighted:
        return [tr("The linkage has no weights yet, so nothing is changed. Balance it first.")]
    lacking = force_balance(matrix, analysis.weighted, {w.link: w.body for w in weights})
    largest = max((abs(weight.body.first_moment) for weight in weights), default=0.0)
    if any(abs(moment) > 1e-6 * largest for moment in lacking.values()):
        why = tr("A weight is missing, or its solid falls short. Balance again.")
    elif analysis.settings.carriers:
        why = tr("Weights on the chosen links can do no more. Add one to another link.")
    else:
        why = tr(
            "Weights on the ground's pivots cannot cancel a sliding mass, and leave the least."
        )
    return [tr("{:.3g}% of the RMS shaking force is left. {}", 100 * left / bare, why)]
