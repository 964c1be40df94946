"""The size of a disc tangent to its pivot. Any one unit of length will do."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

_EXACT = 1e-10
_GOOD = 1e-7  # accepted where the noise of measuring allows no better


def ideal_centre(moment: complex, thickness: float) -> complex:
    """The centre of the plain disc whose volume has this first moment about the pivot.

    >>> ideal_centre(-8 * math.pi, 1.0)
    -2.0
    """
    return moment / abs(moment) * math.pow(abs(moment) / (math.pi * thickness), 1 / 3)


def real_centre(
    moment: complex, guess: complex, measure: Callable[[complex], complex]
) -> complex | None:
    """The centre at which `measure`, the first moment of the real solid, equals `moment`.

    Measuring is slow, so this is Broyden's method, started from a disc that is large enough: a
    smaller one may vanish inside its hub or its link. None where no disc will do.
    """

    def miss(centre: complex) -> complex:
        return measure(centre * guess) / moment - 1

    centre = 1 + 0j  # in units of the guess
    error = miss(centre)
    while error.real < -0.5:
        centre *= 1.25
        if abs(centre * guess) > 1e3 * abs(guess):
            return None
        error = miss(centre)
    slopes = None
    for _ in range(60):
        if abs(error) < _EXACT:
            break
        fresh = slopes is None
        if slopes is None:
            nudge = 1e-5 * abs(centre)
            rises = np.array([miss(centre + nudge), miss(centre + 1j * nudge)]) - error
            slopes = np.array([rises.real, rises.imag]) / nudge
        step = -np.linalg.lstsq(slopes, np.array([error.real, error.imag]), rcond=None)[0]
        step /= max(1.0, float(np.linalg.norm(step)) / (0.3 * abs(centre)))
        for _ in range(6 if fresh else 1):
            new_error = miss(centre + complex(*step))
            if abs(new_error) < abs(error):
                break
            step /= 3
        else:
            if fresh:
                break
            slopes = None
            continue
        rise = new_error - error
        slopes = slopes + np.outer([rise.real, rise.imag] - slopes @ step, step) / (step @ step)
        centre, error = centre + complex(*step), new_error
    return centre * guess if abs(error) < _GOOD else None
