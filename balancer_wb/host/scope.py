"""Which of a document's parts make up the mechanism, so that each solid counts once."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..core.errors import BalancerError, quoted
from .assembly import main_assembly
from .measure import Volume
from .naming import parts_named
from .notes import Notes
from .parts import Part, overlap
from .tree import Occurrence, copies_of, is_link


def in_scope(
    parts: Sequence[Part], ignored: Sequence[str], notes: Notes
) -> tuple[list[Part], Occurrence | None]:
    """The parts that count, and their assembly. Where there is one, only its parts count."""
    unwanted = {p for name in ignored for p in parts_named(parts, name)}
    if labels := [part.label for part in parts if part in unwanted]:
        notes.assumptions.append(f"Left out, as asked: {quoted(labels)}.")
    kept = [part for part in parts if part not in unwanted]
    if not kept:
        raise BalancerError("Every part is left out. Leave out fewer (--ignore).")
    assembly = main_assembly([part.anchor for part in kept])
    if assembly is None:
        kept = _without_templates(kept, notes)
    elif outside := [part.label for part in kept if not part.anchor.is_in(assembly)]:
        notes.assumptions.append(f"Left out, as they are not in the assembly: {quoted(outside)}.")
        kept = [part for part in kept if part.anchor.is_in(assembly)]
    return without_doubles(kept, notes), assembly


def _without_templates(parts: list[Part], notes: Notes) -> list[Part]:
    """Without the originals that serve only to be linked to or cloned.

    An original may also be a part in its own right. It is taken for a template if it is hidden
    while its copies are shown, or if it lies inside other parts, as originals at the origin do.
    """
    kept, templates = [], []
    for part in parts:
        own = [level.obj for level in part.anchor.chain]
        direct = own[: next((n + 1 for n, obj in enumerate(own) if is_link(obj)), None)]
        copies = [copy for obj in direct for copy in copies_of(obj) if copy not in own]
        hidden = not all(obj.Visibility for obj in direct)
        if copies and (
            (hidden and any(copy.Visibility for copy in copies))
            or any(
                overlap(part.shape, other.shape) > 0.02 * part.bulk.size
                for other in parts
                if other is not part
            )
        ):
            templates.append(part.label)
        else:
            kept.append(part)
    if templates:
        notes.assumptions.append(
            f"Left out, as they are the originals of links or copies, and are hidden or lie "
            f"inside other parts: {quoted(templates)}."
        )
    return kept


def without_doubles(parts: list[Part], notes: Notes) -> list[Part]:
    kept: list[Part] = []
    by_size: dict[str, list[Part]] = {}
    for part in parts:
        alike = by_size.setdefault(f"{part.bulk.size:.5g}", [])
        twin = next((other for other in alike if _coincide(part.bulk, other.bulk)), None)
        if twin is None:
            alike.append(part)
            kept.append(part)
        else:
            notes.warnings.append(
                f"'{part.label}' is left out: it is the same solid as '{twin.label}', in its place."
            )
    return kept


def _coincide(first: Volume, second: Volume) -> bool:
    scale = np.abs(first.inertia).max()
    return bool(
        np.allclose(first.centre, second.centre, rtol=0, atol=1e-5)
        and np.allclose(first.inertia, second.inertia, rtol=0, atol=1e-6 * scale)
    )
