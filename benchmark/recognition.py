"""How many generated machines are read correctly. No cost was tuned on these seeds."""

from __future__ import annotations

import tempfile
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor

from .machines import generate, judge
from .timing import Row

SEEDS = range(10_000, 10_300)


def rows() -> Iterator[Row]:
    with ProcessPoolExecutor() as pool:
        outcomes = list(pool.map(_outcome, SEEDS))
    counts, share = Counter(outcomes), 100 / len(SEEDS)
    faults = [
        seed for seed, each in zip(SEEDS, outcomes, strict=True) if each in ("wrong", "crash")
    ]
    yield Row(
        f"Of {len(SEEDS)} machines, read wrongly", len(faults), 0, True, " ".join(map(str, faults))
    )
    yield Row("Read correctly unaided, in %", share * counts["right"], 85)
    yield Row(
        "Unaided or by the first proposal, in %", share * (counts["right"] + counts["first"]), 97
    )


def _outcome(seed: int) -> str:
    with tempfile.TemporaryDirectory() as folder:
        return judge(generate(seed), folder).outcome
