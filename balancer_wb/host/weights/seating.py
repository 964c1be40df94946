"""Find a weight's place on its link: on a face, or in the link's own level, clear of the rest."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum

import numpy as np

from ...core.arrays import Vectors
from ...core.clearance import distances, level_edges
from ...core.errors import BalancerError
from ...core.motion import Motion
from ...progress import working_on
from ...words import tr
from ..parts import Part, overlap
from ..plane import MM
from ..reading.cylinders import FIT, Cylinder
from ..reading.model import Model
from ..types import Shape
from .disc import Disc, cylinder

CLEARANCE = 0.5  # mm in the plane. Along the axis, faces may touch, as the links' own do.
_SKIN = 1e-3  # mm
_THICKNESSES = (1.0, 2.0, 0.5, 0.25)  # times the link's, in order of preference


class Side(Enum):
    AUTOMATIC = "Automatic"
    TOP = "Top"
    BOTTOM = "Bottom"
    LEVEL = "Level"


@dataclass(frozen=True)
class Hit:
    part: str
    depth: float  # by how much the clearance is missed, in mm
    driver_angle: float
    at_rest: bool  # in the assembled pose too


@dataclass(frozen=True, eq=False)
class Seat:
    side: Side
    disc: Disc
    solid: Shape
    hits: list[Hit]
    has_cut_outs: bool
    notched: bool  # cut around other links, since every place overlaps one


class Site:
    """The surroundings of one link's pivot. `weights` maps those placed so far to their links."""

    def __init__(
        self, model: Model, motion: Motion, link: str, weights: Mapping[Part, str]
    ) -> None:
        self._plane, self._motion, self._link = model.plane, motion, link
        self._pivot = model.linkage.link(link).origin / MM
        self._link_of = {part: model.link_of(part) for part in model.parts} | dict(weights)
        self._surfaces = {part: self._plane.local(part.surface) for part in self._link_of}
        self._edge_cache: dict[tuple[Part, float, float], Vectors] = {}
        axis = self._plane.world(self._pivot, 0), self._plane.normal
        self._coaxial = [c for c in model.cylinders if c.is_coaxial(*axis)]
        self._own = [part for part in model.links[link] if part not in model.pins]
        self.bore = self._bore()
        self.usual_wall = round(max(0.8 * self.bore, min(2.0, 2 * self.bore)), 1) or 2.0
        self._levels = self._link_levels()
        # A pin's head can be sunk into the hub, as it looks the same at every angle. A larger
        # washer or wheel would part the weight from its link, and is in the way like any part.
        on_axis = {c.part for c in self._coaxial if c.part in model.pins}
        small = [part for part in on_axis if self._reach(part) < self.bore + 0.9 * self.usual_wall]
        self._cut_outs = {*small, *(part for part in model.links[link] if part not in on_axis)}

    @property
    def link_thickness(self) -> float:
        return round(max(high - low for low, high in self._levels), 4)

    def seat(self, moment: complex, thickness: float | None, side: Side, wall: float) -> Seat:
        """The first seat that is clear through the whole motion, else the least bad one.

        `moment` is the first moment of the weight's volume, in the plane, in mm⁴.
        """
        tried = []
        for place, disc in self._places(thickness, side, wall):
            working_on(tr("Finding a place for the weight on '{}'", self._link))
            hits = self._hits(disc.ideal(moment))
            seat = None if hits else self._size(place, disc, moment)
            if seat and not seat.hits:
                return seat
            if hits or seat:
                tried.append((_badness(seat.hits if seat else hits), place, disc, seat))
        tried.sort(key=lambda entry: entry[0])
        for (at_rest, _), place, disc, seat in tried:
            seat = None if at_rest else seat or self._size(place, disc, moment)
            if seat and not any(hit.at_rest for hit in seat.hits):
                return seat
        for _, place, disc, _ in tried[:4]:
            if seat := self._size(place, disc, moment, notched=True):
                return seat
        raise BalancerError(
            tr(
                "No disc on '{}' reaches the mass-radius that is needed: other parts leave "
                "no room at its pivot. Try another thickness or side, or a denser material.",
                self._link,
            ),
            [self._link],
        )

    def _places(
        self, thickness: float | None, side: Side, wall: float
    ) -> Iterator[tuple[Side, Disc]]:
        """Faces first, as a weight there is a plain plate; of those, one where a pin locates it."""
        for height in [thickness] if thickness else [self.link_thickness * k for k in _THICKNESSES]:
            places = [(Side.TOP, high) for _, high in reversed(self._levels)]
            places += [(Side.BOTTOM, low - height) for low, _ in self._levels]
            places.sort(key=lambda place: not self._has_pin(place[1], place[1] + height))
            for low, high in self._levels:
                starts = (low, high - height, (low + high - height) / 2)
                distinct = {round(start, 6): start for start in starts}
                places += [(Side.LEVEL, start) for start in distinct.values()]
            for place, start in places:
                if side in (place, Side.AUTOMATIC):
                    end = start + height
                    inside = any(a - _SKIN < start and end < b + _SKIN for a, b in self._levels)
                    bore = self._bore_between(start, end)
                    yield (
                        place,
                        Disc(self._pivot, 0j, start, end, bore, 0 if inside else bore + wall),
                    )

    def _size(self, side: Side, disc: Disc, moment: complex, notched: bool = False) -> Seat | None:
        in_level = [part for part in self._link_of if len(self._edges(part, disc))]
        around = [part for part in in_level if notched or part in self._cut_outs]
        cut_outs = [part.shape for part in around]
        sized = disc.sized(moment, self._plane, cut_outs)
        solid = sized.solid(self._plane, cut_outs) if sized else None
        if sized is None or solid is None or not solid.isValid():
            return None
        if around and all(solid.distToShape(part.shape)[0] > _SKIN for part in self._own):
            return None
        hits = {hit.part: hit for hit in self._hits(sized)}
        # Edges cannot tell a weight that lies wholly inside a part, so ask the solids too.
        for part in in_level:
            if part.label not in hits and overlap(solid, part.shape) > 1e-7 * solid.Volume:
                angle = self._motion.linkage.link(self._motion.linkage.driver).angle
                hits[part.label] = Hit(part.label, abs(sized.centre), angle, at_rest=True)
        is_cut = around and sized.blank(self._plane).Volume > solid.Volume * (1 + 1e-9)
        return Seat(side, sized, solid, list(hits.values()), bool(is_cut), notched)

    def _hits(self, disc: Disc) -> list[Hit]:
        motion, hits = self._motion, []
        every = max(1, len(motion.time) // 720)
        assembled = motion.linkage.link(motion.linkage.driver).angle
        angles = np.append(assembled, motion.driver_angle[::every])
        circles = [(disc.pivot + disc.centre, abs(disc.centre)), (disc.pivot, disc.hub)]
        for part, link in self._link_of.items():
            if part in self._cut_outs or not len(edges := self._edges(part, disc)):
                continue
            depth = np.zeros(len(angles))
            for centre, radius in (circle for circle in circles if circle[1]):
                path = motion.path(self._link, centre * MM, seen_from=link)[::every] / MM
                reach = radius + CLEARANCE
                depth = np.maximum(depth, reach - distances(np.append(centre, path), edges, reach))
            if depth.max() > 0:
                worst = int(depth.argmax())
                hits.append(Hit(part.label, depth[worst], angles[worst], depth[0] > CLEARANCE))
        return hits

    def _edges(self, part: Part, disc: Disc) -> Vectors:
        """Of a part in a disc's level, without a shaft that runs in the bore."""
        key = (part, disc.low, disc.high)
        if key not in self._edge_cache:
            edges = level_edges(self._surfaces[part], disc.low + _SKIN, disc.high - _SKIN)
            if any(c.part is part for c in self._coaxial):
                edges = edges[np.abs(edges - self._pivot).max(axis=1) > disc.bore + _SKIN]
            self._edge_cache[key] = edges
        return self._edge_cache[key]

    def _bore(self) -> float:
        """The link's own hole, else its own shaft, else the pin of its neighbour."""
        own = [c for c in self._coaxial if c.part in self._own]
        holes = [c for c in own if c.is_hole]
        mates = [c.radius for c in self._coaxial if c.is_hole]
        shafts = [c for c in own if c.radius <= FIT * max(mates, default=math.inf)]
        if shafts and not holes:
            return max(c.radius for c in shafts)
        return min((c.radius for c in holes or self._coaxial), default=0.0)

    def _shafts(self, low: float, high: float) -> Iterator[Cylinder]:
        for shaft in self._coaxial:
            start, end = shaft.span(self._plane.normal)
            if not shaft.is_hole and start < high - _SKIN and end > low + _SKIN:
                yield shaft

    def _has_pin(self, low: float, high: float) -> bool:
        return any(shaft.radius <= FIT * self.bore for shaft in self._shafts(low, high))

    def _bore_between(self, low: float, high: float) -> float:
        """Wide enough for a pin that is a little thicker than the link's hole."""
        radii = (
            shaft.radius + abs(self._plane.point(shaft.middle) - self._pivot)
            for shaft in self._shafts(low, high)
        )
        return max((r for r in radii if self.bore + 1e-6 < r <= FIT * self.bore), default=self.bore)

    def _link_levels(self) -> list[tuple[float, float]]:
        """The heights between which the link has material around its bore."""
        heights = np.concatenate([self._surfaces[part][..., 2].ravel() for part in self._own])
        low, high = float(heights.min()), float(heights.max())
        ring, core = (
            cylinder(
                self._plane,
                self._pivot,
                self.bore + share * self.usual_wall,
                low - 1,
                high - low + 2,
            )
            for share in (0.9, 0.3)
        )
        ring = ring.cut(core)
        spans = []
        for piece in (solid for part in self._own for solid in part.shape.common(ring).Solids):
            corners = [self._plane.height(np.array(vertex.Point)) for vertex in piece.Vertexes]
            spans.append((min(corners), max(corners)))
        levels: list[tuple[float, float]] = []
        for start, end in sorted(spans):
            if levels and start < levels[-1][1] + _SKIN:
                levels[-1] = (levels[-1][0], max(end, levels[-1][1]))
            else:
                levels.append((start, end))
        return levels or [(low, high)]

    def _reach(self, part: Part) -> float:
        x, y, _ = self._surfaces[part].T
        return float(np.abs(x + 1j * y - self._pivot).max())


def _badness(hits: Sequence[Hit]) -> tuple[bool, float]:
    return any(hit.at_rest for hit in hits), round(sum(hit.depth for hit in hits), 1)
