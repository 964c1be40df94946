"""Names of earlier releases, which keep working."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from operator import attrgetter
from typing import Any, TypeVar

_Named = TypeVar("_Named", bound=Callable[..., Any])


def formerly(**aliases: str) -> Callable[[_Named], _Named]:
    """Let a function take arguments, and a dataclass give its fields, under their old names too.

    >>> formerly(speeding="acceleration")(lambda acceleration: acceleration)(speeding=3)
    3
    """

    def decorate(named: Any) -> Any:
        if isinstance(named, type):
            for old, new in aliases.items():
                setattr(named, old, property(attrgetter(new), doc=f"The old name of `{new}`."))
            named.__init__ = decorate(named.__init__)  # type: ignore[misc]
            return named

        @wraps(named)
        def call(*arguments: Any, **keywords: Any) -> Any:
            keywords |= {new: keywords.pop(old) for old, new in aliases.items() if old in keywords}
            return named(*arguments, **keywords)

        return call

    return decorate
