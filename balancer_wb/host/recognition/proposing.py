"""Put a reading into words, and into the options that would make it the only one."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...common.errors import quoted
from ...common.messages import tr
from ...common.proposals import Proposal, ProposedJoint, ProposedLink
from ...core.arrays import Reals
from ..geometry.plane import placed, turned
from ..parts import Part
from .bodies import Body, parts_of
from .candidates import Candidate
from .guess import Guess, Objection
from .layout import Layout

_MOST_REASONS = 4


def proposal(reading: Candidate, layout: Layout, rivals: Sequence[Candidate]) -> Proposal:
    ground, *moving = layout.links
    labels = [part.label for part in layout.links[ground] if part not in layout.pins]
    still = (
        tr("{} stands still.", quoted(labels))
        if len(labels) == 1
        else tr("{} stand still.", quoted(labels, 3))
    )
    summary = tr(
        "{} The links that move are {}." if moving[1:] else "{} The link that moves is {}.",
        still if labels else tr("The ground has no solid."),
        quoted(moving, 10),
    )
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
        options={name: facts for name, facts in _facts(reading).items() if facts},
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

    def reasons(each: Candidate) -> list[Guess | Objection]:
        found: list[Guess | Objection] = [*each.chain.guesses, *each.objections]
        return [
            r
            for r in found
            if (r.cost and r.text.code not in ("no-frame", "part-stands"))
            or (each.moved and r is found[-1])
        ]

    shared = [{reason.text for reason in reasons(rival)} for rival in rivals]
    own = [
        r for r in reasons(reading) if r.cost >= 0.9 or not all(r.text in each for each in shared)
    ]
    ranked = sorted(
        own, key=lambda r: (all(r.text in each for each in shared) and r.cost < 2, -r.cost)
    )
    texts: list[str] = [reason.text for reason in own if reason in ranked[:_MOST_REASONS]]
    if len(own) > _MOST_REASONS:
        texts.append(tr("There are {} more points like these.", len(own) - _MOST_REASONS))
    for doubt in () if reading.moved else dict.fromkeys(d.body for d in reading.riders.doubts):
        link = reading.link_of(doubt)
        if link and link is not reading.chain.ground:
            texts.append(
                tr("'{}' is fixed to '{}'.", doubt.label, max(link, key=lambda b: b.size).label)
            )
    trial = reading.trial
    if (
        trial
        and not any(each.text.code == "reading-collides" for each in reading.objections)
        and not reading.moved
    ):
        texts.append(
            tr("Nothing collides in a full turn.") if trial.turns_fully else tr("Nothing collides.")
        )
    return texts


def _facts(reading: Candidate) -> dict[str, Any]:
    chain, evidence = reading.chain, reading.chain.evidence
    ground: list[str] = []
    attach: dict[str, str] = {}
    joints: list[tuple[Any, ...]] = []
    links, removed, separate = [], [], []

    def put(body: Body, link: Sequence[Body]) -> None:
        if link and link is not chain.ground:
            holder = evidence.driver if evidence.driver in link else max(link, key=lambda b: b.size)
        elif not (holder := evidence.ground):
            ground.append(body.label)
        if holder and body is not holder:
            attach.update({part.label: holder.label for part in body.parts})

    for link in (chain.ground, *chain.moving):
        for body in link:
            put(body, link)
    for body in dict.fromkeys(doubt.body for doubt in reading.riders.doubts):
        put(body, reading.link_of(body) or ())
    for guess in chain.guesses:
        if guess.tie:
            first, point = _main_of(guess.tie[0].pivot, evidence.body_of)
            others = {
                p: at
                for p, at in guess.tie[1].pivot.items()
                if evidence.body_of[p] is not evidence.body_of[first]
            }
            second, _ = _main_of(others, evidence.body_of)
            joints.append(
                ("pin", first.label, second.label, _line(first, point, evidence.plane.normal))
            )
        for slide in guess.slides:
            first, second = slide.parts
            joints.append(
                (
                    slide.kind.value,
                    first.label,
                    second.label,
                    _line(first, slide.point, slide.direction),
                )
            )
        if support := guess.support:
            joints.append((support.kind.value, support.part.label, "", _line(*support[1:])))
        if bar := guess.bar:
            (_, pivot), *pins = bar.ends
            links += [(bar.name, _line(None, pivot), _line(part, point)) for part, point in pins]
        removed += [
            (p.label, _line(p, at)) for pivot in guess.unpinned for p, at in list(pivot.items())[1:]
        ]
        separate += (
            [guess.alone.label]
            if guess.alone and evidence.connections.separate.isdisjoint(parts_of([guess.alone]))
            else []
        )
    return {
        "ground": ground,
        "attach": attach,
        "separate": separate,
        "add_joints": joints,
        "add_links": links,
        "remove_joints": removed,
    }


def _main_of(pivot: dict[Part, Reals], body_of: Any) -> tuple[Part, Reals]:
    return min(pivot.items(), key=lambda each: body_of[each[0]].is_idle)


def _line(part: Part | None, point: Reals, *direction: Reals) -> tuple[float, ...]:
    """A point, and perhaps a direction, as they are in the model before it was straightened."""
    if part and part.nudge:
        back = part.nudge.inverse()
        point, direction = placed(back, point), tuple(turned(back, each) for each in direction)
    return tuple((np.concatenate([point, *direction]).round(12) + 0.0).tolist())
