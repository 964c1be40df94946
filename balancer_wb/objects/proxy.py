"""What the stored objects have in common."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from ..core.errors import BalancerError
from ..host.types import Document, DocumentObject

READ_ONLY, HIDDEN, OUTPUT = 1, 4, 8  # FreeCAD's property flags; an output causes no recompute


class Stateless:
    """All state lives in typed properties, so nothing of the Python object is stored."""

    def dumps(self) -> None:
        return None

    def loads(self, state: None) -> None:
        return None

    __getstate__, __setstate__ = dumps, loads  # their names in FreeCAD 0.20


def add_properties(
    obj: DocumentObject, group: str, properties: Mapping[str, tuple[str, str]], flags: int = 0
) -> None:
    """Those that it lacks."""
    for name, (kind, tip) in properties.items():
        if name not in obj.PropertiesList:
            obj.addProperty(f"App::Property{kind}", name, group, tip, flags)


@contextmanager
def migrating(obj: DocumentObject) -> Iterator[None]:
    """Bringing an object to the present format is no edit that calls for a recompute."""
    was_settled = "Touched" not in obj.State
    yield
    if was_settled:
        obj.purgeTouched()


def property_of(field: str) -> str:
    return field.title().replace("_", "")


def instances(document: Document, proxy: type) -> list[DocumentObject]:
    return [obj for obj in document.Objects if isinstance(getattr(obj, "Proxy", None), proxy)]


def is_weight(obj: DocumentObject) -> bool:
    return hasattr(getattr(obj, "Proxy", None), "follow")


@contextmanager
def failing_plainly(obj: DocumentObject) -> Iterator[None]:
    """Keep the cause of a failed recompute where the user can read it."""
    try:
        yield
    except BalancerError as error:
        obj.Problem = str(error)
        # FreeCAD skips what depends on a failed object. Weights must still stay on their links.
        for weight in filter(is_weight, {obj, *obj.InList}):
            weight.Proxy.follow(weight)
            weight.Proxy.withdraw(weight, str(error))
        raise
    obj.Problem = ""
