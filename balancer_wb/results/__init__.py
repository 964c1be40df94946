"""What a study has found, as data. All figures are worked out here or below."""

from collections.abc import Sequence

from ..common.messages import Message

JSON_VERSION = 1


def codes_of(warnings: Sequence[Message], assumptions: Sequence[Message]) -> dict[str, list[str]]:
    """The keys of result.json that name each of these messages."""
    return {
        "warning_codes": [each.code for each in warnings],
        "assumption_codes": [each.code for each in assumptions],
    }
