"""Dynamic balance: the least squares of force balance, with the rows of the rocking couple."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..dynamics.loads import Loads
from ..dynamics.matrix import LoadMatrix


def dynamic_balance(
    matrix: LoadMatrix, planes: Sequence[tuple[str, float]], loads: Loads | None = None
) -> list[complex]:
    """The first moments to add in correction planes for the least RMS force and rocking couple.

    Two planes cancel both on a rigid rotor, and their forward first order on a crankshaft.

    Args:
        matrix: The machine in motion.
        planes: For each plane, a link that is pivoted on the ground and an axial position in m.
        loads: The loads to cancel. By default, they are those of the matrix.

    Returns:
        The mass times the radius for each plane, in kg m, in the frame of its link.

    >>> from balancer_wb.core import Machine, MassProperties, sweep
    >>> rotor = Machine.rotor(MassProperties(3.0, 0.001, axial_position=0.1))
    >>> found = dynamic_balance(LoadMatrix(sweep(rotor, 600)), [("rotor", 0.0), ("rotor", 0.3)])
    >>> [round(each.real, 6) for each in found]
    [-0.002, -0.001]
    """
    loads = loads or matrix.loads()
    rows = [matrix.motion.machine.index(link) for link, _ in planes]
    positions = np.array([position for _, position in planes])
    # The couple is taken about the planes' middle, and divided by their span to be a force.
    middle, span = positions.mean(), np.ptp(positions) or 1.0
    couple = loads.rocking_couple - 1j * (middle - loads.axial_reference) * loads.shaking_force
    forces = matrix.shaking_force[rows, 1].T
    columns = np.vstack([forces, 1j * (positions - middle) / span * forces])
    wanted = -np.concatenate([loads.shaking_force, couple / span])
    return list(map(complex, np.linalg.lstsq(columns, wanted, rcond=1e-7)[0]))
