"""The study of a linkage: it stores the settings, and sizes the weights."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import ClassVar

from ..common.errors import BalancerError
from ..common.messages import tr
from ..host.assembly_joints import solve
from ..host.recognition.model import Model
from ..host.tree import is_assembly
from ..host.types import Document, DocumentObject
from ..planning.linkage.analysis import Analysis, analyse
from ..planning.linkage.designs import Designs
from ..planning.linkage.goals import plan
from ..planning.linkage.settings import Aim, Goal
from ..planning.linkage.weight import Weight
from .counterweight import designs_of
from .inputs import gather_inputs
from .piece import failing_plainly, is_weight
from .settings import PROPERTIES, stored_settings
from .stored import HIDDEN, Properties
from .studies import AnyStudy, inventory_of, own_study_in, pieces_of
from .views import STUDY_LOOK, show


class Study(AnyStudy):
    is_rotor, look = False, STUDY_LOOK
    properties = (
        Properties("Study", PROPERTIES),
        Properties(
            "Study",
            {"Top": ("Vector", "The normal of the plane of motion, in the ground's frame")},
            HIDDEN,
        ),
        *AnyStudy.properties,
    )
    defaults: ClassVar[Mapping[str, object]] = {"Goal": Aim.goal.value}
    # Shared with the weights, for one recompute.
    _analysis: Analysis | None = None
    _weights: list[Weight] | BalancerError | None = None

    def choices(self, obj: DocumentObject) -> Mapping[str, Iterable[str]]:
        return {"Goal": (goal.value for goal in Goal)}

    def execute(self, obj: DocumentObject) -> None:
        self._analysis = self._weights = None
        gather_inputs(obj)
        # An assembly solves after its members, which is too late for links of a new length.
        for owner in {user for weight in pieces_of(obj) for user in weight.InList}:
            if is_assembly(owner):
                solve(owner)
        with failing_plainly(obj):
            study_in(obj.Document)  # which refuses a newer format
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
            designs = designs_of(pieces_of(obj), analysis.model, staying=True)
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
    return own_study_in(document, is_rotor=False)


def weights_in(document: Document) -> list[DocumentObject]:
    return list(filter(is_weight, document.Objects))
