"""What the studies of linkages and of rotors have in common. Each depends on every part."""

from __future__ import annotations

from collections.abc import Sequence
from typing import ClassVar

from ..common.errors import BalancerError, quoted
from ..common.messages import tr
from ..host.files.fcstd import Look
from ..host.solids.inventory import Inventory, take_inventory
from ..host.tree import carries_shape
from ..host.types import Document, DocumentObject
from . import FORMAT_VERSION
from .inputs import drop_own_joints, has_news
from .piece import is_piece
from .stored import HIDDEN, OUTPUT, READ_ONLY, Properties, Stored

_STORED = {
    "FormatVersion": ("Integer", "Of Balancer's objects in this document"),
    "Inputs": ("LinkListGlobal", "The objects that the study is read from"),
}
_RESULTS = {"Problem": ("String", "Why the study cannot be solved, if so")}


class AnyStudy(Stored):
    properties: ClassVar[Sequence[Properties]] = (
        Properties("Study", _STORED, HIDDEN),
        Properties("Result", _RESULTS, READ_ONLY | OUTPUT),
    )

    def __init__(self, obj: DocumentObject) -> None:
        super().__init__(obj)
        obj.FormatVersion = FORMAT_VERSION

    def upgrade(self, obj: DocumentObject) -> None:
        obj.FormatVersion = max(obj.FormatVersion, FORMAT_VERSION)
        drop_own_joints(obj)

    def mustExecute(self, obj: DocumentObject) -> bool:
        """FreeCAD asks this in every recompute. Its observers are not told without a window."""
        return has_news(obj)


def any_study_in(document: Document) -> DocumentObject | None:
    """A document has one study at most."""
    marked = [o for o in document.Objects if {"FormatVersion", "Inputs"} <= set(o.PropertiesList)]
    for study in marked:
        if study.FormatVersion > FORMAT_VERSION:
            raise BalancerError(
                tr(
                    "'{}' was made by a newer Balancer (format {}). Update Balancer.",
                    study.Label,
                    study.FormatVersion,
                ),
                [study.Label],
            )
        if not isinstance(study.Proxy, AnyStudy):
            raise BalancerError(
                tr(
                    "'{}' was saved without Balancer, and is no longer parametric. Delete it and "
                    "its weights, and balance again.",
                    study.Label,
                ),
                [study.Label],
            )
    if len(marked) > 1:
        labels = [study.Label for study in marked]
        raise BalancerError(tr("There are several studies: {}. Keep one.", quoted(labels)), labels)
    return marked[0] if marked else None


def own_study_in(document: Document, is_rotor: bool) -> DocumentObject | None:
    study = any_study_in(document)
    ours = (*([study] if study else []), *pieces_in(document))
    if labels := [obj.Label for obj in ours if obj.Proxy.is_rotor != is_rotor]:
        kind = tr("a linkage") if is_rotor else tr("a rotor")
        raise BalancerError(
            tr(
                "The document is balanced as {}. Go on with the command for that, or delete {}.",
                kind,
                quoted(labels),
            ),
            labels,
        )
    return study


def has_rotor(document: Document) -> bool:
    return bool((study := any_study_in(document)) and study.Proxy.is_rotor)


def pieces_in(document: Document) -> list[DocumentObject]:
    """Also those whose study was deleted, so that a new study can adopt them."""
    return list(filter(is_piece, document.Objects))


def pieces_of(study: DocumentObject) -> list[DocumentObject]:
    return [piece for piece in pieces_in(study.Document) if piece.Study is study]


def require_current(objects: Sequence[DocumentObject]) -> None:
    """Of pieces, or of a study."""
    for obj in objects:
        study = getattr(obj, "Study", obj)
        if obj.Problem or study is None:
            cause = obj.Problem or tr("It has lost its study. Balance again.")
            raise BalancerError(tr("'{}' is out of date. {}", obj.Label, cause), [obj.Label])
        if "Touched" in (*obj.State, *study.State):
            raise BalancerError(
                tr("'{}' is out of date. Recompute the document.", obj.Label), [obj.Label]
            )


def looks(document: Document) -> dict[str, Look]:
    return {
        obj.Name: obj.Proxy.look
        for obj in document.Objects
        if isinstance(getattr(obj, "Proxy", None), Stored)
    }


def inventory_of(document: Document) -> Inventory:
    """The parts of the bare model: without the weights, and what is made from them."""
    weights = pieces_in(document)
    derived = {user for w in weights for user in w.InListRecursive if carries_shape(user)}
    derived -= set(weights)
    inventory = take_inventory(document, {*weights, *derived})
    if labels := sorted(obj.Label for obj in derived):
        inventory.notes.warnings.append(
            tr("Left out, as they are made from a counterweight: {}.", quoted(labels))
        )
    return inventory
