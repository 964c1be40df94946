"""What further material would do to a linkage's loads."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...common.messages import tr
from ...core.dynamics.loads import rms
from ...core.dynamics.matrix import LoadMatrix
from ...host.recognition.model import Model
from ...host.solids.effects import Lump, Moving

_NOISE = 1e-7  # of the links' forces, if none cancelled another


def moving_parts(model: Model, matrix: LoadMatrix) -> Moving:
    """An effect is the larger share of the RMS shaking force or of the RMS shaking moment."""
    machine, own = model.machine, matrix.parameters()
    link_of = {part: link for link in machine.links for part in model.links[link.name]}
    curves = matrix.shaking_force, matrix.shaking_moment
    force, moment = (rms(np.tensordot(own, each, 2)) for each in curves)
    typical = rms(matrix.typical_force)
    size = max(abs(joint.point - machine.centre) for joint in machine.joints)
    # A moment that is nothing, as that of a lone crank, does not make each trifle matter.
    scales = max(force, _NOISE * typical), max(moment, 0.1 * typical * size)

    def effect(lumps: Sequence[Lump]) -> float:
        added = np.zeros_like(own)
        for part, volume, density in lumps:
            body = link_of[part].localised(model.plane.body(volume, 1.0))
            added[machine.index(link_of[part].name)] += density * np.array(body.parameters[:4])
        return max(
            rms(np.tensordot(added, each, 2)) / scale if scale else 0.0
            for each, scale in zip(curves, scales, strict=True)
        )

    groups = [model.links[link.name] for link in machine.links]
    return Moving(groups, model.densities, effect, tr("the shaking"), force <= _NOISE * typical)
