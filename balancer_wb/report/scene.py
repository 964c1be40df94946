"""The linkage through its cycle in world coordinates and mm, for drawing it in a 3D view."""

from __future__ import annotations

import cmath
from collections.abc import Sequence
from functools import cached_property

import FreeCAD as App
import numpy as np

from ..core.arrays import Reals, Vectors
from ..core.clearance import has_shapely, swept
from ..core.loads import Loads
from ..core.mass import MassProperties
from ..host.parts import Part
from ..host.plane import MM
from ..host.types import Placement
from ..objects.analysis import Analysis
from ..objects.weight import Weight, bodies_of


class Scene:
    """A `step` counts along the motion; None is the assembled pose."""

    def __init__(
        self, analysis: Analysis, weights: Sequence[Weight], before: Loads, after: Loads
    ) -> None:
        self._matrix, self._motion = analysis.matrix, analysis.matrix.motion
        self.model = model = analysis.model
        self.weights = [weight.part for weight in weights]
        self._added = bodies_of(weights)
        self._course, self._carriers = analysis.course, [weight.link for weight in weights]
        self.moving: dict[str, list[Part]] = {
            link.name: [*model.links[link.name], *(w.part for w in weights if w.link == link.name)]
            for link in model.linkage.links
        }
        self._height = analysis.height
        self._displacements = {name: self._motion.displacement(name) for name in model.links}
        self._forces = {False: before.shaking_force, True: after.shaking_force}
        self._paths = {
            balanced: self._matrix.centre_path(self._added if balanced else None)
            for balanced in (False, True)
        }
        self.size = (
            max(abs(j.point - model.linkage.centre) for j in model.linkage.joints) / MM or 50
        )

    def placement(self, link: str, step: int | None) -> Placement:
        """Takes the link from its assembled pose to this step."""
        if step is None:
            return App.Placement()
        shift, turn = (values[step] for values in self._displacements[link])
        return self.model.plane.placement(shift / MM, turn)

    @cached_property
    def swept(self) -> list[Reals]:
        """The closed borders of what the weights pass over, each in its weight's level."""
        plane, borders = self.model.plane, []
        for part, link in zip(self.weights if has_shapely() else (), self._carriers, strict=False):
            height = plane.height(part.volume.centre)
            for border in swept(plane.local(part.surface), self._course.poses[link]):
                borders.append(np.array([plane.world(point, height) for point in border]))
        return borders

    def pivots(self, step: int | None) -> Reals:
        joints = zip(self.model.linkage.joints, self.model.joint_points, strict=True)
        return np.array([self._moved(joint.links[1], point, step) for joint, point in joints])

    def centres(self, step: int | None, balanced: bool) -> Reals:
        """Of each moving link's mass."""
        found = []
        for link in self.model.linkage.links:
            body = link.body + (self._added if balanced else {}).get(link.name, MassProperties())
            centre = link.origin + body.centre * cmath.rect(1, link.angle)
            part = self.model.main_part(link.name)
            height = self.model.plane.height(part.bulk.centre) if part else self._height
            found.append(self._moved(link.name, self.model.plane.world(centre / MM, height), step))
        return np.array(found)

    def centre_path(self, balanced: bool) -> Reals:
        """Of the total centre of mass, as a closed line."""
        path = self._paths[balanced]
        return self._world(np.append(path[:: max(1, len(path) // 360)], path[0]))

    def common_centre(self, step: int | None, balanced: bool) -> Reals:
        if step is None:
            linkage = self.model.linkage
            turn = self._motion.driver_angle - linkage.link(linkage.driver).angle
            step = int(np.cos(turn).argmax())
        return np.asarray(self._world(self._paths[balanced][[step]])[0])

    def force_arrow(self, step: int, balanced: bool) -> Reals:
        """Its shaft and barbs as one line. The largest force is as long as the linkage is wide."""
        largest = max(np.abs(force).max() for force in self._forces.values())
        largest = max(largest, 1e-6 * self._matrix.typical_force.max())
        arrow = self._forces[balanced][step] / largest * self.size * MM
        outline = np.array([0, 1, 0.85 + 0.07j, 1, 0.85 - 0.07j])
        return self._world(self._matrix.moment_point + arrow * outline)

    def _world(self, points: Vectors) -> Reals:
        local = np.stack([points.real / MM, points.imag / MM, np.full(len(points), self._height)])
        return np.asarray(local.T @ self.model.plane.axes)

    def _moved(self, link: str, point: Reals, step: int | None) -> Reals:
        return np.array(self.placement(link, step).multVec(App.Vector(*point)))
