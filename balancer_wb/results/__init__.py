"""What a study has found, as data. All figures are worked out here or below."""

from collections.abc import Iterable, Sequence

from ..common.messages import Message
from .ranking import ranked

JSON_VERSION = 1


class Warned:
    """A result's dataclass, whose warnings are ranked from the start and stay so."""

    warnings: list[Message]
    assumptions: list[Message]

    def __post_init__(self) -> None:
        self.warn(())

    def warn(self, further: Iterable[Message]) -> None:
        notes = ranked([*self.warnings, *further])
        self.warnings[:] = notes.warnings
        self.assumptions.extend(notes.assumptions)


def codes_of(warnings: Sequence[Message], assumptions: Sequence[Message]) -> dict[str, list[str]]:
    """The keys of result.json that name each of these messages."""
    return {
        "warning_codes": [each.code for each in warnings],
        "assumption_codes": [each.code for each in assumptions],
    }
