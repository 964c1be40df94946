"""A document's linkage in motion: what both the weights and the result are worked out from."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..core.balance import balancing_links
from ..core.loads import LoadMatrix
from ..core.motion import sweep
from ..host.model import Inventory, Model, read_model
from ..host.plane import MM
from .settings import USUAL_RPM, Settings


@dataclass(frozen=True, eq=False)
class Analysis:
    title: str
    settings: Settings
    model: Model
    matrix: LoadMatrix
    weighted: tuple[str, ...]  # the links that need weights, in the order of sizing


def analyse(inventory: Inventory, settings: Settings) -> Analysis:
    model = read_model(inventory, settings.choices)
    point = settings.moment_point
    matrix = LoadMatrix(
        sweep(model.linkage, settings.rpm or USUAL_RPM),
        None if point is None else model.plane.point(np.array(point)) * MM,
    )
    # The outermost weight is sized first, as its mass loads the links that carry it.
    pivoted = model.linkage.ground_pivots
    links = balancing_links(matrix)
    floating = [name for name in reversed(links) if name not in pivoted]
    weighted = (*floating, *(name for name in links if name in pivoted))
    return Analysis(inventory.label, settings, model, matrix, weighted)
