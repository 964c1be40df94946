"""Which of a document's studies a panel works on."""

from __future__ import annotations

from typing import Any

from ..common.messages import tr
from ..host.types import Document, DocumentObject
from ..objects.inputs import is_study
from ..objects.studies import AnyStudy, pieces_in
from . import selection
from .qt import QtWidgets
from .widgets import ChoiceField, show_row

_last_used: dict[str, str] = {}  # the name of a study, by the name of its document


def active_study(document: Document, kind: type[AnyStudy] = AnyStudy) -> DocumentObject | None:
    """That which is selected, or has a selected piece; else that used last, or one that shows."""
    studies = [obj for obj in document.Objects if isinstance(getattr(obj, "Proxy", None), kind)]
    picked = (pick.root.getSubObject(pick.subname, retType=1) for pick in selection.picks(document))
    wanted = [
        *(getattr(obj, "Study", obj) for obj in picked),
        document.getObject(_last_used.get(document.Name, "")),
    ]
    wanted += sorted(studies, key=lambda study: study.Visibility)[::-1]
    return next((study for study in wanted if study in studies), None)


def remember(document: Document, label: str) -> None:
    _last_used[document.Name] = document.getObjectsByLabel(label)[0].Name


def study_keyword(document: Document, study: DocumentObject | None) -> dict[str, Any]:
    """Empty where it is the only one, which keeps the echoed call short."""
    return {"study": study} if study and sum(map(is_study, document.Objects)) > 1 else {}


class StudyField(ChoiceField):
    """It shows only where there is a choice. For one `kind` of study, it offers a new one too."""

    def __init__(self, document: Document, kind: type[AnyStudy] = AnyStudy) -> None:
        super().__init__("study", tr("The study to work on. Each has its own weights."), {})
        self._document, self._kind = document, kind
        self.study = active_study(document, kind)
        self.row = [QtWidgets.QLabel(tr("Study")), self]
        self.edited.connect(self._choose)
        self.update_entries()

    @property
    def keyword(self) -> dict[str, Any]:
        """The option that names the study in a call."""
        if self.study is None and self.count() > 1:
            return {"study": self._kind.free_label(self._document)}
        return study_keyword(self._document, self.study)

    @property
    def pieces(self) -> list[DocumentObject]:
        """Those that a preview hides: the study's own, and those of its alternatives."""
        return pieces_in(self._document, self._kind.piece_class)

    def update_entries(self) -> None:
        """After a change of the document, in which the study may be gone."""
        studies = [
            o for o in self._document.Objects if isinstance(getattr(o, "Proxy", None), self._kind)
        ]
        if self.study is not None and self.study not in studies:
            self.study = active_study(self._document, self._kind)
        entries = {study.Name: study.Label for study in studies}
        self.offer(entries if self._kind is AnyStudy else entries | {"": tr("A new study")})
        self.display(self.study.Name if self.study else "")
        show_row(self.row, self.count() > 1)

    def _choose(self, name: str) -> None:
        self.study, _last_used[self._document.Name] = self._document.getObject(name), name
