"""A result as tables of text, for the terminal and for the page."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ..core.loads import Loads, peak, rms
from .result import Point, Result

_SEATS = {"top": "top face", "bottom": "bottom face", "level": "link's level"}


@dataclass(frozen=True)
class Table:
    title: str
    header: list[str]
    rows: list[list[str]]
    words: int = 1  # so many columns hold words, and the rest numbers


@dataclass(frozen=True)
class Change:
    name: str
    unit: str
    before: float
    after: float

    @property
    def trend(self) -> int:
        """-1 for a gain, 1 for a cost."""
        rise = self.after - self.before
        return 0 if abs(rise) <= 5e-4 * self.before + 1e-9 else int(math.copysign(1, rise))

    @property
    def text(self) -> str:
        if not self.trend:
            return "same"
        if self.before < 1e-9:
            return "new"
        if self.after < 1e-6 * self.before:
            return "gone"
        return f"{100 * (self.after / self.before - 1):+.1f}%"


def number(value: float) -> str:
    """To four figures, without an exponent unless it is tiny."""
    if abs(value) < 1e-4:
        return f"{value:.3g}"
    return f"{value:.{max(0, 3 - math.floor(math.log10(abs(value))))}f}"


def changes(result: Result, after: Loads) -> Iterator[Change]:
    figures: dict[str, Callable[..., float]] = {"peak": peak, "RMS": rms}
    before = result.before
    for name, unit, old, new in (
        ("Shaking force", "N", before.shaking_force, after.shaking_force),
        ("Shaking moment", "N m", before.shaking_moment, after.shaking_moment),
        ("Input torque", "N m", before.input_torque, after.input_torque),
    ):
        for word, figure in figures.items():
            yield Change(f"{name}, {word}", unit, figure(old), figure(new))
    for column, joint in enumerate(result.joints):
        peaks = (peak(loads.joint_forces[:, column]) for loads in (before, after))
        yield Change(f"Bearing {' / '.join(joint.links)}, peak", "N", *peaks)
    mass = sum(link.mass_kg for link in result.links if not link.ground)
    yield Change("Moving mass", "kg", mass, mass + sum(w.mass_kg for w in result.counterweights))


def changes_table(result: Result, after: Loads) -> Table:
    rows = [
        [f"{change.name} [{change.unit}]", number(change.before), number(change.after), change.text]
        for change in changes(result, after)
    ]
    return Table("Gains and costs", ["", "Before", "After", "Change"], rows)


def weights_table(result: Result) -> Table:
    weights = result.counterweights
    rows = {
        "On link": [w.link for w in weights],
        "Seat": [_SEATS[w.seat] for w in weights],
        "Material": [w.material for w in weights],
        "Density [kg/m³]": [f"{w.density_kg_m3:g}" for w in weights],
        "Disc diameter [mm]": [f"{w.diameter_mm:.3f}" for w in weights],
        "Thickness [mm]": [f"{w.thickness_mm:.3f}" for w in weights],
        "Bore diameter [mm]": [
            f"{w.bore_diameter_mm:.3f}" if w.hub_diameter_mm else "none" for w in weights
        ],
        "Hub diameter [mm]": [
            f"{w.hub_diameter_mm:.3f}" if w.hub_diameter_mm else "none" for w in weights
        ],
        "Mass [kg]": [number(w.mass_kg) for w in weights],
        "Mass-radius [kg m]": [number(w.mass_radius_kg_m) for w in weights],
        "Angle from the link [°]": [f"{w.angle_deg:.2f}" for w in weights],
        "Inertia about the pivot [kg m²]": [number(w.pivot_inertia_kg_m2) for w in weights],
    }
    header = ["", *(weight.label for weight in weights)]
    return Table("Counterweights", header, [[name, *cells] for name, cells in rows.items()])


def links_table(result: Result) -> Table:
    roles = {result.motion.linkage.ground: "ground", result.motion.linkage.driver: "driver"}
    rows = [
        [
            link.name,
            roles.get(link.name, ""),
            ", ".join(link.parts),
            number(link.mass_kg),
            _coordinates(link.centre_mm),
            number(link.inertia_kg_m2),
        ]
        for link in result.links
    ]
    header = ["Link", "Role", "Parts", "Mass [kg]", "Centre [mm]", "Inertia [kg m²]"]
    return Table("Links", header, rows, words=3)


def parts_table(result: Result) -> Table:
    rows = [
        [
            part.label,
            part.link,
            f"{part.density_kg_m3:.6g}",
            number(part.volume_mm3),
            number(part.mass_kg),
            _coordinates(part.centre_mm),
            number(part.inertia_kg_m2),
        ]
        for part in result.parts
    ]
    numbers = ["Density [kg/m³]", "Volume [mm³]", "Mass [kg]", "Centre [mm]", "Inertia [kg m²]"]
    return Table("Parts", ["Part", "Link", *numbers], rows, words=2)


def joints_table(result: Result) -> Table:
    rows = [[" / ".join(j.links), j.kind, _coordinates(j.point_mm)] for j in result.joints]
    return Table("Joints", ["Links", "Kind", "Point [mm]"], rows, words=2)


def _coordinates(point: Point) -> str:
    return ", ".join(f"{round(value, 2) + 0.0:.2f}" for value in point)
