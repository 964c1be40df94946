"""Programs that were written against a release keep working."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from balancer_wb import api, core

EXAMPLES = re.findall(
    r"```python\n(.*?)```",
    Path(__file__).with_name("released-examples.md").read_text("utf-8"),
    re.S,
)


@pytest.mark.slow
@pytest.mark.parametrize("number", range(4))
def test_the_examples_of_the_released_manual_run_unchanged(number, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(EXAMPLES[number], {})


def test_the_old_names_of_the_core():
    made = core.four_bar((0.05, 0.185, 0.09, 0.172), [core.MassProperties(0.1, 0.02, 1e-5)] * 3)
    linkage = core.Linkage(made.links, made.joints, "crank", "ground")
    motion = core.sweep(linkage=linkage, rpm=600, steps=360, speeding=50)
    assert (motion.linkage, motion.speeding, motion.driver_acceleration) == (linkage, 50, 50)
    assert replace(motion, speeding=0).speeding == 0
    matrix = core.LoadMatrix(motion, working=[core.WorkingLoad("rocker", torque=2)])
    assert matrix.parameters().shape == (3, 4)
    assert matrix.shaking_force.shape == matrix.input_torque.shape == (3, 4, 360)
    assert matrix.joint_forces.shape == (3, 4, 360, 4)


def test_the_old_name_of_the_evaluation():
    result = api.inspect(api.example())
    assert result.insights is result.evaluation
