"""A proposal in the 3D view: copies of the parts in their links' colours, and its joints."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from pivy import coin

from ..common.proposals import Proposal, ProposedLink
from ..host.parts import Part
from ..host.types import Document, DocumentObject, Placement
from ..report.style import link_colour
from .overlay import Colour, group, set_points, unlit
from .preview_shapes import StandIns, move, showing, solid

_GROUND, _LEFT_OUT = 0.6, 0.9  # transparencies; a housing would else hide all that moves
_INK, _WHITE = (0.1, 0.1, 0.1), (1.0, 1.0, 1.0)


class ProposalShapes(StandIns):
    def __init__(
        self, document: Document, parts: Sequence[Part], pieces: Iterable[DocumentObject]
    ) -> None:
        """It replaces all the `parts`, and hides the `pieces` of studies."""
        self._solids = {part.label: solid(part) for part in parts}
        self._shown = [part.label for part in parts if part.is_shown]
        super().__init__(document, {*showing(parts), *pieces})
        self.node.setName("BalancerProposal")
        self._painted = coin.SoSeparator()
        self.node.addChild(self._painted)
        self._transforms: list[Any] = []

    def paint(self, proposal: Proposal) -> None:
        """In the assembled pose."""
        self._painted.removeAllChildren()
        self._transforms = [coin.SoTransform() for _ in proposal.links]
        marks = coin.SoAnnotation()  # drawn in front of the solids
        for number, link in enumerate(proposal.links):
            transform, colour = self._transforms[number], _shares(link_colour(number))
            transform.setName("BalancerMoving")
            self._add(link.parts, colour, _GROUND * link.ground, transform)
            if not (link.parts or link.ground):
                marks.insertChild(group(transform, *_bar(proposal, link, colour)), 0)
            marks.addChild(group(transform, *_joints(proposal, link)))
        linked = {label for link in proposal.links for label in link.parts}
        others = [label for label in self._shown if label not in linked]
        self._add(others, _WHITE, _LEFT_OUT, coin.SoTransform())
        self._painted.addChild(marks)

    def pose(self, placements: Iterable[Placement]) -> None:
        """One for each link."""
        for transform, placement in zip(self._transforms, placements, strict=True):
            move(transform, placement)

    def _add(self, labels: Sequence[str], colour: Colour, clear: float, transform: Any) -> None:
        material = coin.SoMaterial()
        material.setName("BalancerPaint")
        material.diffuseColor, material.transparency = colour, clear
        material.emissiveColor = tuple(0.2 * share for share in colour)  # so no face goes black
        solids = (self._solids[label] for label in labels if label in self._solids)
        self._painted.addChild(group(transform, material, *solids))


def _bar(proposal: Proposal, link: ProposedLink, colour: Colour) -> list[Any]:
    ends = [joint.point_mm for joint in proposal.joints if link.name in joint.links]
    ends += ends[:1] if ends[2:] else []
    return [
        _layer("BarEdge", _INK, 9, coin.SoLineSet(), ends),
        _layer("Bar", colour, 6, coin.SoLineSet(), ends),
    ]


def _joints(proposal: Proposal, link: ProposedLink) -> list[Any]:
    """Those that move with this link. White with a dark rim shows on every colour."""
    signs, layers = coin.SoMarkerSet, []
    own = [joint for joint in proposal.joints if joint.links[1] == link.name]
    for name, is_pin, fill, rim in (
        ("Pins", True, signs.CIRCLE_FILLED_9_9, signs.CIRCLE_LINE_9_9),
        ("Slides", False, signs.SQUARE_FILLED_9_9, signs.SQUARE_LINE_9_9),
    ):
        points = [joint.point_mm for joint in own if (joint.kind == "pin") == is_pin]
        for title, colour, sign in ((name, _WHITE, fill), ("Rims", _INK, rim)) if points else ():
            shape = coin.SoMarkerSet()
            shape.markerIndex = sign
            layers.append(_layer(title, colour, 1, shape, points))
    return layers


def _layer(name: str, colour: Colour, width: int, shape: Any, points: Sequence[Any]) -> Any:
    layer, corners = unlit(colour, width, shape)
    corners.setName(f"Balancer{name}")
    set_points(corners, points)
    return layer


def _shares(code: str) -> Colour:
    red, green, blue = bytes.fromhex(code.removeprefix("#"))
    return red / 255, green / 255, blue / 255
