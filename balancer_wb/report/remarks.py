"""What a result says in words: what was assumed, and why a load is left."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..core.balance import balancing_links, force_balance
from ..core.errors import quoted
from ..core.linkage import JointKind
from ..core.loads import Loads, peak, rms
from ..core.sliders import throw_of
from ..core.units import Kind, Units
from ..host.plane import written
from ..host.reading.model import Model
from ..objects.analysis import Analysis
from ..objects.weight import Weight, bodies_of
from ..words import tr
from .result import Point
from .tables import coordinates


def on_plane(model: Model) -> str:
    x, _, normal = map(written, model.plane.axes)
    return tr(
        "The links move in planes normal to {}. That direction is the top. Seen from "
        "there, angles run counter-clockwise, the driver's from {}.",
        normal,
        x,
    )


def on_motion(analysis: Analysis, moment_point: Point, units: Units) -> list[str]:
    motion, settings = analysis.matrix.motion, analysis.settings
    how = tr("swings") if motion.driver_range else tr("turns steadily counter-clockwise")
    if motion.speeding:
        how = tr(
            "gains {:g} rad/s², and is taken to pass each pose counter-clockwise", motion.speeding
        )
    about = tr("the given point") if settings.moment_point else tr("the mean of the ground pivots")
    return [
        tr(
            "The driver {} at {:g} rpm ({}). Inertia loads grow with the square of the speed; "
            "weights that balance completely do so at any speed.",
            how,
            motion.rpm,
            tr("as given") if settings.rpm else tr("assumed, as no speed is given"),
        ),
        tr(
            "The shaking moment is about {}, ({}) {}, with the motor mounted on the frame. The "
            "rocking couple, about axes in the plane through that point, comes of masses in "
            "different levels; the bearing forces do not include it.",
            about,
            coordinates(moment_point, units),
            units.length,
        ),
    ]


def on_weights(weights: Sequence[Weight]) -> list[str]:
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
        notes.append(" ".join([made, *weight.outcome.notes]))
    return notes


def on_what_is_left(
    analysis: Analysis, weights: Sequence[Weight], before: Loads, after: Loads
) -> list[str]:
    bare, left = rms(before.shaking_force), rms(after.shaking_force)
    noise = 1e-7 * rms(analysis.matrix.typical_force)
    if bare <= noise and not weights:
        return [tr("The linkage is already force-balanced, and gets no weight.")]
    if left <= max(1e-6 * bare, noise):
        return []
    if not weights and _is_lacking(analysis, weights):
        return [tr("The linkage has no weights yet, so nothing is changed. Balance it first.")]
    share = tr("{:.3g}% of the RMS shaking force is left.", 100 * left / max(bare, noise))
    return [f"{share} {_cause(analysis, weights, after)}"]


def _is_lacking(analysis: Analysis, weights: Sequence[Weight]) -> bool:
    added, factor = bodies_of(weights), analysis.settings.factor
    lacking = list(force_balance(analysis.matrix, analysis.weighted, added).values())
    if isinstance(factor, float) and (throw := throw_of(analysis.model.linkage, added)):
        lacking = [throw.moment_for(factor)]
    bodies = [*added.values(), *(link.body for link in analysis.model.linkage.links)]
    return any(abs(m) > 1e-6 * max(abs(b.first_moment) for b in bodies) for m in lacking)


def _cause(analysis: Analysis, weights: Sequence[Weight], after: Loads) -> str:
    matrix, linkage = analysis.matrix, analysis.model.linkage
    if _is_lacking(analysis, weights):
        return tr("A weight is missing, or its solid falls short. Balance again.")
    throw = throw_of(linkage, bodies_of(weights))
    if throw and analysis.weighted == (linkage.driver,):
        slide = next(joint for joint in linkage.joints if joint.kind is JointKind.SLIDE)
        force = after.shaking_force * abs(slide.direction) / slide.direction
        return tr(
            "The crank offsets all that turns and {:.3g}% of the sliding mass: that is its balance "
            "factor ({}). The peaks left are {} along the slide and {} across it. Set the factor, "
            "or ask for complete balance with a weight on the rod (--balance-factor).",
            100 * round(throw.factor, 9) + 0.0,
            tr("for the least RMS force") if analysis.settings.factor is None else tr("as given"),
            *(Units().text(round(peak(part), 9), Kind.FORCE) for part in (force.real, force.imag)),
        )
    needed = list(dict.fromkeys([*analysis.weighted, *balancing_links(matrix, complete=True)]))
    whirls = matrix.shaking_force[[linkage.index(name) for name in needed], 1].T
    force = matrix.loads().shaking_force
    if rms(force + whirls @ np.array(list(force_balance(matrix, needed).values()))) > 1e-6 * rms(
        force
    ):
        return tr(
            "No weights can cancel it all: a link is held only through slides or slots, so its "
            "travel is no turn of any link. These weights leave the least that they can."
        )
    enough = balancing_links(matrix, complete=True, first=analysis.weighted)
    return tr(
        "Weights on {} can do no more, as the other links turn in ways that theirs cannot "
        "follow. A further weight on each of {} would cancel it all (--weight-on).",
        quoted(analysis.weighted),
        quoted(link for link in enough if link not in analysis.weighted),
    )
