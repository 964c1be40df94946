"""Refusals of bad input. Each message names the part, the cause and the cure."""

from __future__ import annotations

import importlib.util
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar

from .messages import Message, joined, message, tr
from .proposals import Proposal

_Error = TypeVar("_Error", bound="BalancerError")


class BalancerError(Exception):
    """Input that Balancer refuses.

    `code` names the kind of fault, and `parts` holds the labels of the parts at fault.
    """

    def __init__(self, message: str, parts: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.message = message if isinstance(message, Message) else _uncoded(message)
        self.code, self.parts = self.message.code, tuple(parts)

    @classmethod
    def because(
        cls: type[_Error], code: str, template: str, *values: object, parts: Iterable[str] = ()
    ) -> _Error:
        """From the arguments of a `message`."""
        return cls(message(code, template, *values), parts)


class MaterialError(BalancerError):
    """A material is unknown, or its density cannot be used."""


class MissingMaterialError(MaterialError):
    """The parts have no material at all."""


class CarrierError(BalancerError):
    """A link that was chosen to carry a weight cannot use one."""


class SizeError(BalancerError):
    """No solid of the requested design gives the required balance."""


class MobilityError(BalancerError):
    """The links and joints do not make a mechanism with one degree of freedom."""


class OpenQuestionError(MobilityError):
    """The solids leave a question open.

    `readings` are the proposals, the likeliest first, and `proposal` holds that one's options.
    """

    def __init__(
        self,
        message: Message,
        parts: Iterable[str] = (),
        proposal: Mapping[str, object] | None = None,
        readings: Sequence[Proposal] = (),
    ) -> None:
        super().__init__(message, parts)
        self.proposal, self.readings = dict(proposal or {}), list(readings)

    @property
    def lead(self) -> str:
        """What is in doubt, without the proposals."""
        return str(self.message.values[0] if self.readings else self.message)


def require_positive(value: float, what: str, unit: str) -> None:
    if not (math.isfinite(value) and value > 0):
        is_converted = unit in ("mm", "kg", "kg/m³")
        given = tr(f"{{:g {unit}}}", value) if is_converted else f"{value:g} {unit}".strip()
        raise BalancerError.because(
            "not-positive", "{} is {}. Give a number above zero.", what, given
        )


def require_speed(rpm: float) -> None:
    require_positive(rpm, tr("The speed"), "rpm")
    if not 1e-6 <= rpm <= 1e7:
        raise BalancerError.because(
            "implausible-speed", "The speed is {:g} rpm, which no machine has. Check its unit.", rpm
        )


def has_library(name: str) -> bool:
    try:
        return importlib.util.find_spec(name) is not None
    except ValueError:  # blocked in sys.modules
        return False


def library(name: str) -> Any:
    """Import a module that only some features need, and that FreeCAD may lack."""
    try:
        return importlib.import_module(name)
    except ImportError as error:
        package = name.partition(".")[0]
        raise BalancerError.because(
            "missing-library",
            "This needs {}. Install it in FreeCAD's Python: pip install {}.",
            package,
            package,
        ) from error


def quoted(names: Iterable[str], most: int = 40) -> str:
    """Names for a message.

    >>> quoted(["Crank", "Pin 2", "Rod"], most=2)
    "'Crank', 'Pin 2' and 1 more"
    """
    return abridged([f"'{name}'" for name in names], most)


def abridged(items: Sequence[str], most: int = 20) -> str:
    rest = tr(" and {} more", len(items) - most) if len(items) > most else ""
    return joined([joined(items[:most], ", "), rest], "")


def _uncoded(text: str) -> Message:
    """A script may raise the error with a text of its own."""
    return message("refused", "{}", text)
