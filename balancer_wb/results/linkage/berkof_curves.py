"""The curves of Berkof's charts over the ground length, for four-bars like the user's."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays import Reals
from ...core.balancing.ground_length import Family, nominal
from .evaluation_results import AdviceResult


class BerkofCurves(NamedTuple):
    """Lengths are ratios to the crank's."""

    rocker: float
    grounds: Reals
    xi32: list[float]
    xi23: list[float]
    eta32: float = 0.0  # of his nominal links, as are the moments
    moments: Sequence[float] = ()


def berkof_curves(advice: AdviceResult) -> Iterator[BerkofCurves]:
    """For the user's rocker, a shorter one and a longer one, as far as their cranks turn fully."""
    coupler, rocker, ground = advice.length_ratios
    for ratio in (0.75 * rocker, rocker, 1.25 * rocker):
        family = Family((1.0, coupler, ratio), drags=ground < min(1, coupler, rocker), steps=240)
        if family.span[0] >= family.span[1]:
            continue
        grounds = np.linspace(*family.span, 17)
        ratios = [family.motion(each)[1] for each in grounds]
        curves = BerkofCurves(ratio, grounds, [r.xi32 for r in ratios], [r.xi23 for r in ratios])
        if min(coupler, ratio) >= 1:  # his bosses would overlap on shorter links
            given = nominal(coupler, ratio, min(max(advice.coupler_centre, 0.0), 1.0))
            moments = [family.at(each, given).moment for each in grounds]
            curves = curves._replace(eta32=given.rocker / given.coupler, moments=moments)
        yield curves
