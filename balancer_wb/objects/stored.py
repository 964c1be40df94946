"""The properties of a stored object: declared once, for new objects and for those of old files."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import ClassVar, NamedTuple

from ..host.files.fcstd import Look
from ..host.types import DocumentObject
from ..options.option import Options
from .option_properties import options_stored, property_table, store_option

READ_ONLY, HIDDEN, OUTPUT = 1, 4, 8  # FreeCAD's property flags; an output causes no recompute


class Properties(NamedTuple):
    """Those of one group in the property editor, each with its type and its tooltip."""

    group: str
    table: Mapping[str, tuple[str, str]]
    flags: int = 0


class Stateless:
    """All state lives in typed properties, so nothing of the Python object is stored."""

    def dumps(self) -> None:
        return None

    def loads(self, state: None) -> None:
        return None

    __getstate__, __setstate__ = dumps, loads  # their names in FreeCAD 0.20


class Stored(Stateless):
    """Opening a document gives each object the properties and choices that it lacks."""

    look: ClassVar[Look]
    options: ClassVar[type[Options]] = Options  # each is a property, in the group of this name
    group: ClassVar[str] = "Study"
    properties: ClassVar[Sequence[Properties]] = ()
    defaults: ClassVar[Mapping[str, object]] = {}  # of those that do not start empty or at zero

    def __init__(self, obj: DocumentObject) -> None:
        self.declare(obj)
        obj.Proxy = self

    def onDocumentRestored(self, obj: DocumentObject) -> None:
        was_settled = "Touched" not in obj.State
        self.declare(obj)
        self.upgrade(obj)
        if was_settled:
            obj.purgeTouched()  # a migration is no edit that calls for a recompute

    def choices(self, obj: DocumentObject) -> Mapping[str, Iterable[str]]:
        """The entries of each enumeration."""
        return {
            each.stored_as: each.value.choices
            for each in options_stored(self.options)
            if each.value.choices
        }

    def upgrade(self, obj: DocumentObject) -> None:
        """Convert the values of an earlier format, once the object has all its properties."""

    def declare(self, obj: DocumentObject) -> None:
        known = set(obj.PropertiesList)
        for group, table, flags in (
            Properties(self.group, property_table(self.options)),
            *self.properties,
        ):
            for name, (kind, tip) in table.items():
                if name not in known:
                    obj.addProperty(f"App::Property{kind}", name, group, tip, flags)
        for name, entries in self.choices(obj).items():
            _offer(obj, name, list(entries))
        for each in options_stored(self.options):
            if each.stored_as not in known:
                store_option(obj, each, each.default)
        for name, value in self.defaults.items():
            if name not in known:
                setattr(obj, name, value)


def _offer(obj: DocumentObject, name: str, entries: list[str]) -> None:
    """FreeCAD stores an entry by its number, so the chosen one is set again by its name."""
    chosen = getattr(obj, name)
    entries += [chosen] if chosen and chosen not in entries else []
    if entries != obj.getEnumerationsOfProperty(name):
        setattr(obj, name, entries)
        setattr(obj, name, chosen or entries[0])
