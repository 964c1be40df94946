"""Put a reading into words."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...common.errors import quoted
from ...common.messages import joined, tr
from ...common.proposals import Proposal, ProposedJoint, ProposedLink
from .choice import BOLD
from .clues.bodies import largest
from .facts import facts
from .layout import Layout
from .trials.candidates import Candidate

_MOST_REASONS = 4
_IN_THE_SUMMARY = ("no-frame", "part-stands", "one-link")  # codes


def proposal(reading: Candidate, layout: Layout, rivals: Sequence[Candidate]) -> Proposal:
    ground, *moving = layout.links
    labels = [part.label for part in layout.links[ground] if part not in layout.pins]
    still = (
        tr("{} stands still.", quoted(labels))
        if len(labels) == 1
        else tr("{} stand still.", quoted(labels, 3))
    )
    names = quoted(moving, 10)
    moves = tr("The links that move are {}.", names) if moving[1:] else tr("Only {} moves.", names)
    summary = joined([still if labels else tr("The ground has no solid."), moves])
    return Proposal(
        summary=summary,
        evidence=_evidence(reading, rivals),
        links=[
            ProposedLink(n, [p.label for p in own], n == ground) for n, own in layout.links.items()
        ],
        joints=[
            ProposedJoint(joint.kind.value, list(joint.links), tuple(np.round(point, 10).tolist()))
            for joint, point, _ in layout.joints
        ],
        options=facts(reading),
    )


def doubtful_parts(reading: Candidate) -> list[str]:
    """For a panel to highlight."""
    bodies = [doubt.body for doubt in reading.riders.doubts]
    parts = []
    for guess in (guess for guess in reading.chain.guesses if guess.cost >= 1):
        bodies += [*guess.bond[1:], *guess.still, *(seat.bodies[0] for seat in guess.tie)]
        parts += [guess.support.part] if guess.support else []
        parts += [part for part, _ in guess.bar.ends if part] if guess.bar else []
    return list(dict.fromkeys(part.label for part in (*parts, *(body.main for body in bodies))))


def _evidence(reading: Candidate, rivals: Sequence[Candidate]) -> list[str]:
    """Its boldest guesses, what sets it apart from its rivals, and how it fared in motion."""
    theirs = [{reason.text for reason in rival.reasons} for rival in rivals]
    told = [r for r in reading.reasons if r.cost and r.text.code not in _IN_THE_SUMMARY]
    common = [reason for reason in told if all(reason.text in texts for texts in theirs)]
    told = [reason for reason in told if reason.cost >= 0.9 or reason not in common]
    ranked = sorted(
        told, key=lambda reason: (reason in common and reason.cost < BOLD, -reason.cost)
    )
    texts: list[str] = [reason.text for reason in told if reason in ranked[:_MOST_REASONS]]
    for body in dict.fromkeys(doubt.body for doubt in reading.riders.doubts):
        link = reading.link_of(body)
        if not link or link is reading.chain.ground:
            texts.append(tr("'{}' stands still.", body.label))
        else:
            texts.append(tr("'{}' is fixed to '{}'.", body.label, largest(link).label))
    collides = any(each.text.code == "reading-collides" for each in reading.objections)
    if reading.trial and not (collides or reading.moved):
        turns = reading.trial.turns_fully
        texts.append(tr("Nothing collides in a full turn.") if turns else tr("Nothing collides."))
    return list(dict.fromkeys(texts))
