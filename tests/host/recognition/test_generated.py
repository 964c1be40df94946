"""A sample of the benchmark's machines, whose truth is known."""

import pytest

from benchmark.machines import generate, judge

_ASKS = {"unguided", "sketch-crank"}  # these traits leave a question open


@pytest.mark.parametrize(
    "seed", [pytest.param(seed, marks=[pytest.mark.slow] * (seed > 4)) for seed in range(25)]
)
def test_it_is_read_rightly_or_by_the_first_proposal(seed, tmp_path):
    specimen = generate(seed)
    outcome, detail = judge(specimen, tmp_path)
    allowed = {"first"} if _ASKS.intersection(specimen.traits) else {"right", "first"}
    assert outcome in allowed, detail


def test_the_judge_sees_a_wrong_reading(tmp_path):
    specimen = generate(0)
    first, second = (
        next(
            p
            for p, link in specimen.links.items()
            if link == name and p not in specimen.indifferent
        )
        for name in ("crank", "rocker")
    )
    specimen.links[first] = specimen.links[second]
    assert judge(specimen, tmp_path).outcome == "wrong"
