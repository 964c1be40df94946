"""The design of each piece: as the document has it, and as the caller amends it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...common.errors import BalancerError
from ...common.messages import tr
from ...host.weights.design import Design, Role
from ...options.weight import Side


@dataclass(frozen=True)
class Designs:
    """Without `amend`, as in a recompute, no piece can be added, split or joined."""

    stored: Mapping[tuple[Role, str], Sequence[Design]]  # by role and link
    amend: Callable[[Design, str], Design] | None = None
    labelled: Callable[[str], str] = str  # completes the label of a new piece

    def weights(self, link: str) -> list[Design]:
        """One, or one for each face."""
        old = list(self.stored.get((Role.WEIGHT, link), ()))[:2]
        if self.amend is None:
            return old
        old = old or [Design(self.labelled(tr("{} counterweight", link)))]
        whole = (
            old[0]
            if len(old) == 1
            else replace(old[0], side=Side.BOTH, weight_mass=2 * old[0].weight_mass)
        )
        new = self.amend(whole, link)
        if new == whole or new.side is not Side.BOTH:
            return old if new == whole else [new]
        top, bottom = halves(new)
        return [top, replace(bottom, label=old[1].label, name=old[1].name) if old[1:] else bottom]

    def piece(self, role: Role, link: str, label: str, number: int = 0, **usual: Any) -> Design:
        old = self.stored.get((role, link), ())[number : number + 1]
        if self.amend:
            return self.amend(
                old[0] if old else Design(self.labelled(label), role=role, **usual), link
            )
        if not old:
            raise BalancerError.because(
                "piece-missing", "The goal now needs a further part, '{}'. Balance again.", label
            )
        return old[0]


def halves(design: Design) -> list[Design]:
    top = replace(design, side=Side.TOP, weight_mass=design.weight_mass / 2)
    return [top, replace(top, side=Side.BOTTOM, label=tr("{} 2", design.label), name="")]
