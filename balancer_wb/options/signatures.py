"""Show a function's options as what they are: keyword arguments with types and explanations."""

from __future__ import annotations

import inspect
import textwrap
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from .option import Option, Options

_Function = TypeVar("_Function", bound=Callable[..., Any])


def options_of(*groups: type[Options]) -> list[Option]:
    return [each for group in groups for each in group.declared().values()]


def annotations_of(options: Iterable[Option]) -> dict[str, Any]:
    """The Python type of each. None always keeps what the study has."""
    found: dict[str, Any] = {}
    for each in options:
        own: Any = each.value.annotation
        own = own | Mapping[str, own] if each.group.is_by_link else own
        found[each.name] = own | found.get(each.name)
    return found


def takes(*groups: type[Options]) -> Callable[[_Function], _Function]:
    """Replace `**options` by these options in the signature and the docstring, for `help()`.

    Editors and type checkers get the same from `keywords.py`.
    """

    def decorate(function: _Function) -> _Function:
        signature = inspect.signature(function)
        options = [each for each in options_of(*groups) if each.name not in signature.parameters]
        *own, _ = signature.parameters.values()
        types = annotations_of(options)
        keywords = [
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=kind)
            for name, kind in types.items()
        ]
        vars(function)["__signature__"] = signature.replace(parameters=[*own, *keywords])
        del function.__annotations__["options"]
        function.__annotations__ |= types
        helps = {each.name: each.help for each in reversed(options)}
        lines = (
            textwrap.fill(f"{name}: {helps[name]}", 92, subsequent_indent="    ") for name in types
        )
        listed = textwrap.indent("\n".join(lines), "    ")
        function.__doc__ = f"{inspect.getdoc(function)}\n\nKeyword Args:\n{listed}"
        return function

    return decorate
