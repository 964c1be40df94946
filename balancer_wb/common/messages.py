"""Texts for users pass through here, so that the workbench can translate them."""

from __future__ import annotations

from collections.abc import Callable

_translate: Callable[[str], str] = str


def tr(text: str, *values: object) -> str:
    """The text in the user's language, with the values in its `{}` fields."""
    try:
        return _translate(text).format(*values)
    except (IndexError, KeyError, ValueError):  # a translation with the wrong fields
        return text.format(*values)


def translatable(text: str) -> str:
    """Mark a text that is translated later, where it is shown."""
    return text


def translate_with(translate: Callable[[str], str]) -> None:
    global _translate
    _translate = translate
