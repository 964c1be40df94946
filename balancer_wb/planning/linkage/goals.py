"""The pieces that reach each goal."""

from __future__ import annotations

from ...common.errors import SizeError
from ...core.balancing.force import force_balance
from .analysis import Analysis
from .designs import Designs
from .extension import pendulum_pieces
from .flywheel import flywheel
from .geared import cancelling_pair, inertia_discs
from .least_moment import least_moment
from .optimiser import optimum
from .settings import Goal
from .sizing import Sizer
from .weight import Weight

_OTHER_LINKS = 2  # so many further sets of links are tried


def plan(
    analysis: Analysis, designs: Designs, advise: bool = True
) -> tuple[Analysis, list[Weight]]:
    """The analysis that is returned says which links have the weights."""
    aim, sizer = analysis.settings.aim, Sizer(analysis, designs)
    if aim.goal in (Goal.FORCE, Goal.NONE):
        analysis, weights = _force(analysis, designs)
    elif aim.goal is Goal.PARTIAL:
        crank, _, rocker = analysis.four_bar().names
        weights = Sizer(analysis, designs, force_balance(analysis.matrix, (crank, rocker))).size()
    elif aim.goal is Goal.MOMENT:
        weights = least_moment(sizer)
    elif aim.goal is Goal.COMPLETE:
        weights = sizer.size(pendulum_pieces(analysis, designs))
        weights += inertia_discs(analysis, designs, weights)
    else:
        weights = optimum(analysis, designs)
    weights += cancelling_pair(analysis, designs, weights) if aim.cancel_order else []
    weights += flywheel(analysis, designs, weights) if aim.flywheel else []
    return analysis, [w.advised() if w.advised and advise else w for w in weights]


def _force(analysis: Analysis, designs: Designs) -> tuple[Analysis, list[Weight]]:
    """Where a weight fits nowhere, as many weights on other links may."""
    first = weights = Sizer(analysis, designs).size()
    stuck: list[str] = []
    for _ in range(_OTHER_LINKS if designs.amend else 0):
        stuck += [weight.link for weight in weights if not weight.outcome.is_clear]
        if not stuck or (other := analysis.avoiding(stuck)) is None:
            break
        try:
            weights = Sizer(other, designs).size()
        except SizeError:
            break
        if all(weight.outcome.is_clear for weight in weights):
            return other, weights
    return analysis, first
