"""Materials and mass properties of any parts."""

from __future__ import annotations

from collections.abc import Sequence

from ..common.errors import BalancerError
from ..common.messages import tr
from ..host import densities
from ..host.files import documents
from ..host.geometry.kernel import refusing_bad_geometry
from ..host.mass_properties import MassSummary, weigh
from ..host.part_settings import MassSetting, store
from ..host.picking import Pick, place_of
from ..host.tree import walk
from ..host.types import DocumentObject
from ..objects.studies import any_study_in, pieces_in
from ..objects.study import weights_in

Selected = DocumentObject | tuple[DocumentObject, str]  # as in FreeCAD's selection


def set_material(parts: Selected | list[Selected], material: float | str | None) -> None:
    """Give parts or containers a material's name, a density, or a weighed mass such as "120 g".

    It is stored on each object, and comes before its FreeCAD material. None clears it.
    """
    setting = None if material is None else MassSetting.read(material)
    picks = _picks(parts)
    if not picks:
        raise BalancerError(tr("No part is selected. Select parts in the tree or the 3D view."))
    document = picks[0].root.Document
    places, weights = walk(document), pieces_in(document)
    with documents.transaction(document, tr("Set material")):
        for obj in dict.fromkeys(place_of(pick, places).obj for pick in picks):
            if obj in weights:
                obj.Proxy.set_material(obj, setting)
            else:
                store(obj, setting)
        if study := any_study_in(document):
            study.touch()
            document.recompute()


@refusing_bad_geometry()
def mass_properties(
    parts: Selected | list[Selected],
    axis: Selected | None = None,
    *,
    density: float | str | None = None,
) -> MassSummary:
    """Of parts and containers together; also about the axis of an edge, a face or a datum line."""
    picks = _picks(parts)
    default = None if density is None else densities.default_density(density)
    weights = weights_in(picks[0].root.Document) if picks else []
    given = {weight.Name: MassSetting.read(weight.Density) for weight in weights}
    return weigh(picks, None if axis is None else _picks(axis)[0], default, given)


def _picks(given: Selected | Sequence[Selected]) -> list[Pick]:
    listed = given if isinstance(given, list) else [given]
    return [Pick(*each) if isinstance(each, tuple) else Pick(each) for each in listed]
