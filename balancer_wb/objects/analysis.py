"""A document's linkage in motion: what both the weights and the result are worked out from."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..core.arrays import Vectors
from ..core.balance import balancing_links
from ..core.errors import BalancerError, CarrierError, MobilityError, quoted
from ..core.linkage import JointKind, depths
from ..core.loads import Layer, LoadMatrix
from ..core.motion import sweep
from ..core.sliders import throw_of
from ..host.naming import parts_keyed
from ..host.plane import MM
from ..host.reading.inventory import Inventory
from ..host.reading.model import Model, read_model
from ..host.reading.reader import read_layout
from ..host.weights.room import Course
from ..words import tr
from .settings import COMPLETE, USUAL_RPM, Settings


@dataclass(frozen=True, eq=False)
class Analysis:
    inventory: Inventory
    settings: Settings
    model: Model
    matrix: LoadMatrix
    weighted: tuple[str, ...]  # the links that need weights, in the order of sizing

    def avoiding(self, links: Sequence[str]) -> Analysis | None:
        """With weights on other links than these, if others as near the ground will do."""
        complete, depth = self.settings.factor == COMPLETE, _depths(self.model)
        others = balancing_links(self.matrix, complete=complete, last=links)
        steps = (sorted(map(depth.__getitem__, each)) for each in (others, self.weighted))
        if self.settings.carriers or set(links) & set(others) or next(steps) != next(steps):
            return None
        return replace(self, weighted=_outermost_first(others, self.model))

    @cached_property
    def course(self) -> Course:
        """For clearance: a swinging driver may go further than the loads are worked out for."""
        motion = self.matrix.motion
        with suppress(MobilityError):
            motion = (
                sweep(motion.linkage, 60, steps=720, swing=0.999) if motion.driver_range else motion
            )
        return Course.of(motion)

    @cached_property
    def height(self) -> float:
        """Of the point that moments are taken about, in mm."""
        given = self.settings.moment_point
        points = [np.array(given)] if given else self.model.joint_points
        return float(np.mean([self.model.plane.height(point) for point in points]))

    @cached_property
    def _bare_couple(self) -> Vectors:
        model = self.model
        layers = [
            model.layer(part, link.name, model.densities[part].value)
            for link in model.linkage.links
            for part in model.links[link.name]
        ]
        for link, point, mass in self.settings.loading.point_masses(model):
            arm = model.linkage.link(link).to_local(model.plane.point(point) * MM)
            layers.append(Layer(link, mass, mass * arm, model.plane.height(point) * MM))
        return self._couple(layers)

    def rocking_couple(self, added: Iterable[Layer] = ()) -> Vectors:
        """Of the linkage with these bodies, whose heights are the world's."""
        return self._bare_couple + self._couple(added)

    def _couple(self, layers: Iterable[Layer]) -> Vectors:
        return self.matrix.rocking_couple(
            layer._replace(height=layer.height - self.height * MM) for layer in layers
        )


def analyse(inventory: Inventory, settings: Settings) -> Analysis:
    loading, point = settings.loading, settings.moment_point
    model = loading.carried_by(
        read_model(read_layout(inventory, settings.choices), settings.choices)
    )
    matrix = LoadMatrix(
        sweep(model.linkage, settings.rpm or USUAL_RPM, speeding=loading.speeding),
        None if point is None else model.plane.point(np.array(point)) * MM,
        gravity=loading.gravity(model),
        working=loading.working(model),
    )
    links = _chosen(model, settings) or balancing_links(
        matrix, complete=settings.factor == COMPLETE, last=_bare(model, settings)
    )
    if isinstance(settings.factor, float) and (
        links != (model.linkage.driver,) or not throw_of(model.linkage)
    ):
        raise BalancerError(
            tr(
                "A balance factor needs a crank that drives only rods and their sliders, and the "
                "only weight on that crank. Set the factor to automatic (--balance-factor)."
            )
        )
    return Analysis(inventory, settings, model, matrix, _outermost_first(links, model))


def _outermost_first(links: Sequence[str], model: Model) -> tuple[str, ...]:
    """The order of sizing, as a weight's mass loads the links that carry it."""
    return tuple(sorted(links, key=_depths(model).__getitem__, reverse=True))


def _depths(model: Model) -> dict[str, int]:
    pins = (joint for joint in model.linkage.joints if joint.kind is JointKind.PIN)
    return dict.fromkeys(model.links, len(model.links)) | depths(model.ground, pins)


def _bare(model: Model, settings: Settings) -> list[str]:
    """The links without weights, if the document has any: those stay where they are."""
    carrying = {
        model.link_of(p) for key in settings.carrying for p in parts_keyed(model.parts, key)
    }
    return [link for link in model.links if link not in {*carrying, *settings.carrying}]


def _chosen(model: Model, settings: Settings) -> tuple[str, ...]:
    links = tuple(dict.fromkeys(map(model.link_named, settings.carriers)))
    slides = (joint for joint in model.linkage.joints if joint.kind is JointKind.SLIDE)
    still = depths(model.ground, slides)
    if wrong := [link for link in links if link in still]:
        raise CarrierError(
            tr(
                "A weight on {} would not turn, and so not help. Choose another link.",
                quoted(wrong),
            ),
            wrong,
        )
    return links
