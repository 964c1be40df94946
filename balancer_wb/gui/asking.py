"""A question about how to read the model, in the words of the panels."""

from __future__ import annotations

from ..common.errors import BalancerError, OpenQuestionError
from ..common.messages import joined, tr


def question_in(error: BalancerError) -> OpenQuestionError | None:
    """Only one that has proposals."""
    return error if isinstance(error, OpenQuestionError) and error.readings else None


def invitation(asked: OpenQuestionError) -> str:
    """For a panel that lists the proposals."""
    return joined([asked.lead, tr("Play a proposal, and accept it if it is right.")])


def referral(asked: OpenQuestionError) -> str:
    """For any other panel."""
    is_rotor = "parts" in asked.readings[0].options
    command = tr("Balance rotor") if is_rotor else tr("Balance linkage")
    cure = tr("Open {}, accept one of its proposals, and press OK.", command)
    return joined([asked.lead, cure])
