"""Read a layout. If the obvious joints give no motion, try other readings of the solids."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...common.errors import quoted
from ...common.messages import Message, message, tr
from ...common.notes import Notes
from ...options.linkage import Overrides
from ..geometry.contact import Contacts
from ..geometry.cylinders import Cylinder, cylinders_in, shared_axes
from ..geometry.plane import PARALLEL, tilt, written
from ..parts import Part
from ..solids.inventory import Inventory
from ..tree import Occurrence
from .assembly import Joints
from .connections import Axis, Connections, Guide, from_geometry, pivot_on
from .grouping import Evidence
from .guides import guides_in, with_guides, with_slot_ends
from .layout import Arranger, Layout
from .overrides import given_normal, overridden
from .questions import about_ends, about_missing_link, about_rotor, end_supports
from .scope import Scope, in_scope
from .straightening import ASKEW_IN_ASSEMBLY, ASKEW_LOOSE, loose_hinges, straightened

_MOST_GUIDES = 6  # that are tried one by one


def read_layout(inventory: Inventory, overrides: Overrides) -> Layout:
    notes = inventory.notes.copy()
    scope = in_scope(inventory, overrides, notes)
    return replace(_layout(inventory, scope, overrides, notes), unread=scope.unread)


def _layout(inventory: Inventory, scope: Scope, overrides: Overrides, notes: Notes) -> Layout:
    parts, assembly, _ = scope
    parts, cylinders, declared, grounded = _straight(parts, assembly, inventory.places, notes)
    axes = shared_axes(cylinders)
    origin = tr("the Assembly's joints") if declared else tr("coaxial holes and pins")
    notes.assumptions.append(
        message(
            "joint-source", "Joints are read from {}. They have no friction and no play.", origin
        )
    )
    found = (
        with_slot_ends(declared, cylinders)
        if declared
        else from_geometry(parts, cylinders, axes, given_normal(parts, overrides))
    )
    arranger = Arranger(parts, overrides, assembly, grounded)
    normal = overridden(found, parts, overrides, Notes()).normal
    contacts = Contacts(normal, parts)

    def evidence_of(connections: Connections, own_notes: Notes) -> Evidence:
        connections = overridden(connections, parts, overrides, own_notes)
        return Evidence(parts, connections, cylinders, axes, contacts)

    def arranged(connections: Connections, further: Notes) -> Layout:
        own = Notes(notes.assumptions + further.assumptions, notes.warnings + further.warnings)
        return arranger.arrange(evidence_of(connections, own), own)

    plain = arranged(found, Notes())
    moves = plain.mobility == 1
    guides = [] if declared else guides_in(evidence_of(found, Notes()))
    for connections, further in () if declared else _readings(found, guides, axes, moves):
        layout = arranged(connections, further)
        # A yoke that is taken as part of the frame leaves the rest free to move, too.
        pairs = (slide.parts for slide in connections.slides)
        slides = any(layout.link_of(first) != layout.link_of(second) for first, second in pairs)
        if layout.mobility == 1 and (slides or not moves) and not layout.has_idle_slide:
            plain, found, moves = layout, connections, True
            break
    else:
        found = (
            found
            if moves
            else with_guides(found, [g for g in guides if g.is_sure and not g.released])
        )
    if not plain.is_ground_guessed and (moves or arranger.has_frame):
        return plain if moves else about_rotor(plain, inventory.label)
    own = notes.copy()
    chain = arranger.without_frame(evidence_of(found, own), own)
    if moves and not plain.dangling:
        return about_missing_link(chain, inventory.places) or plain
    supports = end_supports(chain)
    if supports and all(support.is_sure for support in supports):
        further = Notes(warnings=[_ends_note([each.support.part for each in supports])])
        layout = arranged(replace(found, supports=[each.support for each in supports]), further)
        if layout.mobility == 1:
            return layout
    return about_ends(chain, supports) if supports else about_rotor(plain, inventory.label)


def _straight(
    parts: list[Part], assembly: Occurrence | None, places: Sequence[Occurrence], notes: Notes
) -> tuple[list[Part], list[Cylinder], Connections | None, list[Part]]:
    """The aligned parts, their cylinders, an Assembly's connections, and the grounded parts."""
    joints = Joints(assembly, places, parts) if assembly else None
    cylinders = cylinders_in(parts)
    if joints and (hinges := joints.hinges()):
        straight = straightened(parts, hinges, joints.grounded, ASKEW_IN_ASSEMBLY, notes)
    else:
        straight = straightened(parts, loose_hinges(cylinders), _fixed(parts), ASKEW_LOOSE, notes)
    if straight is not parts:
        cylinders = cylinders_in(straight)
        joints = Joints(assembly, places, straight) if assembly else None
    if joints:
        return straight, cylinders, joints.connections(notes), joints.grounded
    return straight, cylinders, None, _fixed(straight)


def _fixed(parts: Sequence[Part]) -> list[Part]:
    """The part that A2plus holds still. If it holds several, they may be mere placeholders."""
    fixed = [part for part in parts if getattr(part.anchor.obj, "fixedPosition", False)]
    return fixed if len(fixed) < len(parts) - 1 else []


def _readings(
    found: Connections, guides: Sequence[Guide], axes: Sequence[Axis], moves: bool
) -> Iterator[tuple[Connections, Notes]]:
    """Other ways to connect the parts, the likeliest first."""
    tried = [list(guides), [guide for guide in guides if guide.is_sure]]
    tried += [list(guides[:count]) for count in range(min(len(guides), _MOST_GUIDES), 0, -1)]
    tried += [] if moves else [[guide] for guide in guides[:_MOST_GUIDES]]
    for count, chosen in enumerate(tried):
        if chosen and not any(set(map(id, chosen)) == set(map(id, old)) for old in tried[:count]):
            yield with_guides(found, chosen), _guide_notes(chosen)
    if not moves and (chance := _chance_axes(found, axes)):
        apart = [pivot_on(axis) for axis in chance]
        pivots = [
            pivot
            for pivot in found.pivots
            if not any(
                pivot.keys() == gone.keys() and all(pivot[p] is gone[p] for p in gone)
                for gone in apart
            )
        ]
        note = message(
            "holes-without-pin",
            "Holes of {} line up, but hold no pin, and would lock the linkage. They are not "
            "counted as a joint.",
            quoted(dict.fromkeys(part.label for pivot in apart for part in pivot)),
        )
        yield replace(found, pivots=pivots), Notes(warnings=[note])


def _chance_axes(found: Connections, axes: Sequence[Axis]) -> list[Axis]:
    """Holes that line up by chance: empty ones if others have pins, else those of odd size."""
    pivots = [axis for axis in axes if tilt(axis[0].direction, found.normal) < PARALLEL]
    empty = [axis for axis in pivots if all(cylinder.is_hole for cylinder in axis)]
    if len(empty) < len(pivots) or not empty:
        return empty
    commonest = Counter(round(min(c.radius for c in axis), 2) for axis in empty).most_common(1)[0][
        0
    ]
    return [axis for axis in empty if abs(min(c.radius for c in axis) / commonest - 1) > 0.1]


def _guide_notes(guides: Sequence[Guide]) -> Notes:
    notes = Notes()
    for (slide, *_), _, _, is_sure in guides:
        guide, runner = (part.label for part in slide.parts)
        text = message(
            "guide-from-shapes",
            "'{}' is taken to run in a {} of '{}', along {}, as their shapes suggest.",
            runner,
            tr(slide.kind.value),
            guide,
            written(slide.direction),
        )
        (notes.assumptions if is_sure else notes.warnings).append(text)
    return notes


def _ends_note(parts: Sequence[Part]) -> Message:
    return message(
        "ground-pivots-guessed",
        "No frame is found, so {} are taken to turn on the ground at their free holes. If that is "
        "wrong, name what stands still {--ground}.",
        quoted(part.label for part in parts),
    )
