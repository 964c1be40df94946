"""Each part's density: the user's own setting, else its FreeCAD material, else the default."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

from ..common import parsing
from ..common.errors import MaterialError, MissingMaterialError, quoted
from ..common.materials import MassSetting
from ..common.messages import Message, joined, message, tr
from ..common.notes import Notes
from .cards import Density
from .parts import Part
from .solids.materials import Materials, from_weighing
from .tree import Occurrence
from .types import DocumentObject

_PLAUSIBLE = (25.0, 23_000.0)  # rigid foam to osmium


def default_density(given: float | str) -> float:
    return parsing.density(given, tr("The default density"))


def known_densities(
    parts: Sequence[Part],
    default: float | None,
    pending: Mapping[str, MassSetting],
    still: Collection[Part] = (),
) -> dict[Part, Density]:
    """The densities of the parts that have one. `pending` holds unsaved settings, by key.

    The mass of a part that is `still` causes no load, so such a part may mix materials.
    """
    found: dict[Part, Density] = {}
    weighed: dict[tuple[Occurrence, float], list[Part]] = {}
    materials = Materials(parts, default, pending)
    for part in parts:
        owners = materials.owners(part.place.obj)
        sources = [materials.source(part, owner) for owner in owners]
        distinct = {each.value if isinstance(each, Density) else each for each in sources}
        if len(distinct) > 1 and part not in still:
            raise _mixed(part, dict(zip(owners, sources, strict=True)), pending)
        if isinstance(source := next((each for each in sources if each), None), Density):
            found[part] = source
        elif source:
            weighed.setdefault(source, []).append(part)
    for (place, mass), sharers in sorted(weighed.items(), key=lambda item: -len(item[0][0].chain)):
        found |= dict.fromkeys(sharers, _from_mass(place, mass, sharers, found))

    return found


def read_densities(
    parts: Sequence[Part],
    default: float | None,
    pending: Mapping[str, MassSetting],
    notes: Notes,
    still: Collection[Part] = (),
) -> dict[Part, Density]:
    """The densities of all these parts. Each is stated in the notes."""
    found = known_densities(parts, default, pending, still)
    if missing := [part.label for part in parts if part not in found]:
        raise MissingMaterialError.because(
            "no-material",
            "No density is known for {}. Give each a material that has a density (FreeCAD's "
            "Default is no material), or give a default density {--density}.",
            quoted(missing),
            parts=missing,
        )
    materials = Materials(parts, default, pending)
    notes.warnings += [text for part in parts for text in materials.doubts(part, found[part])]
    for density in dict.fromkeys(found[part] for part in parts):
        labels = quoted(part.label for part in parts if found[part] == density)
        notes.assumptions.append(
            message(
                "density-used",
                "Density {:.6g kg/m³} ({}): {}.",
                density.value,
                density.source,
                labels,
            )
        )
        notes.warnings += doubts(density.value, labels)
    return found


def doubts(density: float, labels: str) -> list[Message]:
    if _PLAUSIBLE[0] <= density <= _PLAUSIBLE[1]:
        return []
    return [
        message(
            "implausible-density",
            "No solid material has the density of {}, {:g kg/m³}. Check its unit.",
            labels,
            density,
        )
    ]


def _mixed(
    part: Part, sources: Mapping[DocumentObject, object], pending: Collection[str]
) -> MaterialError:
    listed = (
        tr("'{}' ({:g kg/m³})", obj.Label, each.value)
        if isinstance(each, Density)
        else f"'{obj.Label}'"
        for obj, each in sources.items()
    )
    if any(obj.Name in pending for obj in sources):
        cure = tr(
            "To use each solid's own density, set their materials in the model (Set material)."
        )
    else:
        cure = tr(
            "Its shape does not show where each one ends. Keep them as separate parts, or cut "
            "one from the other and fuse them last."
        )
    text = message(
        "mixed-materials",
        "'{}' is made from solids of different materials: {}. {} Or give '{}' one material or its "
        "weighed mass {--material}.",
        part.label,
        joined(listed, ", "),
        cure,
        part.label,
    )
    return MaterialError(text, [part.label])


def _from_mass(
    place: Occurrence, mass: float, sharers: list[Part], known: dict[Part, Density]
) -> Density:
    """Spread a weighed mass evenly over the parts that have no setting of their own."""
    others = sum(d.value * p.volume.size * 1e-9 for p, d in known.items() if p.place.is_in(place))
    if others >= mass:
        raise MaterialError.because(
            "weighed-mass-too-low",
            "'{}' is given a mass of {:g kg}, but some of its parts alone have {:.4g kg}. Correct "
            "the mass or their materials.",
            place.label,
            mass,
            others,
            parts=[place.label],
        )
    size = sum(part.volume.size for part in sharers) * 1e-9
    return from_weighing(mass - others, size, mass, place.label)
