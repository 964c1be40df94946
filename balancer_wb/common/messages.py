"""Texts for users. Each keeps its template and its values, so that nothing has to parse prose.

| Field of a template | Shows |
|---|---|
| `{}`, `{:.3g}`, `{0}` | a value, as `str.format` does |
| `{:.3g mm}` | a number in that unit, or converted to the reader's units |
| `{--rpm}` | the flag that cures a fault, in brackets. The panels leave it out |
| `{:flag}` | the same, where the flag and its arguments are a value |
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import count
from string import Formatter
from typing import Any, Protocol, TypeVar

_translate: Callable[[str], str] = str
_Self = TypeVar("_Self", bound="Text")


class UnitSystem(Protocol):
    def quantity(self, value: float, spec: str, unit: str) -> str: ...


class Text(str):
    """A text in the user's language.

    >>> text = tr("'{}' is {:g mm} thick. Change that {--thickness}.", "Pin 8 mm", 12.7)
    >>> text
    "'Pin 8 mm' is 12.7 mm thick. Change that (--thickness)."
    >>> from balancer_wb.common.units import Units
    >>> text.shown(Units("in"), flags=False)
    "'Pin 8 mm' is 0.5 in thick. Change that."
    """

    template: str
    values: tuple[Any, ...]
    units: UnitSystem | None

    def shown(self: _Self, units: UnitSystem | None = None, *, flags: bool = True) -> _Self:
        """With its quantities in these units; without any, in those that it has."""
        found = _text(type(self), self.template, self.values, units or self.units, flags)
        found.__dict__ = vars(self) | vars(found)
        return found


class Message(Text):
    """An assumption, a warning or a refusal. Its `code` stays when its wording changes."""

    code: str


def tr(template: str, *values: object) -> str:
    """A label, or a part of a message."""
    return _text(Text, template, values)


def message(code: str, template: str, *values: object) -> Message:
    found = _text(Message, template, values)
    found.code = code
    return found


def joined(texts: Iterable[str], separator: str = " ") -> str:
    """As `str.join`, which would lose their quantities and flags. Empty texts are skipped."""
    listed = tuple(filter(None, texts))
    return _text(Text, separator.join(["{}"] * len(listed)), listed)


def shown(text: str, units: UnitSystem | None = None, *, flags: bool = True) -> str:
    """`Text.shown`, for a text that may be a plain one."""
    return text.shown(units, flags=flags) if isinstance(text, Text) else text


def as_record(value: object) -> Any:
    """A message or one of its values as JSON data, in which documents store it."""
    if not isinstance(value, Text):
        return value if isinstance(value, int | float) else str(value)
    values = list(map(as_record, value.values))
    return {"code": getattr(value, "code", ""), "template": value.template, "values": values}


def from_record(record: Any) -> Message:
    """Documents before format 3 store the finished text instead."""
    if not isinstance(record, dict):
        return message("stored-text", "{}", record)
    values = (from_record(each) if isinstance(each, dict) else each for each in record["values"])
    return message(record["code"], record["template"], *values)


def translatable(text: str) -> str:
    """Mark a text that is translated later, where it is shown."""
    return text


def translate_with(translate: Callable[[str], str]) -> None:
    global _translate
    _translate = translate


def _text(
    kind: type[_Self],
    template: str,
    values: tuple[Any, ...],
    units: UnitSystem | None = None,
    flags: bool = True,
) -> _Self:
    try:
        found = kind(_filled(_translate(template), values, units, flags))
    except (IndexError, TypeError, ValueError):  # a translation with the wrong fields
        found = kind(_filled(template, values, units, flags))
    found.template, found.values, found.units = template, values, units
    return found


def _filled(template: str, values: tuple[Any, ...], units: UnitSystem | None, flags: bool) -> str:
    text, numbers = "", count()
    for literal, name, spec, _ in Formatter().parse(template):
        text += literal
        if name is None:
            continue
        is_flag = name.startswith("--")
        value: Any = name if is_flag else values[int(name) if name else next(numbers)]
        spec, _, unit = (spec or "").partition(" ")
        if is_flag or spec == "flag":
            text = f"{text}({value})" if flags else text.rstrip(" ")
        elif unit:
            text += units.quantity(value, spec, unit) if units else f"{value:{spec}} {unit}"
        else:
            text += format(shown(value, units, flags=flags), spec)
    return text
