"""Make sound solids of a shape, as far as that can be done without a guess."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import Part as OCC

from ...core.arrays import Reals
from ..kernel import KERNEL_ERRORS
from ..memory import remembered
from ..parts import Flaw, Found, Provenance, overlap
from ..plane import matrix_of
from ..types import Shape


def solids_in(shape: Shape, key: str) -> list[Found]:
    """Empty if it encloses nothing. `key` says where to remember them."""
    if shape.isNull():
        return []
    if solids := shape.Solids:
        return remembered(
            ("solids", key), solids, lambda: [each for s in solids for each in _sound(s)], _moved
        )
    return remembered(("filled", key), shape.Faces, lambda: _closed(shape), _moved)


def filled(shells: list[Shape]) -> list[Shape]:
    """Closed shells as solids, as some importers leave them. A shell in a shell is a cavity."""
    solids: list[Shape] = []
    for new in sorted(map(OCC.makeSolid, shells), key=lambda solid: -abs(solid.Volume)):
        new = outward(new)
        around = (n for n, old in enumerate(solids) if overlap(old, new) > 0.999 * new.Volume)
        if (count := next(around, None)) is None:
            solids.append(new)
        else:
            solids[count] = solids[count].cut(new).Solids[0]
    return solids


def outward(solid: Shape) -> Shape:
    """Booleans take a reversed solid for all the space around it."""
    return solid if solid.Volume > 0 else solid.reversed().Solids[0]


def _sound(solid: Shape) -> list[Found]:
    # A copy is rid of the mesh that it is shown by. Its box would follow that mesh, and with it
    # the user's preference for how finely shapes are drawn.
    solid, flaw = solid.copy(False), None
    solids = [solid]
    if not solid.isValid():
        flaw = Flaw.INVALID
        with suppress(*KERNEL_ERRORS):
            fixed = solid.copy()
            fixed.fix(1e-7, 1e-7, 1e-3)
            if fixed.Solids and fixed.isValid():
                is_alike = abs(abs(fixed.Volume) - abs(solid.Volume)) < 1e-4 * abs(fixed.Volume)
                solids, flaw = fixed.Solids, Flaw.HEALED if is_alike else Flaw.RESHAPED
    return [(outward(each), Provenance(flaw)) for each in solids if _has_volume(each)]


def _has_volume(solid: Shape) -> bool:
    return bool(abs(solid.Volume) > 1e-10 * solid.BoundBox.DiagonalLength**3)


def _closed(shape: Shape) -> list[Found]:
    """Loose faces are sewn first."""
    shape = shape.copy(False)
    with suppress(*KERNEL_ERRORS):
        if shape.Faces and not _is_closed(shape):
            shape.sewShape()
        if _is_closed(shape):
            return [
                (each, replace(provenance, flaw=provenance.flaw or Flaw.SHELL))
                for solid in filled(shape.Shells)
                for each, provenance in _sound(solid)
            ]
    return []


def _is_closed(shape: Shape) -> bool:
    shells = shape.Shells
    is_whole = sum(len(shell.Faces) for shell in shells) >= len(shape.Faces) > 0
    return is_whole and all(shell.isClosed() for shell in shells)


def _moved(found: list[Found], matrix: Reals) -> list[Found]:
    return [(solid.transformed(matrix_of(matrix)), provenance) for solid, provenance in found]
