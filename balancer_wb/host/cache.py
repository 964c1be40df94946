"""Cache results for solids while they are unchanged, even if they are moved.

FreeCAD never changes a shape: an edit makes a new one. Holding on to the old one is what keeps its
identity from being given to another.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple, TypeVar

import FreeCAD as App
import numpy as np

from ..core.arrays import Reals
from .geometry.plane import is_rigid
from .types import Document, Shape

_Found = TypeVar("_Found")
_MOST = 40_000  # entries: several for each part of the largest model


class _Entry(NamedTuple):
    solids: list[Shape]
    matrices: Reals
    found: Any


_entries: dict[Hashable, _Entry] = {}


def remembered(
    key: Hashable,
    solids: Sequence[Shape],
    work: Callable[[], _Found],
    move: Callable[[_Found, Reals], _Found] | None = None,
) -> _Found:
    """The cached result of `work`. `move` transforms a result by a rigid 4 x 4 matrix."""
    matrices = np.array([solid.Matrix.A for solid in solids]).reshape(-1, 4, 4)
    old = _entries.get(key)
    if old and solids and len(old.solids) == len(solids) and all(map(_is_same, old.solids, solids)):
        found: _Found = old.found
        if np.array_equal(matrices, old.matrices):
            return found
        steps = matrices @ np.linalg.inv(old.matrices)
        if move and is_rigid(steps[0, :3, :3], 1e-12) and np.abs(steps - steps[0]).max() < 1e-11:
            return move(found, steps[0])
    found = work()
    _keep(key, _Entry(list(solids), matrices, found))
    return found


def recalled(key: Hashable, work: Callable[[], _Found]) -> _Found:
    """The cached result of `work`, where it depends on the key alone."""
    if key not in _entries:
        _keep(key, _Entry([], np.zeros(0), work()))
    found: _Found = _entries[key].found
    return found


def _keep(key: Hashable, entry: _Entry) -> None:
    if len(_entries) >= _MOST:
        forget()
    _entries[key] = entry


def forget() -> None:
    _entries.clear()


def _is_same(first: Shape, second: Shape) -> bool:
    return bool(first.isPartner(second) and first.Orientation == second.Orientation)


class _Watcher:
    def slotDeletedDocument(self, document: Document) -> None:
        if not document.Temporary:
            forget()


App.addDocumentObserver(_Watcher())
