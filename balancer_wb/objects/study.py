"""The study: it stores the settings, and depends on every part, so that weights stay current."""

from __future__ import annotations

import FreeCAD as App

from ..core.errors import BalancerError, quoted
from ..host.fixing import solve
from ..host.reading.inventory import Inventory, take_inventory
from ..host.reading.model import Model
from ..host.tree import carries_shape, is_assembly, is_folder, is_link
from ..host.types import Document, DocumentObject
from ..planning.analysis import Analysis, analyse
from ..planning.designs import Designs
from ..planning.goals import plan
from ..planning.weight import Weight
from ..words import tr
from . import FORMAT_VERSION
from .counterweight import designs_of
from .proxy import (
    HIDDEN,
    OUTPUT,
    READ_ONLY,
    Stateless,
    add_properties,
    failing_plainly,
    instances,
    is_weight,
    migrating,
)
from .settings import declare, stored_settings
from .views import STUDY_LOOK, show


class Study(Stateless):
    # Shared with the weights, for one recompute.
    _analysis: Analysis | None = None
    _weights: list[Weight] | BalancerError | None = None

    def __init__(self, obj: DocumentObject) -> None:
        declare(obj)
        stored = {
            "FormatVersion": ("Integer", "Of Balancer's objects in this document"),
            "Top": ("Vector", "The normal of the plane of motion, in the ground's frame"),
            "Inputs": ("LinkListGlobal", "The objects that the study is read from"),
        }
        add_properties(obj, "Study", stored, HIDDEN)
        problem = {"Problem": ("String", "Why the study cannot be solved, if so")}
        add_properties(obj, "Result", problem, READ_ONLY | OUTPUT)
        obj.FormatVersion, obj.Proxy = FORMAT_VERSION, self

    def onDocumentRestored(self, obj: DocumentObject) -> None:
        if obj.FormatVersion < FORMAT_VERSION:
            with migrating(obj):
                declare(obj)
                obj.FormatVersion = FORMAT_VERSION

    def execute(self, obj: DocumentObject) -> None:
        self._analysis = self._weights = None
        # An assembly solves after its members, which is too late for links of a new length.
        for owner in {user for weight in weights_of(obj) for user in weight.InList}:
            if is_assembly(owner):
                solve(owner)
        with failing_plainly(obj):
            self.analysis(obj)

    def analysis(self, obj: DocumentObject) -> Analysis:
        if self._analysis and obj.Document.Recomputing:
            return self._analysis
        self._weights = None
        self._analysis = analyse(inventory_of(obj.Document), stored_settings(obj))
        return self._analysis

    def sized(self, obj: DocumentObject) -> tuple[Model, list[Weight]]:
        """All weights at once, since each changes what the others must do and where they fit."""
        analysis = self.analysis(obj)
        if self._weights is None:
            designs = designs_of(weights_of(obj), analysis.model, staying=True)
            try:
                self._weights = plan(analysis, Designs(designs))[1]
            except BalancerError as error:
                self._weights = error
        if isinstance(self._weights, BalancerError):
            raise self._weights
        return analysis.model, self._weights


def add_study(document: Document) -> DocumentObject:
    study = document.addObject("App::FeaturePython", "BalanceStudy")
    study.Label = tr("Balance study")
    Study(study)
    show(study, STUDY_LOOK)
    return study


def study_in(document: Document) -> DocumentObject | None:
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
        if not isinstance(study.Proxy, Study):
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


def weights_in(document: Document) -> list[DocumentObject]:
    """Also those whose study was deleted, so that a new study can adopt them."""
    return list(filter(is_weight, document.Objects))


def weights_of(study: DocumentObject) -> list[DocumentObject]:
    return [weight for weight in weights_in(study.Document) if weight.Study is study]


def inventory_of(document: Document) -> Inventory:
    """The parts of the bare linkage: without the weights, and what is made from them."""
    weights = weights_in(document)
    derived = {user for w in weights for user in w.InListRecursive if carries_shape(user)}
    derived -= set(weights)
    inventory = take_inventory(document, {*weights, *derived})
    if labels := sorted(obj.Label for obj in derived):
        inventory.notes.warnings.append(
            tr("Left out, as they are made from a counterweight: {}.", quoted(labels))
        )
    return inventory


def watch_inputs(study: DocumentObject) -> None:
    """Depend on all that can change the linkage, but not on what depends on the study."""
    dependants = {study, *study.InListRecursive}
    inputs = [obj for obj in study.Document.Objects if obj not in dependants and _is_input(obj)]
    if inputs != study.Inputs:
        study.Inputs = inputs


def _is_input(obj: DocumentObject) -> bool:
    if is_folder(obj) or is_assembly(obj) or obj.isDerivedFrom("Part::Part2DObject"):
        return False
    if obj.isDerivedFrom("PartDesign::Feature"):
        return False  # its Body stands for it
    kinds = ("Part::Feature", "Mesh::Feature", "App::Part", "App::LinkGroup", "App::MaterialObject")
    is_joint = hasattr(obj, "JointType") or hasattr(obj, "ObjectToGround")
    return is_link(obj) or is_joint or any(obj.isDerivedFrom(kind) for kind in kinds)


class _Watcher:
    """A part that is added later must count, so the inputs are renewed before each recompute."""

    def slotBeforeRecomputeDocument(self, document: Document) -> None:
        for study in instances(document, Study):
            study.Proxy._analysis = None
            if any("Touched" in weight.State for weight in weights_of(study)):
                study.touch()
            watch_inputs(study)


App.addDocumentObserver(_Watcher())
