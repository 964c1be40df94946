"""A row of the benchmark, and how two pieces of work are timed against each other."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import NamedTuple


class Row(NamedTuple):
    work: str
    ratio: float
    target: float
    is_limit: bool = False  # else the target is the least
    detail: str = ""

    @property
    def is_met(self) -> bool:
        return self.ratio <= self.target if self.is_limit else self.ratio >= self.target


def best_times(*works: Callable[[], object], seconds: float = 3.0) -> list[float]:
    """They take turns, so that a busy machine slows all alike."""
    best, end = [float("inf")] * len(works), time.perf_counter() + seconds
    rounds = 0
    while rounds < 2 or time.perf_counter() < end:
        for count, work in enumerate(works):
            # Samples of like length, since a short one has more luck with a quiet moment.
            repeats = max(1, round(min(max(best), 0.1) / best[count]))
            start = time.perf_counter()
            for _ in range(repeats):
                work()
            best[count] = min(best[count], (time.perf_counter() - start) / repeats)
        rounds += 1
    return best


def compared(
    work: str,
    first: Callable[[], object],
    second: Callable[[], object],
    target: float,
    is_limit: bool = False,
) -> Row:
    """The first one's time over the second's."""
    times = best_times(first, second)
    return Row(
        work, times[0] / times[1], target, is_limit, " / ".join(f"{1000 * t:.3g} ms" for t in times)
    )


def require(is_true: bool, what: str) -> None:
    if not is_true:
        raise SystemExit(f"The answers differ: {what}")
