"""One entry in the list of proposals."""

from __future__ import annotations

from collections.abc import Callable
from html import escape
from typing import Any

from ..common.messages import joined, shown, tr
from ..common.proposals import Proposal
from ..common.units import Units
from ..report.style import link_colour
from .qt import Qt, QtWidgets
from .widgets import button

_STYLE = "#card {{ border: 1px solid rgba({0}, {1}); background: rgba({0}, {2}) }}"
_SELECTED, _PLAIN = ("70, 130, 220", 255, 30), ("130, 145, 160", 120, 0)


class ProposalCard(QtWidgets.QFrame):
    """Its text wraps and is never cut. A click anywhere on it selects it."""

    def __init__(
        self,
        number: int,
        proposal: Proposal,
        units: Units,
        play: Callable[[], None],
        accept: Callable[[], None],
    ) -> None:
        super().__init__(objectName="card")
        self.radio = QtWidgets.QRadioButton(
            tr("Proposal {}", number), objectName=f"proposal{number}"
        )
        self.radio.toggled.connect(self._highlight)
        tip = tr("Move this proposal in the 3D view. The document does not change.")
        self._play = button(f"play{number}", tr("Play"), tip, play)
        tip = tr("Read the model in this way. OK then stores the choice in the study.")
        head, layout = QtWidgets.QHBoxLayout(), QtWidgets.QVBoxLayout(self)
        head.addWidget(self.radio, 2)
        head.addWidget(self._play, 1)
        head.addWidget(button(f"accept{number}", tr("Accept"), tip, accept), 1)
        layout.setContentsMargins(4, 3, 4, 3)
        layout.setSpacing(2)
        layout.addLayout(head)
        text = shown(
            joined([proposal.summary, joined(proposal.evidence)], "\n"), units, flags=False
        )
        layout.addWidget(_label(f"text{number}", text, Qt.TextFormat.PlainText))
        layout.addWidget(_label(f"key{number}", _key(proposal), Qt.TextFormat.RichText))
        self._highlight()

    def set_playing(self, is_playing: bool) -> None:
        self._play.setText(tr("Stop") if is_playing else tr("Play"))

    def mousePressEvent(self, event: Any) -> None:
        self.radio.setFocus()
        self.radio.click()

    def _highlight(self, *_: object) -> None:
        self.setStyleSheet(_STYLE.format(*_SELECTED if self.radio.isChecked() else _PLAIN))


def _label(name: str, text: str, kind: Any) -> QtWidgets.QLabel:
    label = QtWidgets.QLabel(objectName=name, wordWrap=True)
    label.setTextFormat(kind)
    label.setText(text)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.NoTextInteraction)
    label.setMinimumWidth(100)  # so that a long word cannot widen the panel
    return label


def _key(proposal: Proposal) -> str:
    entries = []
    for number, link in enumerate(proposal.links):
        if link.parts or not link.ground:
            name = link.name if link.parts else tr("{} (no solid)", link.name)
            name = escape(tr("Ground") if link.ground else name)
            patch = f"<span style='background:{link_colour(number)}'>{'&nbsp;' * 4}</span>"
            entries.append(f"{patch}&nbsp;{name}")
    return "&nbsp; ".join(entries)
