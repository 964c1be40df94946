"""A document's linkage in motion: what both the weights and the result are worked out from."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..core.balance import balancing_links
from ..core.errors import CarrierError, quoted
from ..core.linkage import JointKind, depths
from ..core.loads import LoadMatrix
from ..core.motion import sweep
from ..host.naming import parts_named
from ..host.plane import MM
from ..host.reading.inventory import Inventory
from ..host.reading.layout import read_layout
from ..host.reading.model import Model, read_model
from ..words import tr
from .settings import USUAL_RPM, Settings


@dataclass(frozen=True, eq=False)
class Analysis:
    inventory: Inventory
    settings: Settings
    model: Model
    matrix: LoadMatrix
    weighted: tuple[str, ...]  # the links that need weights, in the order of sizing


def analyse(inventory: Inventory, settings: Settings) -> Analysis:
    model = read_model(read_layout(inventory, settings.choices), settings.choices)
    point = settings.moment_point
    matrix = LoadMatrix(
        sweep(model.linkage, settings.rpm or USUAL_RPM),
        None if point is None else model.plane.point(np.array(point)) * MM,
    )
    links = _chosen(model, settings) or balancing_links(matrix)
    # The outermost weight is sized first, as its mass loads the links that carry it.
    depth = depths(model.ground, model.linkage.joints)
    weighted = tuple(sorted(links, key=lambda name: -depth[name]))
    return Analysis(inventory, settings, model, matrix, weighted)


def _chosen(model: Model, settings: Settings) -> tuple[str, ...]:
    parts = [parts_named(model.parts, name)[0] for name in settings.carriers]
    turning = {link.name for link in model.linkage.links if _turns(link.name, model)}
    if wrong := [part.label for part in parts if model.link_of(part) not in turning]:
        raise CarrierError(
            tr(
                "A weight on {} would not turn, and so not help. Choose another link.",
                quoted(wrong),
            ),
            wrong,
        )
    return tuple(dict.fromkeys(map(model.link_of, parts)))


def _turns(link: str, model: Model) -> bool:
    slides = (joint for joint in model.linkage.joints if joint.kind is JointKind.SLIDE)
    return link not in depths(model.ground, slides)
