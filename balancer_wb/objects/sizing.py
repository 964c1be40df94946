"""Size one weight for its link. Nothing here changes a document, so it serves previews too."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..core.balance import force_balance
from ..core.errors import require_positive
from ..core.mass import MassProperties
from ..core.materials import DENSITIES
from ..host.densities import doubts
from ..host.parts import Part
from ..host.plane import MM
from ..host.reading.model import Model
from ..host.weights.seating import CLEARANCE, Seat, Side, Site
from ..words import tr
from .analysis import Analysis

CUSTOM = "custom"


@dataclass(frozen=True)
class Design:
    """What the user chooses of a weight. A thickness or hub wall of 0 is yet to be chosen."""

    label: str
    material: str = "steel"
    density: float = DENSITIES["steel"]
    thickness: float = 0.0
    side: Side = Side.AUTOMATIC
    hub_wall: float = 0.0


@dataclass(frozen=True)
class Outcome:
    """What sizing finds, in mm."""

    seat: str
    diameter: float
    bore_diameter: float
    hub_diameter: float
    has_cut_outs: bool
    warnings: list[str]


@dataclass(frozen=True, eq=False)
class Weight:
    design: Design
    outcome: Outcome
    link: str
    part: Part
    body: MassProperties  # measured on the solid, in the link's frame

    @classmethod
    def measured(
        cls, design: Design, outcome: Outcome, link: str, part: Part, model: Model
    ) -> Weight:
        body = model.linkage.link(link).localised(model.plane.body(part.volume, design.density))
        return cls(design, outcome, link, part, body)


def size(
    design: Design, link: str, analysis: Analysis, previous: Sequence[Weight]
) -> tuple[Design, Seat | None]:
    """The design with its open choices made, and its seat: None if no weight is needed."""
    require_positive(design.density, tr("The density of '{}'", design.label), "kg/m³")
    model, matrix = analysis.model, analysis.matrix
    added = {other.link: other.body for other in previous}
    links = [name for name in analysis.weighted if name == link or name not in added]
    site = Site(model, matrix.motion, link, {other.part: other.link for other in previous})
    design = replace(design, hub_wall=design.hub_wall or site.usual_wall)
    to_volume = cmath.rect(1, model.linkage.link(link).angle) / design.density / MM**4

    # Unless another weight makes up for it, this weight's own mass changes what it must balance.
    seat, moment, mass = None, 0j, 0.0
    for _ in range(80):
        wanted = force_balance(matrix, links, added | {link: MassProperties(mass)})[link]
        if abs(wanted - moment) <= 1e-9 * abs(wanted):
            break
        seat = site.seat(wanted * to_volume, design.thickness, design.side, design.hub_wall)
        design = replace(design, thickness=round(seat.disc.high - seat.disc.low, 9))
        moment, mass = wanted, seat.solid.Volume * design.density * MM**3
    return replace(design, thickness=design.thickness or site.link_thickness), seat


def outcome_of(design: Design, seat: Seat) -> Outcome:
    warnings = doubts(design.density, f"'{design.label}'")
    if seat.hits:
        hits = "; ".join(
            tr("'{}' with the driver at {:.0f}°", hit.part, math.degrees(hit.driver_angle) % 360)
            for hit in seat.hits
        )
        texts = [
            tr(
                "'{}' is NOT clear: it hits, or comes within {:g} mm of, {}.",
                design.label,
                CLEARANCE,
                hits,
            )
        ]
        if seat.notched:
            texts.append(tr("It is cut around the parts that it would overlap in this pose."))
        texts.append(tr("Try another thickness or side, or a denser material, or make room."))
        warnings.append(" ".join(texts))
    diameters = (2.0 * radius for radius in (abs(seat.disc.centre), seat.disc.bore, seat.disc.hub))
    disc, bore, hub = diameters
    return Outcome(seat.side.value, disc, bore, hub, seat.has_cut_outs, warnings)
