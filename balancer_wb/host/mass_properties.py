"""Mass properties of any selection, in three dimensions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..common.errors import BalancerError
from ..common.materials import MassSetting
from ..common.messages import Message, tr
from ..common.notes import Notes
from ..core.arrays import Reals
from .cards import Density
from .densities import read_densities
from .geometry.measure import combined
from .geometry.plane import MM, offset
from .parts import Part
from .picking import Pick, axis_of, place_of
from .recognition.scope import without_doubles
from .solids.collecting import part_at, read_parts
from .solids.doubts import note_doubts, note_left_out
from .solids.effects import Lump, Moving
from .solids.overlaps import without_overlaps
from .tree import carries_shape, is_cutting_tool, walk


@dataclass(frozen=True, kw_only=True, eq=False)
class MassSummary:
    """Mass properties in world coordinates. The `axis_` fields are None without an axis."""

    parts: list[str]
    volume_mm3: float
    mass_kg: float
    centre_mm: Reals
    inertia_kg_m2: Reals  # the tensor about the centre: off its diagonal, minus the products
    axis_distance_mm: float | None  # of the centre
    axis_inertia_kg_m2: float | None
    assumptions: list[Message]
    warnings: list[Message]


def weigh(
    picks: Sequence[Pick],
    axis: Pick | None,
    default: float | None,
    given: Mapping[str, MassSetting],
) -> MassSummary:
    """The mass properties of a selection. `given` holds known densities, by key."""
    notes = Notes()
    places = walk(picks[0].root.Document) if picks else []
    chosen = list(dict.fromkeys(place_of(pick, places) for pick in picks))
    inside = [place for place in places if any(place.is_in(each) for each in chosen)]
    # An operand is weighed only where it is all that is asked for.
    parts, unread = read_parts(inside, (), notes)
    note_left_out(unread, notes)
    parts = [p for p in parts if p.anchor in chosen or not is_cutting_tool(p.anchor.obj)]
    replaced = {
        getattr(part.anchor.obj, "PartKey", "") for part in parts
    }  # by their drilled copies
    parts = [part for part in parts if part.place.key not in replaced]
    if not parts:
        notes = Notes(warnings=notes.warnings)
        parts = [part_at(place) for place in chosen if carries_shape(place.obj)]
    parts = without_doubles([part for part in parts if part.solids], notes)
    if not parts:
        raise BalancerError.because(
            "no-solid-selected", "No solid is selected. Select parts in the tree or the 3D view."
        )
    trimmed = without_overlaps(_by_mass(read_densities(parts, default, given, Notes())), notes)
    parts = [trimmed.get(part, part) for part in parts]
    densities = read_densities(parts, default, given, notes)
    note_doubts(_by_mass(densities), notes)
    body = combined([part.volume for part in parts], [densities[part].value for part in parts])
    mass, inertia = body.size * MM**3, body.inertia * MM**5

    distance = about_axis = None
    if axis is not None:
        line = axis_of(axis)
        if line is None:
            raise BalancerError.because(
                "pick-without-axis",
                "The selection defines no axis. Pick a round face, an edge or a datum line.",
            )
        point, direction = line
        distance = offset(body.centre, point, direction)
        about_axis = float(direction @ inertia @ direction) + mass * (distance * MM) ** 2
    return MassSummary(
        parts=[part.label for part in parts],
        volume_mm3=sum(part.volume.size for part in parts),
        mass_kg=mass,
        centre_mm=body.centre,
        inertia_kg_m2=np.where(np.abs(inertia) < 1e-12 * inertia.max(), 0.0, inertia),
        axis_distance_mm=distance,
        axis_inertia_kg_m2=about_axis,
        assumptions=notes.assumptions,
        warnings=notes.warnings,
    )


def _by_mass(densities: Mapping[Part, Density]) -> Moving:
    whole = sum(part.volume.size * density.value for part, density in densities.items())

    def effect(lumps: Sequence[Lump]) -> float:
        return sum(lump.volume.size * lump.density for lump in lumps) / whole

    return Moving([list(densities)], densities, effect, tr("the mass"))
