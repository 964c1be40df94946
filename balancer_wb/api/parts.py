"""Materials and mass properties of any parts."""

from __future__ import annotations

from collections.abc import Sequence

from ..common.errors import BalancerError
from ..common.materials import MassSetting
from ..common.messages import tr
from ..host import densities
from ..host.files import documents
from ..host.geometry.kernel import refusing_bad_geometry
from ..host.mass_properties import MassSummary, weigh
from ..host.part_settings import store
from ..host.picking import Pick, place_of
from ..host.tree import walk
from ..host.types import DocumentObject
from ..objects.counterweight import Counterweight
from ..objects.studies import pieces_in, studies_in

Selected = DocumentObject | tuple[DocumentObject, str]  # as in FreeCAD's selection


def set_material(parts: Selected | list[Selected], material: float | str | None) -> None:
    """Store a material on parts or containers. It comes before their FreeCAD material.

    >>> from balancer_wb import api
    >>> document = api.example()
    >>> api.set_material(document.Coupler, "120 g")
    >>> round(api.mass_properties(document.Coupler).mass_kg, 6)
    0.12

    Args:
        parts: An object, an (object, subname) pair as FreeCAD selects it, or a list of these.
        material: A material's name, a density in kg/m³, or a weighed mass with its unit, such as
            "120 g". None clears the setting.
    """
    setting = None if material is None else MassSetting.read(material)
    picks = _picks(parts)
    if not picks:
        raise BalancerError.because(
            "nothing-selected", "No part is selected. Select parts in the tree or the 3D view."
        )
    document = picks[0].root.Document
    places, weights = walk(document), pieces_in(document)
    with documents.transaction(document, tr("Set material")):
        for obj in dict.fromkeys(place_of(pick, places).obj for pick in picks):
            if obj in weights:
                obj.Proxy.set_material(obj, setting)
            else:
                store(obj, setting)
        if studies := studies_in(document):
            for study in studies:
                study.touch()
            document.recompute()


@refusing_bad_geometry()
def mass_properties(
    parts: Selected | list[Selected],
    axis: Selected | None = None,
    *,
    density: float | str | None = None,
) -> MassSummary:
    """The mass (kg), centre of mass (mm) and inertia (kg m²) of parts and containers together.

    >>> from balancer_wb import api
    >>> document = api.example()
    >>> crank = api.mass_properties(document.Crank, axis=(document.CrankShaft, "Face1"))
    >>> round(crank.mass_kg, 2), crank.axis_inertia_kg_m2 > 0
    (0.06, True)

    Args:
        parts: An object, an (object, subname) pair as FreeCAD selects it, or a list of these.
        axis: A round face, an edge or a datum line, about which the inertia is given too.
        density: The density in kg/m³, or the material, of the parts that have none.
    """
    picks = _picks(parts)
    default = None if density is None else densities.default_density(density)
    weights = pieces_in(picks[0].root.Document, Counterweight) if picks else []
    given = {weight.Name: MassSetting.read(weight.Density) for weight in weights}
    return weigh(picks, None if axis is None else _picks(axis)[0], default, given)


def _picks(given: Selected | Sequence[Selected]) -> list[Pick]:
    listed = given if isinstance(given, list) else [given]
    return [Pick(*each) if isinstance(each, tuple) else Pick(each) for each in listed]
