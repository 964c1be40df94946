"""A rotor's axis as a caller gives it, turned into the text that the study stores."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from ..common.errors import BalancerError, quoted
from ..common.messages import tr
from ..common.parsing import finite, listed
from ..common.units import Kind
from ..host.picking import DATUM_LINES, Pick, axis_of, place_of
from ..host.tree import carries_shape, walk
from ..host.types import Document
from .piece import is_piece
from .references import References
from .studies import inventory_of


def stored_axis(document: Document, given: Any) -> str:
    """As the study stores it."""
    places = walk(document)
    if hasattr(given, "Document") or (
        isinstance(given, tuple) and given and hasattr(given[0], "Document")
    ):
        pick = Pick(*given) if isinstance(given, tuple) else Pick(given)
        if (obj := pick.root.getSubObject(pick.subname, retType=1)) and obj.TypeId in DATUM_LINES:
            return str(obj.Name)
        place = place_of(pick, places)
        line, own = axis_of(pick), axis_of(Pick(place.root, place.subname + pick.element))
        if pick.element and line is None:
            raise BalancerError.because(
                "no-axis-picked", "That gives no axis. Pick a round face, an edge or a datum line."
            )
        # The elements of an earlier feature, or of a piece that is made anew, cannot be named.
        if line and (is_piece(place.obj) or not (own and np.allclose(line, own, atol=1e-9))):
            return " ".join(map(repr, np.ravel(line).tolist()))
        if is_piece(place.obj):
            return str(getattr(place.obj, "PartKey", ""))
        return f"{place.key} {pick.element}".strip()
    if not isinstance(given, str) or (
        re.fullmatch(r"[-+\d\s.,;e]+", given) and len(listed(given)) == 6
    ):
        entries = [
            n for each in listed(given) for n in ([each] if isinstance(each, str) else listed(each))
        ]
        numbers = [finite(each, Kind.LENGTH, "mm", tr("The axis")) for each in entries]
        if len(numbers) != 6 or not any(numbers[3:]):
            raise BalancerError.because(
                "invalid-axis",
                "An axis needs six numbers: a point, and a direction. Give them {--axis}.",
            )
        return " ".join(map(repr, numbers))
    if re.fullmatch(r"\s*([-+]?[xyzXYZ])?\s*", given):
        return given.strip(" +-").lower()
    datums = [
        obj
        for obj in document.Objects
        if obj.TypeId in DATUM_LINES and given in (obj.Label, obj.Name)
    ]
    if len(datums) > 1:
        raise BalancerError.because(
            "ambiguous-datum",
            "Several datum lines are called '{}'. Give one of: {}.",
            given,
            quoted(obj.Name for obj in datums),
        )
    if datums:
        return str(datums[0].Name)
    edges = [place for place in places if place.label == given and carries_shape(place.obj)]
    element = None if edges else re.fullmatch(r"(.+?)[.: ]((?:Face|Edge)\d+)", given)
    key = (
        edges[0].key
        if len(edges) == 1
        else References(inventory_of(document)).key(
            element[1] if element else given, tr("the axis")
        )
    )
    return f"{key} {element[2]}" if element else key
