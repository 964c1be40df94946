"""What balancing changes: each figure before and after."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ...common.messages import tr
from ...common.units import Kind
from ...core.dynamics.loads import Loads, peak, rms
from .result import Result


@dataclass(frozen=True)
class Change:
    name: str
    kind: Kind
    before: float
    after: float

    @property
    def trend(self) -> int:
        """-1 for a gain, 1 for a cost."""
        rise = self.after - self.before
        return 0 if abs(rise) <= 5e-4 * self.before + 1e-9 else int(math.copysign(1, rise))

    @property
    def is_gone(self) -> bool:
        return self.trend < 0 and self.after < 1e-6 * self.before

    @property
    def text(self) -> str:
        if not self.trend:
            return tr("same")
        if self.before < 1e-9:
            return tr("new")
        return tr("gone") if self.is_gone else f"{100 * (self.after / self.before - 1):+.1f}%"


def changes(result: Result, after: Loads) -> list[Change]:
    """Every figure that balancing changes."""
    found, before = [], result.before
    for name, kind, old, new in (
        (tr("Shaking force"), Kind.FORCE, before.shaking_force, after.shaking_force),
        (tr("Shaking moment"), Kind.MOMENT, before.shaking_moment, after.shaking_moment),
        (tr("Input torque"), Kind.MOMENT, before.input_torque, after.input_torque),
        (tr("Rocking couple"), Kind.MOMENT, before.rocking_couple, after.rocking_couple),
    ):
        found.append(Change(tr("{}, peak", name), kind, peak(old), peak(new)))
        found.append(Change(tr("{}, RMS", name), kind, rms(old), rms(new)))
    for column, joint in enumerate(result.joints):
        peaks = (peak(loads.joint_forces[:, column]) for loads in (before, after))
        found.append(Change(tr("Bearing {}, peak", " / ".join(joint.links)), Kind.FORCE, *peaks))
    return [*found, _mass(result)]


def headlines(result: Result, after: Loads) -> list[Change]:
    """The peaks, and the mass."""
    peaks = (
        Change(name, kind, peak(getattr(result.before, load)), peak(getattr(after, load)))
        for name, kind, load in (
            (tr("Shaking force"), Kind.FORCE, "shaking_force"),
            (tr("Shaking moment"), Kind.MOMENT, "shaking_moment"),
            (tr("Input torque"), Kind.MOMENT, "input_torque"),
            (tr("Bearing force"), Kind.FORCE, "joint_forces"),
        )
    )
    return [*peaks, _mass(result)]


def _mass(result: Result) -> Change:
    mass = sum(link.mass_kg for link in result.links if not link.ground)
    added = sum(weight.mass_kg for weight in result.counterweights)
    return Change(tr("Moving mass"), Kind.MASS, mass, mass + added)
