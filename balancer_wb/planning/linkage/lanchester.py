"""A contra-rotating (Lanchester) balancer: two weights that cancel one order of the force."""

from __future__ import annotations

from collections.abc import Sequence

from ...common.errors import SizeError
from ...common.messages import tr
from ...core.dynamics.harmonics import order_of
from ...core.dynamics.loads import rms
from ...core.geometry.profile import Profile, RequiredMoment
from ...host.geometry.plane import MM
from ...host.weights.design import Role
from ...host.weights.plate import Plate
from ...shapes.disc import DISC
from .analysis import Analysis
from .designs import Designs
from .weight import Axle, Weight, made, on_axle


def lanchester_balancer(
    analysis: Analysis, designs: Designs, weights: Sequence[Weight]
) -> list[Weight]:
    """Both lie on one axle through the reference point, above all else. One may be empty."""
    matrix, model, number = analysis.matrix, analysis.model, analysis.settings.cancel_order
    order = order_of(matrix.motion, analysis.loads(weights), number)
    driver, interference = model.machine.driver, analysis.frame_interference(weights)
    search = analysis.search(driver, weights)
    site, top, found = search.site, interference.faces(1)[-1], []
    labels = tr("Order {} forward weight", number), tr("Order {} backward weight", number)
    forces = order.forward, order.backward
    for count, moment in enumerate(order.pair(matrix.motion.rpm)):
        design = search.completed(designs.piece(Role.PAIRED, driver, labels[count], count))
        if abs(forces[count]) < 1e-7 * rms(matrix.typical_force):
            found.append(made(design, search, None, model))
            continue
        low, profile = (
            top + interference.clearance,
            Profile(DISC, site.bore, hub=site.bore + design.hub_wall),
        )
        top = low + search.allowed(design, [site.link_thickness])[0]
        blank = Plate(matrix.moment_point / MM, profile, low, top)
        plate = blank.estimated(RequiredMoment(moment / design.density / MM**4), 0.0)
        if plate is None:
            raise SizeError.because(
                "cannot-be-sized",
                "'{}' cannot be sized. Give it another thickness.",
                design.label,
                parts=[design.label],
            )
        axle = Axle(matrix.moment_point, number * (-1) ** count)
        found.append(on_axle(design, plate, axle, search, interference, model))
    return found
