"""How the stored objects show in the tree and the 3D view."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ..host.fcstd import Look
from ..host.fixing import joints_of
from .proxy import Stateless

ICONS = Path(__file__).resolve().parents[2] / "icons"


class StudyView(Stateless):
    def getIcon(self) -> str:
        return str(ICONS / "Balancer.svg")


class WeightView(Stateless):
    def getIcon(self) -> str:
        return str(ICONS / "Counterweight.svg")

    def onDelete(self, view: Any, elements: Any) -> bool:
        for joint in joints_of(view.Object):
            joint.Document.removeObject(joint.Name)
        return True


STUDY_LOOK = Look(StudyView)
WEIGHT_LOOK = Look(WeightView, (226, 122, 40))


def show(obj: Any, look: Look) -> None:
    if obj.ViewObject is not None:
        obj.ViewObject.Proxy = look.view_provider()
        if look.colour:
            obj.ViewObject.ShapeColor = tuple(share / 255 for share in look.colour)
