"""A document's linkage in motion: what both the weights and the result are worked out from."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...common.errors import BalancerError, CarrierError, MobilityError, quoted
from ...common.messages import tr
from ...common.notes import Notes
from ...common.parsing import DEFAULT_RPM
from ...core.balancing.berkof import FourBar
from ...core.balancing.force import balancing_links
from ...core.balancing.slider_crank import crank_moments
from ...core.constraints import JointKind
from ...core.dynamics.loads import Loads
from ...core.dynamics.matrix import LoadMatrix
from ...core.kinematics.motion import sweep
from ...core.machine import depths
from ...host.geometry.plane import MM
from ...host.naming import parts_keyed
from ...host.parts import Part
from ...host.recognition.layout import Layout
from ...host.recognition.model import Model, read_model
from ...host.recognition.reader import read_layout
from ...host.solids.doubts import note_doubts, note_unread
from ...host.solids.inventory import Inventory
from ...host.solids.overlaps import without_overlaps
from ...host.weights.interference import InterferenceCheck, Trajectories
from ...host.weights.mounting import DEFAULT_CLEARANCE, MountingSearch
from ...host.weights.mounting_point import MountingPoint
from .effects import moving_parts
from .settings import COMPLETE, Goal, LinkageSettings
from .weight import Weight, assembled


@dataclass(frozen=True, eq=False)
class Analysis:
    inventory: Inventory
    settings: LinkageSettings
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

    def four_bar(self, goal: Goal | None = None, cure: str = "") -> FourBar:
        return _four_bar(self.matrix, goal or self.settings.aim.goal, cure)

    def search(
        self, link: str, others: Iterable[Weight], pivot: complex | None = None
    ) -> MountingSearch:
        """For a place on a link, among the parts and these other pieces."""
        site = MountingPoint(
            self.model, self.trajectories, link, self._holders(others), self.clearance, pivot
        )
        return MountingSearch(site, self.settings.clearance is not None, self.settings.aim.stock)

    def frame_interference(self, others: Iterable[Weight]) -> InterferenceCheck:
        """For what stands on the frame."""
        model = self.model
        parts = {part: model.link_of(part) for part in model.parts} | self._holders(others)
        return InterferenceCheck(
            model.plane, self.trajectories, model.ground, parts, frozenset(), self.clearance
        )

    def with_pieces(self, weights: Sequence[Weight]) -> LoadMatrix:
        """The matrix of the machine with these pieces."""
        return self.matrix.extended(assembled(self.model.machine, weights)[0])

    def loads(self, weights: Sequence[Weight] = ()) -> Loads:
        """With the forces of the model's own joints, and not those of further axles."""
        loads = self.with_pieces(weights).loads()
        return replace(loads, joint_forces=loads.joint_forces[:, : len(self.model.machine.joints)])

    @property
    def clearance(self) -> float:
        return self.settings.clearance or DEFAULT_CLEARANCE

    def _holders(self, weights: Iterable[Weight]) -> dict[Part, str]:
        return {weight.part: weight.carrier(self.model) for weight in weights if weight.part.solids}

    @cached_property
    def trajectories(self) -> Trajectories:
        """For clearance: a swinging driver may go further than the loads are worked out for."""
        motion = self.matrix.motion
        with suppress(MobilityError):
            motion = (
                sweep(motion.machine, 60, steps=720, swing=0.999) if motion.driver_range else motion
            )
        return Trajectories.of(motion)

    @property
    def axial_reference(self) -> float:
        """The axial position of the point that moments are taken about, in mm."""
        return self.matrix.axial_reference / MM


def analyse(inventory: Inventory, settings: LinkageSettings) -> Analysis:
    layout, found = read_layout(inventory, settings.choices), Notes()
    model, matrix = _in_motion(layout.with_parts({}), settings)
    if trimmed := without_overlaps(moving_parts(model, matrix), found):
        model, matrix = _in_motion(layout.with_parts(trimmed), settings)
    moving = moving_parts(model, matrix)
    note_unread(model.unread, inventory.lost, moving, found)
    note_doubts(moving, found)
    model.notes.assumptions += found.assumptions
    model.notes.warnings[:0] = found.warnings
    return Analysis(inventory, settings, model, matrix, _weighted(model, matrix, settings))


def _in_motion(layout: Layout, settings: LinkageSettings) -> tuple[Model, LoadMatrix]:
    loading, point = settings.loading, settings.moment_point
    model = loading.carried_by(read_model(layout, settings.choices))
    matrix = LoadMatrix(
        sweep(model.machine, settings.rpm or DEFAULT_RPM, driver_acceleration=loading.speeding),
        None if point is None else model.plane.point(np.array(point)) * MM,
        axial_reference=None if point is None else model.plane.axial_position(np.array(point)) * MM,
        gravity=loading.gravity(model),
        motor_apart=settings.aim.motor_apart,
    )
    return model, matrix


def _weighted(model: Model, matrix: LoadMatrix, settings: LinkageSettings) -> tuple[str, ...]:
    goal, chosen = settings.aim.goal, _chosen(model, settings)
    if goal is Goal.NONE:
        return ()
    if goal in (Goal.MOMENT, Goal.COMPLETE, Goal.PARTIAL):
        crank, _, rocker = _four_bar(matrix, goal).names
        links: tuple[str, ...] = (rocker,) if goal is Goal.PARTIAL else (crank, rocker)
        if set(chosen or links) != set(links):
            raise CarrierError(
                tr(
                    "The goal '{}' puts its weights on {}. Choose those links, or none.",
                    goal.value,
                    quoted(links),
                )
            )
        return links
    links = chosen or balancing_links(
        matrix, complete=settings.factor == COMPLETE, last=_bare(model, settings)
    )
    if goal is Goal.OPTIMISE:
        links = chosen or tuple(dict.fromkeys([*links, *model.machine.ground_pivots]))
    elif isinstance(settings.factor, float) and (
        links != (model.machine.driver,) or not crank_moments(model.machine)
    ):
        raise BalancerError(
            tr(
                "A balance factor needs a crank that drives only rods and their sliders, and the "
                "only weight on that crank. Set the factor to automatic {--balance-factor}."
            )
        )
    return _outermost_first(links, model)


def _four_bar(matrix: LoadMatrix, goal: Goal, cure: str = "") -> FourBar:
    """Berkof's methods are for a four-bar; all but complete balance, for one with a crank."""
    roles, driver = FourBar.of(matrix.motion.machine), matrix.motion.machine.driver
    others = tr("Choose the goal force or optimise, which suit any linkage {--goal}.")
    if roles is None:
        cause = tr("needs a four-bar with four pins, driven at a pivot on the ground")
    elif len(balancing_links(matrix)) < 2:
        cause = tr("does not suit a parallelogram, whose rocker turns as its crank does")
    elif matrix.motion.driver_range and goal is not Goal.COMPLETE:
        cause = tr("needs a driver that turns fully, and '{}' does not", driver)
    else:
        return roles
    raise BalancerError(f"{tr('This method {}.', cause)} {cure or others}")


def _outermost_first(links: Sequence[str], model: Model) -> tuple[str, ...]:
    """The order of sizing, as a weight's mass loads the links that carry it."""
    return tuple(sorted(links, key=_depths(model).__getitem__, reverse=True))


def _depths(model: Model) -> dict[str, int]:
    return dict.fromkeys(model.links, len(model.links)) | depths(model.ground, model.machine.pins)


def _bare(model: Model, settings: LinkageSettings) -> list[str]:
    """The links without weights, if the document has any: those stay where they are."""
    carrying = {
        model.link_of(p) for key in settings.carrying for p in parts_keyed(model.parts, key)
    }
    return [link for link in model.links if link not in {*carrying, *settings.carrying}]


def _chosen(model: Model, settings: LinkageSettings) -> tuple[str, ...]:
    links = tuple(dict.fromkeys(map(model.link_named, settings.carriers)))
    slides = (joint for joint in model.machine.joints if joint.kind is JointKind.SLIDE)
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
