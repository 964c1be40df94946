"""Array types, and the products of plane vectors held as complex numbers."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.floating[Any]]
Vectors = NDArray[np.complexfloating[Any, Any]]
Indices = NDArray[Any]  # whole numbers, or a mask


def dot(first: Vectors, second: Vectors) -> Reals:
    return first.real * second.real + first.imag * second.imag


def cross(first: Vectors, second: Vectors) -> Reals:
    return first.real * second.imag - first.imag * second.real
