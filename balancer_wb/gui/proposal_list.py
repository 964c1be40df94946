"""The proposals of a question, to look at, play and accept. Linkages and rotors share it."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import partial
from typing import Any

from ..api import BalancerError
from ..api.proposals import Question, Track
from ..common.messages import tr
from ..common.proposals import Proposal
from ..host.types import Document
from ..objects.studies import pieces_in
from .busy import busy
from .proposal_card import ProposalCard
from .proposal_shapes import ProposalShapes
from .qt import QtCore, QtWidgets
from .widgets import Banner

_CYCLE, _FRAME_MS = 4.0, 30  # seconds for a cycle, however slowly the view is drawn
_NONE = 0  # in place of a proposal's number


class ProposalList(QtWidgets.QWidget):
    """`accepted` gets the facts of a proposal, as options."""

    painting = QtCore.Signal(bool)  # whether a proposal stands in for the model

    def __init__(
        self, document: Document, message: Banner, accepted: Callable[[dict[str, Any]], object]
    ) -> None:
        super().__init__(objectName="proposals")
        self._document, self._message, self._accepted = document, message, accepted
        self._question: Question | None = None
        self._shapes: ProposalShapes | None = None
        self._listed: list[Proposal] = []
        self._cards: list[ProposalCard] = []
        self._tracks: dict[int, list[Track]] = {}
        self._number, self._started = 1, 0.0
        self._clock = QtCore.QTimer(self, interval=_FRAME_MS)
        self._clock.timeout.connect(self._advance)
        self._none = QtWidgets.QRadioButton(
            tr("None of these: pick the parts by hand"),
            objectName="no_proposal",
            toolTip=tr("Show the model as it is, so that you can pick its parts and holes."),
        )
        self._none.clicked.connect(lambda *_: self._select(_NONE))
        self._radios = QtWidgets.QButtonGroup(self)
        self._radios.addButton(self._none, _NONE)
        layout = QtWidgets.QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(self._none)
        self.hide()

    def ask(self, question: Question) -> None:
        """The selection stays if the proposals do, and while the user gives the facts."""
        self.withdraw()
        self._question = question
        if question.proposals != self._listed:
            self._list(question.proposals)
            self._number = min(self._number, 1)
        self._select(self._number)
        self.show()

    def withdraw(self) -> None:
        """Leave the view. The list stays, but does nothing until it is asked again."""
        self._unpaint()
        self._question, self._tracks = None, {}

    def start_afresh(self) -> None:
        self._number = 1

    def dismiss(self) -> None:
        """Nothing is asked any more."""
        self.withdraw()
        self.start_afresh()
        self.hide()
        self.painting.emit(False)

    def _list(self, proposals: list[Proposal]) -> None:
        for card in self._cards:
            self._radios.removeButton(card.radio)
            card.hide()
            card.deleteLater()
        self._listed, self._cards = proposals, []
        for number, proposal in enumerate(proposals, 1):
            play, accept = partial(self._toggle, number), partial(self._accept, number)
            card = ProposalCard(number, proposal, self._message.units, play, accept)
            card.radio.clicked.connect(lambda *_, number=number: self._choose(number))
            self._radios.addButton(card.radio, number)
            self.layout().insertWidget(number - 1, card)
            self._cards.append(card)

    def _choose(self, number: int) -> None:
        if number != self._number:
            self._select(number)

    def _select(self, number: int) -> None:
        self._stop()
        self._number = number
        self._radios.button(number).setChecked(True)
        if number == _NONE:
            self._unpaint()
        elif self._question:
            parts, pieces = self._question.inventory.parts, pieces_in(self._document)
            self._shapes = self._shapes or ProposalShapes(self._document, parts, pieces)
            self._shapes.paint(self._listed[number - 1])
        self.painting.emit(number != _NONE)

    def _unpaint(self) -> None:
        self._stop()
        if self._shapes:
            self._shapes.remove()
        self._shapes = None

    def _toggle(self, number: int) -> None:
        was_playing = self._clock.isActive() and number == self._number
        self._select(number)
        if was_playing or not self._question:
            return
        try:
            with busy():
                self._tracks[number] = self._tracks.get(number) or self._question.tracks(number)
        except BalancerError as error:
            self._message.error(error)
            self._message.scroll_into_view()
            return
        self._started = time.monotonic()
        self._clock.start()
        self._cards[number - 1].set_playing(True)

    def _stop(self) -> None:
        self._clock.stop()
        for card in self._cards:
            card.set_playing(False)

    def _advance(self) -> None:
        if not self.isEnabled():  # beside another document, where Stop cannot be pressed
            self._select(self._number)
        elif self._shapes:
            share = (time.monotonic() - self._started) / _CYCLE % 1
            self._shapes.pose(
                track[int(share * len(track))] for track in self._tracks[self._number]
            )

    def _accept(self, number: int) -> None:
        self._select(number)
        if not self._question:
            return
        try:
            with busy():
                facts = self._question.facts(number)
        except BalancerError as error:
            self._message.error(error)
            self._message.scroll_into_view()
            return
        self._accepted(facts)
        self._message.scroll_into_view()
