"""Use a reading only if it clearly wins, and otherwise ask. Linkages and rotors share this."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol, TypeVar

from ...common.errors import BalancerError, OpenQuestionError
from ...common.messages import joined, message, tr
from ...common.proposals import Proposal

BOLD = 2.0  # a guess or an objection that costs this much is never accepted without asking
MARGIN = 1.5  # by which a reading must beat all others to be used without asking
LISTED = 3.5  # readings that cost this much more than the best are not proposed
_MOST_PROPOSALS = 6


class Scored(Protocol):
    @property
    def cost(self) -> float:
        """How unlikely it is. A difference of 1 stands for odds of roughly 3 to 1."""

    @property
    def is_bold(self) -> bool: ...


_Reading = TypeVar("_Reading", bound=Scored)


def shortlist(readings: Sequence[_Reading]) -> list[_Reading]:
    ranked = sorted(readings, key=lambda reading: round(reading.cost, 6))
    return [each for each in ranked if each.cost < ranked[0].cost + LISTED][:_MOST_PROPOSALS]


def is_clear(ranked: Sequence[Scored]) -> bool:
    if not ranked or ranked[0].is_bold:
        return False
    return all(rival.cost - ranked[0].cost > MARGIN - 1e-6 for rival in ranked[1:])


def question(lead: str, proposals: Sequence[Proposal], parts: Sequence[str]) -> OpenQuestionError:
    listed = (tr("{}. {}", number, each.text) for number, each in enumerate(proposals, 1))
    text = message(
        "which-reading",
        "{} {}\n{}",
        lead,
        tr(
            "Choose the right reading by its number {:flag}, or give the facts yourself.",
            "--reading 1",
        )
        if proposals[1:]
        else tr("If this reading is right, accept it {:flag}.", "--reading 1"),
        joined(listed, "\n"),
    )
    return OpenQuestionError(text, parts, proposals[0].options, proposals)


def chosen(asked: BalancerError | None, number: int) -> Proposal | None:
    """None where nothing is asked, and the first reading is therefore the one in use."""
    proposals = asked.readings if isinstance(asked, OpenQuestionError) else []
    if number <= len(proposals):
        return proposals[number - 1]
    if number == 1:
        return None
    cause = (
        tr("Give a number from 1 to {}.", len(proposals))
        if proposals
        else tr(
            "Nothing is asked, as the model is clear or its study holds an earlier choice. Give "
            "the facts that differ, or start a new study {--study}."
        )
    )
    raise BalancerError.because("no-such-reading", "There is no reading {}. {}", number, cause)


def nearest(asked: BalancerError | None, accepted: Proposal) -> Proposal | None:
    """The answer to a further doubt that an accepted proposal's facts raise, and it has settled."""

    def moving(proposal: Proposal) -> set[tuple[str, str]]:
        links = (link.parts for link in proposal.links if not link.ground)
        return {(part, other) for parts in links for part in parts for other in parts[:20]}

    proposals = asked.readings if isinstance(asked, OpenQuestionError) else []
    return min(proposals, key=lambda each: len(moving(each) ^ moving(accepted)), default=None)
