"""The assumptions and warnings that go with a result."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from .messages import Message


class Hint(NamedTuple):
    """A likely cause of a refusal, and the labels of the parts at fault."""

    text: str
    parts: tuple[str, ...] = ()


@dataclass
class Notes:
    assumptions: list[Message] = field(default_factory=list)  # choices made for the user
    warnings: list[Message] = field(default_factory=list)  # to be checked before parts are made

    def copy(self) -> Notes:
        return Notes(list(self.assumptions), list(self.warnings))
