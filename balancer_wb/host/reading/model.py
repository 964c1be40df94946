"""A layout as a linkage with masses, which the mechanics can move."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from ...core.arrays import Reals
from ...core.errors import MobilityError, quoted
from ...core.linkage import JointKind, Linkage
from ...core.mass import MassProperties
from ...words import tr
from ..cards import Density
from ..densities import read_densities
from ..parts import Part, overlap
from ..tree import is_stale
from .choices import Choices
from .groups import bulk
from .layout import Layout
from .skeleton import propose_driver


@dataclass(frozen=True, eq=False)
class Model(Layout):
    linkage: Linkage
    densities: dict[Part, Density]

    @property
    def joint_points(self) -> list[Reals]:
        """In the world, in the order of the linkage's joints."""
        points = {placed.joint: placed.point for placed in self.joints}
        return [points[joint] for joint in self.linkage.joints]

    def body(self, part: Part) -> MassProperties:
        return self.plane.body(part.volume, self.densities[part].value)


def read_model(layout: Layout, choices: Choices) -> Model:
    try:
        joints = [placed.joint for placed in layout.joints]
        bare = propose_driver(list(layout.links), joints, layout.driver, layout.notes)
    except MobilityError as error:
        raise _explained(error, layout) from error
    linked = [part for group in layout.links.values() for part in group]
    densities = read_densities(linked, choices.density, choices.materials, layout.notes)
    model = Model(**vars(layout), linkage=bare, densities=densities)
    links = [
        replace(link, body=link.localised(sum(map(model.body, parts), MassProperties())))
        for link in bare.links
        for parts in [layout.links[link.name]]
    ]
    _note_doubts(model)
    return replace(model, linkage=replace(bare, links=links))


def _explained(error: MobilityError, layout: Layout) -> MobilityError:
    joints = Counter(name for placed in layout.joints for name in placed.joint.links)
    dangling = [name for name in layout.links if joints[name] < 2 and name != layout.ground]
    suspects = [label for hint in layout.hints for label in hint.parts] or error.parts or dangling
    text = "\n".join([str(error), *(hint.text for hint in layout.hints)])
    return MobilityError(text, dict.fromkeys(suspects))


def _overlaps(parts: Sequence[Part]) -> Iterator[str]:
    """Of solids that share more than a hundredth of their link's volume."""
    least = 0.01 * bulk(parts)
    solids = [(part, solid) for part in parts for solid in part.solids if solid.Volume > least]
    for (first, one), (second, other) in combinations(solids, 2):
        if (shared := overlap(one, other)) > least:
            yield tr(
                "Solids of {} overlap, and {:.0f}% of their link's volume counts twice. "
                "Fuse them, or leave one out (--ignore).",
                quoted(dict.fromkeys((first.label, second.label))),
                shared / least,
            )


def _note_doubts(model: Model) -> None:
    notes, linkage = model.notes, model.linkage
    for name, parts in model.links.items():
        if riders := [part.label for part in parts if part in model.pins]:
            notes.assumptions.append(tr("Riding on '{}': {}.", name, quoted(riders)))
    if any(joint.kind is not JointKind.PIN for joint in linkage.joints):
        notes.assumptions.append(
            tr("Slides and slots are taken to be as long as the motion needs.")
        )
    notes.warnings += [text for link in linkage.links for text in _overlaps(model.links[link.name])]
    moving = [part for link in linkage.links for part in model.links[link.name]]
    for labels, text in (
        (
            [part.label for part in model.adrift],
            tr("On no link, and taken to stand still. If one moves, attach it to its link"),
        ),
        (
            [part.label for part in moving if is_stale(part.anchor.source)],
            tr("Not up to date, and used as last computed. Recompute the model"),
        ),
        (
            [part.label for part in moving if not part.shape.isValid()],
            tr("Not valid solids, so their mass may be wrong. Use Part > Check geometry"),
        ),
        (
            [part.label for part in moving if part.volume.meshed],
            tr("Measured on a fine mesh, to about 0.1%, as FreeCAD is off on their spline faces"),
        ),
    ):
        if labels:
            notes.warnings.append(f"{text}: {quoted(labels)}.")
    notes.warnings += [
        tr(
            "The joint '{}' is open by {:.2g} mm in the model, and is closed for the analysis.",
            joint.name,
            abs(joint.gap) * 1e3,
        )
        for joint in linkage.joints
        if abs(joint.gap) > 1e-7
    ]
