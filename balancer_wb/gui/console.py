"""Call the API through FreeCAD's Python console, so that what is echoed is what has run."""

from __future__ import annotations

import sys
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui


def call(function: str, *arguments: object, **options: object) -> Any:
    listed = [*map(_source, arguments), *(f"{k}={_source(v)}" for k, v in options.items())]
    Gui.addModule("balancer_wb.api")
    Gui.doCommand(f"balancer_result = balancer_wb.api.{function}({', '.join(listed)})")
    return sys.modules["__main__"].balancer_result


def _source(value: Any) -> str:
    if isinstance(value, App.Document):
        return f"App.getDocument({value.Name!r})"
    if isinstance(value, App.DocumentObject):
        return f"{_source(value.Document)}.getObject({value.Name!r})"
    if isinstance(value, list):
        return f"[{', '.join(map(_source, value))}]"
    if isinstance(value, tuple):
        return f"({', '.join(map(_source, value))})"
    return repr(value)  # which quotes a user's text, whatever it holds
