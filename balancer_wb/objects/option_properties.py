"""Options as FreeCAD properties. Each option's record says how it is stored."""

from __future__ import annotations

from typing import Any

import FreeCAD as App

from ..common.errors import BalancerError
from ..host.types import DocumentObject
from ..options.option import Option, Options
from ..options.values import Context

_EMPTY: dict[str, Any] = {"String": "", "FloatList": [], "Vector": (0.0, 0.0, 0.0)}


def options_stored(settings: type[Options]) -> list[Option]:
    return [each for each in settings.declared().values() if each.stored_as]


def property_table(settings: type[Options]) -> dict[str, tuple[str, str]]:
    """Each property with its type and its tooltip."""
    table = {}
    for each in options_stored(settings):
        table[each.stored_as] = each.value.property_type, each.help
        if each.used_if:
            table[each.used_if] = "Bool", f"Whether {each.stored_as} is used."
    return table


def store_option(obj: DocumentObject, option: Option, value: Any) -> None:
    kind = option.value.property_type
    stored = _EMPTY.get(kind, 0.0) if value is None else option.value.stored(value)
    stored = tuple(stored) if kind == "Vector" else stored
    if stored != plain_property(obj, option.stored_as):  # else an expression would be touched
        setattr(obj, option.stored_as, stored)
    if option.used_if:
        setattr(obj, option.used_if, value is not None)


def store_options(obj: DocumentObject, settings: Options) -> None:
    for each in options_stored(type(settings)):
        store_option(obj, each, getattr(settings, each.name))


def restored_options(obj: DocumentObject, settings: type[Options]) -> dict[str, Any]:
    """As they are stored."""
    return {
        each.name: each.value.restored(plain_property(obj, each.stored_as))
        for each in options_stored(settings)
    }


def checked_options(obj: DocumentObject, settings: type[Options]) -> dict[str, Any]:
    """Those that are set. They are read as a caller's are, since properties can be edited."""
    found = {}
    for each in options_stored(settings):
        value, stored = each.value, plain_property(obj, each.stored_as)
        is_set = stored is False or (stored != _EMPTY["Vector"] and bool(stored))
        if getattr(obj, each.used_if) if each.used_if else is_set:
            try:
                restored = (
                    value.restored(stored) if value.property_type != "Enumeration" else stored
                )
                found[each.name] = restored if value.names_parts else each.read(restored, Context())
            except ValueError as error:
                raise BalancerError.because(
                    "unreadable-property",
                    "The property {} of '{}' cannot be read. Clear it.",
                    each.stored_as,
                    obj.Label,
                    parts=[obj.Label],
                ) from error
    return found


def plain_property(obj: DocumentObject, name: str) -> Any:
    """Without FreeCAD's types for quantities and vectors."""
    value = getattr(obj, name)
    return tuple(value) if isinstance(value, App.Vector) else getattr(value, "Value", value)
