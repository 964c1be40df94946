"""What the studies of linkages and of rotors have in common. Each depends on every part."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import replace
from typing import ClassVar

from ..common.errors import BalancerError, quoted
from ..common.messages import message, tr
from ..host.files.fcstd import Look
from ..host.solids.inventory import Inventory, take_inventory
from ..host.tree import carries_shape
from ..host.types import Document, DocumentObject
from . import FORMAT_VERSION
from .inputs import drop_own_joints, has_news, is_study
from .piece import Piece
from .stored import HIDDEN, OUTPUT, READ_ONLY, Properties, Stored
from .views import show, show_pieces

_STORED = {
    "FormatVersion": ("Integer", "The format of Balancer's objects in this document."),
    "Inputs": ("LinkListGlobal", "The objects that the study is read from."),
}
# The pieces depend on their study, so its links to them must not count as dependencies.
_PIECES = {"Group": ("LinkListHidden", "The pieces that the tree shows under the study.")}
_RESULTS = {"Problem": ("String", "Why the study cannot be solved, if it cannot.")}


class AnyStudy(Stored):
    name: ClassVar[str]  # of a new one's object
    label: ClassVar[str]
    piece_class: ClassVar[type[Piece]] = Piece
    properties: ClassVar[Sequence[Properties]] = (
        Properties("Study", _STORED, HIDDEN),
        Properties("Study", _PIECES, HIDDEN | OUTPUT),
        Properties("Result", _RESULTS, READ_ONLY | OUTPUT),
    )

    @classmethod
    def added_to(cls, document: Document, label: str) -> DocumentObject:
        study = document.addObject("App::FeaturePython", cls.name)
        study.Label = label
        cls(study)
        show(study, cls.look)
        return study

    @classmethod
    def free_label(cls, document: Document) -> str:
        labels = (f"{tr(cls.label)} {n}" if n > 1 else tr(cls.label) for n in itertools.count(1))
        return next(label for label in labels if not document.getObjectsByLabel(label))

    def __init__(self, obj: DocumentObject) -> None:
        super().__init__(obj)
        obj.FormatVersion = FORMAT_VERSION

    def upgrade(self, obj: DocumentObject) -> None:
        obj.FormatVersion = max(obj.FormatVersion, FORMAT_VERSION)
        obj.Group = pieces_of(obj)
        drop_own_joints(obj)

    def mustExecute(self, obj: DocumentObject) -> bool:
        """FreeCAD asks this in every recompute. Its observers are not told without a window."""
        return has_news(obj)


def studies_in(document: Document, kind: type[AnyStudy] = AnyStudy) -> list[DocumentObject]:
    """It refuses a document with a study that cannot be used."""
    marked = list(filter(is_study, document.Objects))
    for study in marked:
        if study.FormatVersion > FORMAT_VERSION:
            raise BalancerError.because(
                "newer-format",
                "'{}' was made by a newer Balancer (format {}). Update Balancer.",
                study.Label,
                study.FormatVersion,
                parts=[study.Label],
            )
        if not isinstance(study.Proxy, AnyStudy):
            raise BalancerError.because(
                "saved-without-balancer",
                "'{}' was saved without Balancer, and is no longer parametric. Delete it and its "
                "weights, and balance again.",
                study.Label,
                parts=[study.Label],
            )
    return [study for study in marked if isinstance(study.Proxy, kind)]


def chosen_study(
    document: Document, kind: type[AnyStudy], given: object, may_be_new: bool = False
) -> DocumentObject | None:
    """The one that is given by its object, label or name; else the only one. None if it is new."""
    studies = studies_in(document, kind)
    named = [study for study in studies if study is given or study.Label == given]
    found = (named or [study for study in studies if study.Name == given]) if given else studies
    labels = [study.Label for study in found or studies]
    if len(found) > 1:
        raise BalancerError.because(
            "several-studies",
            "The document has several studies: {}. Name the one to use {--study}.",
            quoted(labels),
            parts=labels,
        )
    if given and not found and not (may_be_new and isinstance(given, str)):
        cure = tr("Choose from {}.", quoted(labels)) if labels else tr("Balance the model first.")
        raise BalancerError.because(
            "unknown-study",
            "No study of this kind is called '{}'. {}",
            getattr(given, "Label", given),
            cure,
        )
    if given and not found and any(map(is_study, document.getObjectsByLabel(given))):
        raise BalancerError.because(
            "other-kind-of-study",
            "'{}' is a study of another kind: one balances a linkage, and the other a rotor. Give "
            "another label {--study}.",
            given,
        )
    if given and not found and document.getObjectsByLabel(given):
        raise BalancerError.because(
            "label-taken",
            "A new study cannot be called '{}', as another object is. Give another label "
            "{--study}.",
            given,
        )
    return found[0] if found else None


def pieces_in(document: Document, kind: type[Piece] = Piece) -> list[DocumentObject]:
    return [obj for obj in document.Objects if isinstance(getattr(obj, "Proxy", None), kind)]


def pieces_of(study: DocumentObject) -> list[DocumentObject]:
    return [piece for piece in pieces_in(study.Document) if piece.Study is study]


def show_alone(study: DocumentObject) -> None:
    """The pieces of two studies would lie in each other."""
    for each in sorted(studies_in(study.Document), key=lambda each: each is study):
        if each is not study or not each.Visibility:
            each.Visibility = each is study
            show_pieces(each, each is study)


def require_current(objects: Sequence[DocumentObject]) -> None:
    """Of pieces, or of a study."""
    for obj in objects:
        study = getattr(obj, "Study", obj)
        if obj.Problem or study is None:
            cause = obj.Problem or tr("It has lost its study. Balance again, or delete it.")
            raise BalancerError.because(
                "out-of-date", "'{}' is out of date. {}", obj.Label, cause, parts=[obj.Label]
            )
        if "Touched" in (*obj.State, *study.State):
            raise BalancerError.because(
                "out-of-date",
                "'{}' is out of date. Recompute the document.",
                obj.Label,
                parts=[obj.Label],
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
            message(
                "made-from-weight",
                "Left out, as they are made from a counterweight: {}.",
                quoted(labels),
            )
        )
    return replace(inventory, replaced=[p.PartKey for p in weights if hasattr(p, "PartKey")])
