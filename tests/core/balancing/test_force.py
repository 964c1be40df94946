import cmath
import math
import subprocess
import sys

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from balancer_wb.core import (
    LoadMatrix,
    MassProperties,
    balancing_links,
    force_balance,
    four_bar,
    peak,
    rms,
    sweep,
)

from cases import FOUR_BARS, bar, bar_linkage, berkof_six_bar, point_mass, slider_crank, vector


def force_with(matrix, moments):
    """The shaking force with weights of next to no mass, far out."""
    weights = {name: MassProperties(1e-9, moment / 1e-9) for name, moment in moments.items()}
    return matrix.loads(weights).shaking_force


@pytest.mark.parametrize("crossed", [False, True])
@pytest.mark.parametrize("case", FOUR_BARS)
def test_textbook_four_bars(case, crossed):
    lengths, bodies, (crank, rocker) = FOUR_BARS[case]
    linkage = four_bar(lengths, [point_mass(*body) for body in bodies], crossed=crossed)
    moments = force_balance(LoadMatrix(sweep(linkage, 60)))
    assert moments == pytest.approx({"crank": vector(*crank), "rocker": vector(*rocker)}, rel=2e-6)


def test_berkof_six_bar():
    # Table 4 lists 0.415 lb on link 5, but its other values follow from 0.407 lb.
    matrix = LoadMatrix(sweep(berkof_six_bar(), 60))
    moments = force_balance(matrix, ["1", "3", "5"], added={"5": MassProperties(0.407)})
    right = {"1": (0.7494185, 170.6012), "3": (0.1177534, 186.8169), "5": (0.464239, 196.2863)}
    assert moments == pytest.approx({name: vector(*v) for name, v in right.items()}, rel=1e-5)
    assert balancing_links(matrix)[:2] == ("3", "1")
    assert len(balancing_links(matrix)) == 3


bodies = st.builds(MassProperties, st.floats(0.1, 10), st.complex_numbers(max_magnitude=3))


@pytest.mark.slow
@given(st.tuples(*[st.floats(0.5, 3)] * 4), st.tuples(bodies, bodies, bodies), st.booleans())
def test_any_four_bar_gets_the_closed_form(lengths, masses, crossed):
    assume(2.1 * max(lengths) < sum(lengths))
    a1, a2, a3, a4 = lengths
    assume(min(abs(a1 + a2 - a3 - a4), abs(a1 - a2 + a3 - a4), abs(a1 - a2 - a3 + a4)) > 0.01)
    crank, coupler, rocker = masses
    moments = force_balance(LoadMatrix(sweep(four_bar(lengths, masses, crossed=crossed), 60)))
    right = {
        "crank": coupler.mass * (coupler.centre * a1 / a2 - a1) - crank.first_moment,
        "rocker": -coupler.first_moment * a3 / a2 - rocker.first_moment,
    }
    assert moments == pytest.approx(right, abs=1e-5)


def test_a_parallelogram_needs_one_weight():
    matrix = LoadMatrix(sweep(bar_linkage(1, 3, 1, 3, crank_angle=1.0), 60))
    assert force_balance(matrix) == pytest.approx({"crank": -(bar(1).mass + bar(3).mass)})


def test_a_slider_crank_gets_the_crank_weight_of_least_force():
    matrix = LoadMatrix(sweep(slider_crank(0.05, 0.2, piston=1.5), 600))
    moments = force_balance(matrix)
    rotating, reciprocating = (bar(0.05).mass + bar(0.2).mass) / 2, 1.5 + bar(0.2).mass / 2
    assert moments == pytest.approx({"crank": -0.05 * (rotating + reciprocating / 2)})
    for change in (1.01, 0.99, cmath.rect(1, math.radians(1))):
        other = {"crank": moments["crank"] * change}
        assert rms(force_with(matrix, other)) > rms(force_with(matrix, moments))


def test_a_weight_on_the_rod_completes_a_slider_crank():
    matrix = LoadMatrix(sweep(slider_crank(), 600))
    left = force_with(matrix, force_balance(matrix, ["crank", "rod"]))
    assert peak(left) < 1e-8 * peak(matrix.loads().shaking_force)


def test_a_balanced_linkage_needs_nothing():
    matrix = LoadMatrix(sweep(bar_linkage(0.05, 0.185, 0.09, 0.172), 60))
    weights = {name: MassProperties(1, moment) for name, moment in force_balance(matrix).items()}
    assert force_balance(matrix, added=weights) == {"crank": 0, "rocker": 0}


def test_the_mechanics_need_no_freecad(pytestconfig):
    check = "import sys, balancer_wb.core; sys.exit('FreeCAD' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check], cwd=pytestconfig.rootpath).returncode == 0
