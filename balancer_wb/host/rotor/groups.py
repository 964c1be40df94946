"""The parts around an axis, in groups that are surely rigid, and what holds those to each other."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations

import numpy as np
import Part as OCC

from ...core.arrays import Reals
from ...core.geometry.mesh import normals_of
from ...core.geometry.voxels import contains
from ..geometry.contact import NO_FIT, Contacts, Fit, fit
from ..geometry.cylinders import Cylinder, play, shared_axes
from ..geometry.measure import surfaces
from ..geometry.plane import PARALLEL, Plane, offset, tilt
from ..parts import Part
from ..recognition.clues.bodies import Body
from ..recognition.clues.partition import Partition

_TURNS = np.exp(2j * np.pi * np.arange(13) / 13)
_FEWEST_BALLS = 5
_MOST_PLAY = 0.6  # mm


@dataclass(eq=False)
class Member(Body):
    """A rigid group, which turns or stands as a whole."""

    centre: complex = 0j  # of the axis
    cylinders: list[Cylinder] = field(default_factory=list, repr=False)  # on the axis
    hubs: tuple[Part, ...] = ()  # its parts that are on the axis
    balls: tuple[Part, ...] = ()  # of a bearing, which roll on what they touch
    is_ring: bool = False  # a bush or a bearing's ring, which has a bore and sits in one

    @property
    def firm_parts(self) -> list[Part]:
        return [part for part in self.parts if part not in self.balls]

    @cached_property
    def reach(self) -> float:
        return float(np.abs(self.outline - self.centre).max())

    @cached_property
    def span(self) -> tuple[float, float]:
        low, high = self.contacts.box(self.parts)[:, 2].tolist()
        return low, high

    @cached_property
    def is_even(self) -> bool:
        """Whether it is about balanced, as a wheel or a propeller is."""
        return self.eccentricity(self.centre) < 0.04 * self.reach

    @cached_property
    def is_wheel(self) -> bool:
        """Whether its hub is most of it, and is balanced and round."""
        hub = Body(self.hubs or self.parts, self.contacts)
        is_even = hub.eccentricity(self.centre) < 0.04 * self.reach
        return is_even and hub.is_round(self.centre) and hub.size > 0.5 * self.size

    @cached_property
    def foot(self) -> float:
        """How far from the axis it has a flat side that it could stand on; 0 if it has none."""
        mesh = np.concatenate([self.contacts.meshes[part] for part in self.parts])
        normals = normals_of(mesh)
        areas = np.linalg.norm(normals, axis=1) / 2
        sides = (np.abs(normals[:, 2]) < 1e-3 * areas) & (areas > 0)
        ways, corners = (each[sides] @ np.array([1, 1j, 0]) for each in (normals, mesh[:, 0]))
        ways, areas = ways / np.abs(ways), areas[sides]
        distances = ((corners - self.centre) / ways).real
        found = 0.0
        for way in ways[np.argsort(-areas)[:12]].tolist():
            farthest = float(((self.outline - self.centre) / way).real.max())
            sole = areas[(np.abs(ways - way) < 1e-3) & (distances > 0.85 * farthest)].sum()
            if sole > 0.12 * farthest * min(
                self.span[1] - self.span[0], farthest
            ) + 0.35 * self._facet(farthest):
                found = max(found, farthest)
        return found

    @cached_property
    def rim(self) -> float:
        """The axial position at which it reaches farthest."""
        corners = np.concatenate([self.contacts.meshes[part] for part in self.parts]).reshape(-1, 3)
        levels = corners[np.abs(corners[:, :2] @ [1, 1j] - self.centre) > 0.95 * self.reach, 2]
        return float(levels.min() + levels.max()) / 2

    @cached_property
    def is_shaft(self) -> bool:
        length = self.span[1] - self.span[0]
        is_plain = self.size > 0.25 * np.pi * self.reach**2 * length
        return self.is_even and length > 3 * self.reach and is_plain

    @cached_property
    def is_drum(self) -> bool:
        """Whether its main part is as long as a motor is."""
        (low, high), main = self.contacts.box([self.main])[:, 2], Body((self.main,), self.contacts)
        if np.abs(main.outline - self.centre).max() < 0.6 * self.reach:
            return False  # a shaft with a wheel on it
        shells = [c.radius for c in self.cylinders if not c.is_hole and c.radius > 0.6 * self.reach]
        return bool(high - low > 1.1 * max(shells, default=self.reach))

    def encloses(self, other: Member) -> bool:
        """Whether it has a wall around the other one's rim, for the most part."""
        level = other.rim
        if self.reach < 1.01 * other.reach or not self.span[0] < level < self.span[1]:
            return False
        radii = np.geomspace(1.002 * other.reach, min(self.reach, 2.5 * other.reach), 120)
        points = (self.centre + _TURNS[:, None] * radii).ravel()
        probes = np.stack([points.real, points.imag, np.full(len(points), level)], axis=1)
        inside = np.any([contains(self.contacts.meshes[p], probes) for p in self.parts], axis=0)
        return bool(inside.reshape(len(_TURNS), -1).any(axis=1).mean() > 0.6)

    def touches(self, other: Member) -> bool:
        return bool(self.contacts.touch(self.parts, other.parts))

    def hits(self, other: Member) -> bool:
        """Whether it would run into the other, which it is clear of now, if only one turned."""
        if min(self.span[1], other.span[1]) < max(self.span[0], other.span[0]) + 1e-3:
            return False
        ours, theirs = (self.contacts.voxels(each.parts) for each in (self, other))
        at_rest, *turned = ours.hits(theirs, self.centre * (1 - _TURNS), _TURNS)
        return not at_rest and any(turned)

    def holding(self, other: Member) -> Fit:
        """How the other one's shaft sits in its bore."""
        fits = (
            fit([hole], [shaft])
            for hole in self.cylinders
            for shaft in other.cylinders
            if shaft.fits_into(hole) and hole.radius - shaft.radius < _MOST_PLAY
        )
        return max(fits, default=NO_FIT)

    def _facet(self, radius: float) -> float:
        """The area of one facet of a round side, which is no foot."""
        is_round = any(not c.is_hole and abs(c.radius / radius - 1) < 0.04 for c in self.cylinders)
        return is_round * 1.6 * radius * (self.span[1] - self.span[0])


def members_of(
    parts: Sequence[Part],
    cylinders: Sequence[Cylinder],
    point: Reals,
    direction: Reals,
    given: Collection[Part],
) -> list[Member]:
    """Parts that are `given` as standing still are not joined to others that lie on the axis."""
    contacts = Contacts(Plane.normal_to(direction, direction), parts)
    centre = contacts.plane.point(point)

    def is_coaxial(cylinder: Cylinder) -> bool:
        return tilt(cylinder.direction, direction) < 2 * PARALLEL and offset(
            cylinder.middle, point, direction
        ) < play(cylinder.radius)

    def is_centred(part: Part) -> bool:
        alone = Body((part,), contacts)
        return (
            len(alone.outline) > 2
            and alone.eccentricity(centre) < 0.02 * np.abs(alone.outline - centre).max()
        )

    own = [c for c in cylinders if c.part in contacts.meshes]
    coaxial = list(filter(is_coaxial, own))
    hubs = {c.part for c in coaxial} | set(filter(is_centred, parts))
    hubs |= _casings([Body((part,), contacts) for part in parts], hubs, centre)
    sizes = Counter(float(f"{part.bulk.size:.4g}") for part in parts)
    balls = {
        p
        for p in parts
        if p not in hubs
        and len(p.shape.Faces) == 1
        and sizes[float(f"{p.bulk.size:.4g}")] >= _FEWEST_BALLS
    }
    rigid = Partition[Part]()
    # What lies off the axis cannot turn against anything that it touches, but for a ball.
    for part in (part for part in parts if part not in hubs):
        for other in contacts.near([part]):
            is_due = (
                rigid[part] is not rigid[other]
                and other not in balls
                and not (part in balls and rigid[part] is not part)
            )
            is_due &= (part in given) == (other in given) or (
                other in given
                and not any(
                    o in hubs and o not in given and contacts.touch([part], [o])
                    for o in contacts.near([part])
                )
            )
            is_due = is_due and not _grips_a_stub(part, other, coaxial, contacts, centre)
            if is_due and contacts.touch([part], [other]):
                rigid.join(other, part)
    for axis in shared_axes([cylinder for cylinder in own if cylinder not in coaxial]):
        for first, second in combinations(axis, 2):
            if first.engagement(second) > -0.5 and (first.part in given) == (second.part in given):
                rigid.join(first.part, second.part)
    members = [
        Member(
            tuple(group),
            contacts,
            centre=centre,
            cylinders=[c for c in coaxial if c.part in group],
            hubs=tuple(part for part in group if part in hubs),
            balls=tuple(part for part in group if part in balls or _is_cage(part, hubs)),
        )
        for group in rigid.sets(parts)
    ]
    holes = [cylinder for cylinder in coaxial if cylinder.is_hole]
    for member in (m for m in members if any(c.is_hole for c in m.cylinders) and m.is_even):
        rims = [c for c in member.cylinders if c.radius > 0.7 * member.reach]
        is_thin = min(c.radius for c in member.cylinders) > 0.25 * member.reach
        member.is_ring = is_thin and any(
            rim.fits_into(hole)
            and hole.radius - rim.radius < min(0.35, 0.04 * rim.radius)
            and hole.engagement(rim) > 0
            for rim in rims
            for hole in holes
            if hole not in member.cylinders
        )
    return members


def _casings(bodies: Sequence[Body], hubs: Collection[Part], centre: complex) -> set[Part]:
    """The parts that reach beyond a wheel on all sides. The wheel may well rest on their floor."""
    meshed = [body for body in bodies if len(body.outline) > 2]
    wheels = [(np.abs(b.outline - centre).max(), b.size) for b in meshed if b.main in hubs]
    found = set()
    for body in (body for body in meshed if body.main not in hubs):
        least = ((body.outline - centre) * _TURNS[:, None]).real.max(axis=1).min()
        if any(0.4 * least < reach < least and size > 0.05 * body.size for reach, size in wheels):
            found.add(body.main)
    return found


def _grips_a_stub(
    screw: Part, motor: Part, coaxial: Sequence[Cylinder], contacts: Contacts, centre: complex
) -> bool:
    """A motor may be one solid with its shaft. What is fixed to that is not fixed to the motor."""
    radii = [c.radius for c in coaxial if c.part is motor and not c.is_hole]
    if not radii or max(radii) < 4 * min(radii) or motor.bulk.size < 2.5 * max(radii) ** 3:
        return False
    return bool(np.abs(Body((screw,), contacts).outline - centre).max() < 0.6 * max(radii))


def _is_cage(part: Part, hubs: Collection[Part]) -> bool:
    """Whether it is one solid with the balls of its bearing."""
    faces = surfaces(part.shape) if part in hubs and len(part.shape.Faces) < 200 else ()
    areas = [face.Area for face, surface in faces if isinstance(surface, OCC.Sphere)]
    return len(areas) >= _FEWEST_BALLS and sum(areas) > 0.2 * part.shape.Area
