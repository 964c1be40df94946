"""Choose a weight's mounting: clear of all other parts, with the least rocking couple."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from ...common.errors import SizeError
from ...common.materials import DENSITIES
from ...common.messages import tr
from ...common.progress import working_on
from ...core.geometry.profile import RequiredMoment
from ...options.weight import Side
from ...shapes.arm import ARM
from ...shapes.disc import DISC
from ...shapes.ring import RING
from ...shapes.sector import SECTOR
from ..geometry.measure import measure
from ..geometry.plane import MM
from ..types import Shape
from .design import Design
from .interference import SKIN, ClosestApproach
from .mounting_point import MountingPoint, Place
from .plate import Plate

DEFAULT_CLEARANCE = 0.5  # mm
THICKEST = 4.0  # times the link's thickness, by default
_THINNEST_ARM = 1.0  # mm
_DENSER = ("lead", "tungsten alloy", "tungsten")


@dataclass(frozen=True, eq=False)
class Mounting:
    side: Side
    plate: Plate
    solid: Shape
    approaches: list[ClosestApproach]  # the closest first
    hits: list[ClosestApproach]  # those within the clearance
    axial_near_misses: list[str]  # the parts that are within the clearance only along the axis
    has_cut_outs: bool
    notched: bool  # cut around other links, since every place overlaps one


@dataclass(frozen=True, eq=False)
class MountingSearch:
    """Finds a mounting for a weight with the first moment `need`, in kg m in its link's frame.

    `couple` gives the rocking couple that a mass (kg) at an axial position (mm) would leave.
    `plate_at`, if given, supplies the plate for each place, whatever the first moment.
    """

    site: MountingPoint
    is_strict: bool  # the clearance is the user's, and is wanted along the axis too
    stock: Sequence[float] = ()  # the plate thicknesses that are available
    need: RequiredMoment = RequiredMoment(0j)  # noqa: RUF009
    couple: Callable[[float, float], float] | None = None
    plate_at: Callable[[Design, Place], Plate | None] | None = None

    def completed(self, design: Design) -> Design:
        """The design with its defaults filled in: the hub's wall and the arm's radius."""
        design = replace(design, hub_wall=design.hub_wall or self.site.default_wall)
        if design.shape is not ARM or design.arm_radius or design.weight_mass:
            return design
        area = abs(self._required(design).first) / (design.thickness or self.site.link_thickness)
        radius = max(2 * math.pow(area / math.pi, 1 / 3), 2 * (self.site.bore + design.hub_wall))
        return replace(design, arm_radius=float(f"{radius:.2g}"))

    def allowed(self, design: Design, wanted: Sequence[float]) -> list[float]:
        """The design's thickness, else these; each as near as the stock and its limit allow."""
        limit = design.max_thickness or math.inf
        stock = [each for each in self.stock if each <= limit]
        if self.stock and not stock:
            raise SizeError.because(
                "stock-too-thick",
                "'{}' may be only {:g mm} thick, and no plate in stock is so thin. Raise that "
                "limit {--max-thickness}.",
                design.label,
                limit,
                parts=[design.label],
            )
        listed = [design.thickness] if design.thickness else wanted
        nearest = (min(stock or [t], key=lambda each: abs(math.log(each / t))) for t in listed)
        return list(dict.fromkeys(min(each, limit) for each in nearest))

    def thickest(self, design: Design) -> float:
        """The greatest thickness that a goal may choose."""
        limit = design.max_thickness or max(
            THICKEST * self.site.link_thickness, min(self.stock, default=0)
        )
        return self.allowed(replace(design, thickness=limit, max_thickness=limit), ())[0]

    def clear_mounting(self, design: Design, far: bool = False) -> Mounting | None:
        """The best clear mounting on the link itself; with `far`, on its shaft or a collar."""
        second_best = None
        for thickness in self._thicknesses(design):
            for place, axial_near_misses in self._ranked(design, thickness, far):
                if axial_near_misses and second_best:
                    break
                mounting = self._mounting(design, place)
                if mounting and not mounting.hits:
                    if not (self.is_strict and axial_near_misses):
                        return mounting
                    second_best = mounting
        return second_best

    def any_clear_mounting(self, design: Design) -> Mounting | None:
        return self.clear_mounting(design) or self.clear_mounting(design, far=True)

    def seems_clear(self, design: Design) -> bool:
        """Whether some place is clear, judged by outlines alone."""
        places = (p for far in (False, True) for p in self._places(design, design.thickness, far))
        return any(not any(self.site.interference.in_the_way(place.plate)) for place in places)

    def least_bad_mounting(self, design: Design) -> Mounting:
        places = [
            place
            for thickness in self._thicknesses(design)[:4]
            for place in self._places(design, thickness, far=design.side is Side.SHAFT)
        ]
        places.sort(key=lambda place: self.site.interference.crowding(place.plate))
        overlapping = None
        for notched in (False, True):
            for place in places[: 2 if notched else 4]:
                mounting = self._mounting(design, place, notched)
                if mounting and not any(hit.at_rest for hit in mounting.hits):
                    return mounting
                overlapping = overlapping or mounting
        if overlapping:
            return overlapping
        raise SizeError.because(
            "weight-cannot-be-sized",
            "No weight on '{}' reaches the mass-radius that is needed. {}",
            self.site.link,
            _cure(design, bool(places)),
            parts=[self.site.link],
        )

    def remedies(self, design: Design, thickness: float) -> list[str]:
        """Single changes that would make the weight clear. Each is tested."""
        found = []
        working_on(tr("Looking for what would make '{}' fit", design.label))
        lightest = None
        for name in (name for name in reversed(_DENSER) if DENSITIES[name] > design.density):
            if not self.any_clear_mounting(replace(design, density=DENSITIES[name])):
                break
            lightest = name
        found += [tr("{} as its material", tr(lightest))] if lightest else []
        design = replace(design, thickness=thickness)
        if needed := self._thickness_needed(design):
            found.append(tr("a thickness of {:g mm}", needed))
        changes = {tr("the axial position left to Balancer"): replace(design, side=Side.AUTOMATIC)}
        changes[tr("a sector as its shape")] = replace(design, shape=SECTOR, opening=160.0)
        changes[tr("a tangent disc as its shape")] = replace(design, shape=DISC)
        return found + [
            text
            for text, other in changes.items()
            if (other.side, other.shape) != (design.side, design.shape)
            and self.any_clear_mounting(other)
        ]

    def _thickness_needed(self, design: Design) -> float | None:
        """The thickness nearest to the design's at which the weight is clear."""

        def clears(thickness: float) -> bool:
            return bool(self.any_clear_mounting(replace(design, thickness=thickness)))

        default = self.site.link_thickness
        tried = {round(default * k, 1) or default * k for k in (0.25, 0.5, 1, 1.5, 2, 3, 5, 8)}
        tried = {*tried, *self.site.free_thicknesses()} - {design.thickness}
        nearest = sorted(tried, key=lambda thickness: abs(math.log(thickness / design.thickness)))
        good, bad = next(filter(clears, nearest), None), design.thickness
        while good and abs(good - bad) > max(0.15, 0.03 * good):
            middle = round((good + bad) / 2, 1)
            good, bad = (middle, bad) if clears(middle) else (good, middle)
        return good

    def _thicknesses(self, design: Design) -> list[float]:
        """The thicknesses to try, in order of preference."""
        default = self.site.link_thickness
        listed = [
            default,
            2 * default,
            default / 2,
            *self.site.free_thicknesses(),
            3 * default,
            default / 4,
        ]
        return self.allowed(design, [*listed, THICKEST * default])

    def _places(self, design: Design, thickness: float, far: bool) -> Iterator[Place]:
        """The possible places, each with a plate of about the right size."""
        working_on(tr("Finding a place for the weight on '{}'", self.site.link))
        required, volume = self._required(design), self._volume(design)
        for side, plate in (self.site.far_places if far else self.site.near_places)(
            design, thickness
        ):
            estimate = (
                self.plate_at(design, Place(side, plate))
                if self.plate_at
                else plate.estimated(required, volume)
            )
            if estimate and estimate.reach <= (design.max_radius or math.inf) + 1e-4:
                yield Place(side, estimate)

    def _ranked(self, design: Design, thickness: float, far: bool) -> list[tuple[Place, bool]]:
        """The places that may be clear, best first, and whether each is too close axially."""
        interference = self.site.interference
        places = [
            p
            for p in self._places(design, thickness, far)
            if not any(interference.in_the_way(p.plate))
        ]
        couples = [
            self.couple(plate.moments().size * design.density * MM**3, (plate.low + plate.high) / 2)
            if self.couple
            else 0.0
            for _, plate in places
        ]
        axial_near_misses = [
            any(interference.in_the_way(plate, interference.clearance)) for _, plate in places
        ]

        def rank(count: int) -> tuple[float, ...]:
            side, plate = places[count]
            kept_side, kept_offset = design.kept or (side.value, plate.low - self.site.levels[0][0])
            moved = abs(plate.low - self.site.levels[0][0] - kept_offset)
            rivals = [
                c
                for c, b in zip(couples, axial_near_misses, strict=True)
                if b == axial_near_misses[count]
            ]
            # Within 2% of the least couple, the simpler place wins.
            couple = 0.0 if couples[count] <= 1.02 * min(rivals) + 1e-12 else couples[count]
            return kept_side != side.value, round(moved, 3), axial_near_misses[count], couple

        return [(places[n], axial_near_misses[n]) for n in sorted(range(len(places)), key=rank)]

    def _mounting(self, design: Design, place: Place, notched: bool = False) -> Mounting | None:
        cut_outs = [part.shape for part in self.site.around(place.plate, notched)]
        sizes = self._required(design), self._volume(design), self.site.plane, cut_outs
        plate = place.plate if self.plate_at else place.plate.sized(*sizes)
        if plate is None or plate.reach > (design.max_radius or math.inf) + 1e-4:
            return None
        return self.mounted(Place(place.side, plate), notched)

    def mounted(self, place: Place, notched: bool = False) -> Mounting | None:
        """Mount a plate as it is, and check its clearance. None unless it touches its link."""
        site, plane, interference, plate = (
            self.site,
            self.site.plane,
            self.site.interference,
            place.plate,
        )
        cut_outs = [part.shape for part in site.around(plate, notched)]
        solid = plate.solid(plane, cut_outs)
        if solid is None or not solid.isValid():
            return None
        holders = site.members if place.side is Side.SHAFT else site.own
        is_loose = (
            (cut_outs or place.side is Side.SHAFT)
            and holders
            and all(solid.distToShape(part.shape)[0] > SKIN for part in (*holders, *site.pieces))
        )
        if is_loose or 0 < 2 * plate.profile.arm < _THINNEST_ARM:
            return None
        approaches = interference.approaches(plate, solid)
        hits = [each for each in approaches if each.gap < interference.clearance - 1e-6]
        axial_near_misses = (
            []
            if hits
            else list(dict.fromkeys(interference.in_the_way(plate, interference.clearance)))
        )
        is_cut = cut_outs and plate.blank(plane).Volume > solid.Volume * (1 + 1e-9)
        if is_cut and plate.profile.shape is RING and plate.profile.bore:
            centre = plane.point(measure([solid], quick=True).centre)
            if abs(centre - plate.pivot) > 1e-7 * plate.reach:
                return None  # a wheel must stay round
        return Mounting(
            place.side, plate, solid, approaches, hits, axial_near_misses, bool(is_cut), notched
        )

    def _required(self, design: Design) -> RequiredMoment:
        """The required first moment of the volume, in the plane's axes and in mm."""
        turn = cmath.rect(1, self.site.angle)
        return RequiredMoment(
            turn * self.need.first / design.density / MM**4, turn * self.need.per_size / MM
        )

    def _volume(self, design: Design) -> float:
        return design.weight_mass / design.density / MM**3 if design.shape is ARM else 0.0


def _cure(design: Design, has_places: bool) -> str:
    if design.max_radius:
        return tr(
            "It may reach only {:g mm}. Allow more, or a denser or thicker plate.",
            design.max_radius,
        )
    if design.shape is ARM:
        return tr(
            "The radius of its arm, or its mass, does not allow it. Change that, or its thickness."
        )
    if design.side is Side.SHAFT and not has_places:
        return tr("The link has no shaft with room for it. Choose another axial position.")
    return tr(
        "Other parts leave no room at its pivot, or its own mass raises the mass-radius that it "
        "needs without end. Try another thickness or axial position, or a denser material."
    )
