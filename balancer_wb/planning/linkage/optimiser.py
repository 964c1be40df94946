"""The goal optimise: the best real weights within limits, or which limits conflict."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace

from ...core.errors import SizeError
from ...core.optimum import Discs, Stock
from ...core.problem import Demands, Figure, Load, Problem
from ...core.profile import Form
from ...core.units import Units
from ...host.plane import MM
from ...host.weights.design import Design, Side
from ...words import tr
from .analysis import Analysis
from .designs import Designs
from .real_discs import MET, RealDiscs
from .settings import Aim
from .weight import Weight

UNLIMITED = {Figure(Load.FORCE): 1.0, Figure(Load.MASS): 1.0}  # assumed where no limit is given


def demands_of(aim: Aim, problem: Problem) -> Demands:
    limits = {
        figure: limit.value / (1.0 if limit.is_ratio else problem.bare(figure))
        for figure, limit in aim.limits.items()
    }
    return Demands(aim.minimise or {Figure(Load.MOMENT): 1.0}, limits or UNLIMITED)


def discs_of(analysis: Analysis, designs: dict[str, Design]) -> Discs:
    stocks = [
        Stock(design.density, design.max_thickness * MM, design.max_radius * MM or math.inf)
        for design in designs.values()
    ]
    return Discs(Problem(analysis.matrix, list(designs)), stocks)


def optimum(analysis: Analysis, designs: Designs) -> list[Weight]:
    own, joints = {}, analysis.model.linkage.joints
    span = 2 * round(
        max(abs(a.point - b.point) for a in joints for b in joints if set(a.links) & set(b.links))
        / MM
    )
    for link, design in ((k, d) for k in analysis.weighted for d in designs.weights(k)[:1]):
        search = analysis.search(link, ())
        limit = search.thickest(design)
        side = Side.AUTOMATIC if len(designs.weights(link)) > 1 else design.side
        own[link] = replace(
            search.completed(replace(design, form=Form.DISC)),
            form=Form.ARM,
            side=side,
            mass=0.0,
            max_radius=design.max_radius or span,
            max_thickness=limit,
        )
        own[link].check()
    discs = discs_of(analysis, own)
    demands = demands_of(analysis.settings.aim, discs.problem)
    solids = RealDiscs(analysis, designs, own, discs, span)
    if (weights := solids.best(demands)) is not None:
        return weights
    # Each limit's nearest value is had on real solids. One of those may meet all limits after all.
    problem, is_plain = discs.problem, discs.best(demands) is None
    figures = discs.conflict(demands) if is_plain else list(demands.limits)
    nearest = {}
    for figure in figures:
        others = {other: most for other, most in demands.limits.items() if other != figure}
        weights = solids.best(Demands({figure: 1.0}, others))
        if weights is not None and all(weight.outcome.is_clear for weight in weights):
            real = solids.measured(weights)
            if problem.excess(demands, real) <= MET:
                return weights
            nearest[figure] = problem.ratio(figure, real)
    raise SizeError(_conflict(problem, {f: demands.limits[f] for f in figures}, nearest, is_plain))


def figure_name(figure: Figure) -> str:
    names = {
        Load.FORCE: tr("shaking force"),
        Load.MOMENT: tr("shaking moment"),
        Load.TORQUE: tr("torque"),
        Load.BEARING: tr("bearing force"),
    }
    how = tr("peak") if figure.is_peak else tr("RMS")
    return f"{how} {names[figure.load]}" if figure.load in names else tr("added mass")


def _conflict(
    problem: Problem, asked: Mapping[Figure, float], nearest: Mapping[Figure, float], is_plain: bool
) -> str:
    limits = ", ".join(f"{figure_name(figure)} {most:.4g}" for figure, most in asked.items())
    cures = []
    for figure, ratio in nearest.items():
        least = 1.003 * ratio + 1e-4
        digits = 2 - math.floor(math.log10(least))
        least = math.ceil(least * 10**digits) / 10**digits
        size = Units().text(least * problem.bare(figure), figure.load.kind)
        cures.append(tr("{} to {:g} ({})", figure_name(figure), least, size))
    texts = [
        tr("These limits conflict, as ratios to the bare linkage: {}.", limits),
        "" if is_plain else tr("Plain discs would meet them, but none with hubs and arms do."),
        tr("Raise any one: {}.", "; ".join(cures)) if cures else tr("Raise several of them."),
        tr("Thicker, denser or wider weights may help too."),
    ]
    return " ".join(filter(None, texts))
