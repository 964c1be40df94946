"""Where along its pivot the optimiser may put a weight."""

from __future__ import annotations

from typing import NamedTuple

from ...core.mass import MassProperties
from ...host.geometry.plane import MM
from ...host.weights.design import Design
from .analysis import Analysis


class AxialPosition(NamedTuple):
    link: str
    kept: tuple[str, float]  # as `Design.kept`
    body: MassProperties  # a point there


def axial_positions(analysis: Analysis, link: str, design: Design) -> list[AxialPosition]:
    """Those on the link itself at which at least a hub has room."""
    site = analysis.search(link, ()).site
    thickness = min(design.max_thickness, site.link_thickness)
    places = list(site.near_places(design, thickness)) or list(site.far_places(design, thickness))
    free = [place for place in places if not any(site.interference.in_the_way(place.plate))]
    staying = [place for place in free if design.kept and place.side.value == design.kept[0]]
    return [
        AxialPosition(
            link,
            (side.value, plate.low - site.levels[0][0]),
            MassProperties(axial_position=(plate.low + plate.high) / 2 * MM),
        )
        for side, plate in staying or free or places
    ] or [AxialPosition(link, (design.side.value, 0.0), MassProperties())]
