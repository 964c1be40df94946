"""What a result must say besides its numbers."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple


class Hint(NamedTuple):
    """A likely cause of a refusal, and the labels of the parts at fault."""

    text: str
    parts: tuple[str, ...] = ()


@dataclass
class Notes:
    assumptions: list[str] = field(default_factory=list)  # decided for the user, as a rule rightly
    warnings: list[str] = field(default_factory=list)  # to be checked before steel is cut

    def copy(self) -> Notes:
        return Notes(list(self.assumptions), list(self.warnings))
