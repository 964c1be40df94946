"""Find the parts that a user names, by label or by stored key."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ..common.errors import BalancerError, quoted
from ..common.messages import tr
from .parts import Part
from .tree import Occurrence, carries_shape


def place_labelled(parts: Sequence[Part], text: str, role: str) -> Occurrence:
    """The part or container that `text` names. `role` is for messages, such as "the ground"."""
    places = list(dict.fromkeys(level for part in parts for level in part.place.chain))
    shown = {part.place: part.label for part in parts}
    tests: list[Callable[[Occurrence], bool]] = [
        lambda place: text in (place.label, shown.get(place)),
        lambda place: place.key == text,
        lambda place: place.label.strip().casefold() == text.strip().casefold(),
        lambda place: place.source.Label == text,
    ]
    for test in tests:
        matches = [place for place in places if test(place)]
        # A container of one part often has the part's label.
        matches = [m for m in matches if not any(level in matches for level in m.chain[:-1])]
        if len(matches) == 1:
            return matches[0]
        if matches:
            names = [shown.get(place, place.key) for place in matches]
            raise BalancerError.because(
                "ambiguous-part-name",
                "'{}', given as {}, is ambiguous. Give one of: {}.",
                text,
                role,
                quoted(names),
                parts=names,
            )
    raise BalancerError.because(
        "unknown-part",
        "No part is called '{}', given as {}. The parts are: {}.",
        text,
        role,
        quoted(shown.values()),
    )


def material_key(parts: Sequence[Part], places: Sequence[Occurrence], text: str) -> str:
    """The key of what is given a material: a part, a container, or a part's source solid."""
    sources = {obj for part in parts for obj in part.place.obj.OutListRecursive}
    hidden = [p for p in places if p.obj in sources and carries_shape(p.obj) and p.label == text]
    is_part = any(level.label == text for part in parts for level in part.place.chain)
    return (
        hidden[0].key if hidden and not is_part else place_labelled(parts, text, tr("a part")).key
    )


def parts_keyed(parts: Sequence[Part], key: str) -> list[Part]:
    """The parts at or under a stored key, else the one that has since been made from it."""
    found = [part for part in parts if any(level.key == key for level in part.place.chain)]
    heirs = (p for p in parts if any(obj.Name == key for obj in p.place.obj.OutListRecursive))
    # An operand of a fusion that has since been given one material.
    wholes = (part for part in parts if part.place.key == key.rpartition(".")[0])
    return found or (made if len(made := [*heirs, *wholes]) == 1 else [])


def parts_named(parts: Sequence[Part], name: str) -> list[Part]:
    """The parts that a setting names: by key, or by a label that was typed into it."""
    return parts_keyed(parts, name) or parts_keyed(
        parts, place_labelled(parts, name, tr("a setting of the study")).key
    )
