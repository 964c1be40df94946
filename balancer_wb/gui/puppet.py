"""Copies of the moving parts, which are animated in their place.

The document's own objects are only hidden from the view, so no placement ever changes, even if
the model is saved or FreeCAD stops in the middle of an animation.
"""

from __future__ import annotations

from typing import Any

from pivy import coin

from ..host.parts import Part
from ..host.tree import is_folder
from ..host.types import Document, DocumentObject
from ..report.scene import Scene
from .overlay import Overlay, group, set_points, unlit

_HIDDEN = -1


class Puppet(Overlay):
    def __init__(self, document: Document, scene: Scene) -> None:
        super().__init__(document, coin.SoSeparator())
        self._scene = scene
        self._transforms: dict[str, Any] = {}
        self._weights: list[Any] = []
        moving = [part for parts in scene.moving.values() for part in parts]
        for link, parts in scene.moving.items():
            self._transforms[link] = transform = coin.SoTransform()
            transform.setName("BalancerLink")
            self.node.addChild(group(transform, *map(self._figure, parts)))
        # A container is hidden whole, so the parts in it that stand still need copies too.
        drawn = {_drawn_by(part) for part in moving}
        for part in scene.model.parts:
            if part not in moving and _drawn_by(part) in drawn:
                self.node.addChild(self._figure(part))
        users = (user for part in moving for user in part.anchor.obj.InList)
        drawn |= {user for user in users if user.TypeId == "App::LinkGroup"}
        self._hidden = [
            (view, view.Visibility, view.SwitchNode.whichChild.getValue())
            for view in (obj.ViewObject for obj in drawn)
        ]
        for view, _, _ in self._hidden:
            view.SwitchNode.whichChild = _HIDDEN
        self.insert()

    def pose(self, step: int, balanced: bool) -> None:
        for link, transform in self._transforms.items():
            placement = self._scene.placement(link, step)
            transform.translation.setValue(*placement.Base)
            transform.rotation.setValue(*placement.Rotation.Q)
        for switch in self._weights:
            switch.whichChild = 0 if balanced else _HIDDEN

    def remove(self) -> None:
        super().remove()
        for view, was_visible, mode in self._hidden:
            try:
                if view.Visibility == was_visible:
                    view.SwitchNode.whichChild = mode
            except ReferenceError:
                continue  # its object was deleted meanwhile
        self._hidden = []

    def _figure(self, part: Part) -> Any:
        material, hints, corners = coin.SoMaterial(), coin.SoShapeHints(), coin.SoCoordinate3()
        view = part.anchor.source.ViewObject
        material.diffuseColor = tuple(getattr(view, "ShapeColor", (0.8, 0.8, 0.8))[:3])
        hints.vertexOrdering, hints.creaseAngle = coin.SoShapeHints.COUNTERCLOCKWISE, 0.6
        set_points(corners, part.surface.reshape(-1, 3))
        faces, lines = coin.SoFaceSet(), coin.SoLineSet()
        faces.numVertices.setValues(0, len(part.surface), [3] * len(part.surface))
        edges = [
            edge.discretize(Deflection=0.05) for edge in part.shape.Edges if edge.Length > 1e-6
        ]
        lines.numVertices.setValues(0, len(edges), [len(edge) for edge in edges])
        outline, points = unlit((0.1, 0.1, 0.1), 2, lines)
        set_points(points, [tuple(point) for edge in edges for point in edge])
        switch = coin.SoSwitch()
        switch.addChild(group(outline, coin.SoPolygonOffset(), material, hints, corners, faces))
        switch.whichChild = 0
        if part in self._scene.weights:
            self._weights.append(switch)
        return switch


def _drawn_by(part: Part) -> DocumentObject:
    """The outermost object that has the part in its node of the view. Folders have no node."""
    return next(level.obj for level in part.anchor.chain if not is_folder(level.obj))
