"""Worked examples, through tables. Their values were recomputed independently of this project.

Norton: Design of Machinery, chapter 12. Rattan: Theory of Machines, chapter 14. The trial runs are
those of Bruel & Kjaer and of Feese and Grazier (2004), as pyPRB and hsbalance quote them.
"""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from balancer_wb.core.rotor.grade import Blades, Service
from balancer_wb.table_api import BalancerError, rotor

from cases import vector

LB, IN = 0.45359237, 0.0254
SIZES = {"kg m": 1, "lb in": LB * IN, "kg mm": 1e-3}


def masses(units, rows):
    mass, length = units.split()
    header = [f"mass [{mass}]", f"radius [{length}]", "angle [deg]", f"position [{length}]"]
    return [header[: len(rows[0])], *rows]


def found(result, unit=1, size="mass_radius_kg_m"):
    return [vector(getattr(each, size) / unit, each.angle_deg) for each in result.counterweights]


def right(pairs):
    return pytest.approx([vector(*pair) for pair in pairs], rel=3e-6)


TABLES = {
    "Norton 12-1a": ("kg m", [[0.2, 1.25, 30], [0.4, 2.25, 120]], None, [[0.9340771, 284.4759]]),
    "Norton 12-5a": (
        "kg m",
        [[0.2, 1.25, 30, 2], [0.4, 2.25, 120, 8], [1.24, 5.5, -30, 17]],
        [0, 20],
        [[0.8137011, 184.8399], [5.501428, 152.1006]],
    ),
    "Norton 12-13": (
        "lb in",
        [[15, 6, 0, -7], [20, 5, 270, 9]],
        [0, 9],
        [[160.0, 180.0], [122.0656, 55.008]],
    ),
    "Norton 12-14": (
        "lb in",
        [[15, 4, 30, 0], [20, 6, 270, 9]],
        [0, 12],
        [[51.96152, 180.0], [90.0, 90.0]],
    ),
    "Norton 12-16": (
        "lb in",
        [[9, 4, 90, -14], [9, 6, 225, 4], [6, 10, 315, -4]],
        [0, 14],
        [[28.9889, 160.1943], [41.72099, 56.4932]],
    ),
    "Rattan 14.3": (
        "kg mm",
        [[4, 75, 45, 150], [3, 85, 135, 350], [2.5, 50, 240, 525]],
        [0, 650],
        [[235.59, 253.2393], [114.7199, 329.2767]],
    ),
}


@pytest.mark.parametrize("name", TABLES)
def test_masses(name):
    units, rows, planes, expected = TABLES[name]
    result = rotor(masses(units, rows), planes=planes)
    assert found(result, SIZES[units]) == right(expected)
    assert result.after.shaking_force_peak_n == result.after.shaking_moment_peak_nm == 0


def test_given_masses_decide_the_radii():
    result = rotor(masses(*TABLES["Norton 12-14"][:2]), planes="0,12", weight_mass="15,30")
    radii = [each.pieces[0].radius_mm / 25.4 for each in result.counterweights]
    assert radii == pytest.approx([3.464101, 3])


def test_a_disc_for_a_mass_radius():  # Norton 12-2
    table = [["unbalance [lb in]", "angle"], [1920, 0]]
    (piece,) = (
        rotor(table, radius=15, thickness=2, weight_density="0.28 lb/in^3").counterweights[0].pieces
    )
    assert (piece.mass_kg / LB, piece.diameter_mm / 25.4) == pytest.approx((128, 17.05949))


def test_forces_of_the_bearings_on_the_rotor():  # Norton 12-24
    table = [["force [N]", "angle [deg]", "position [m]"], [0.5, 30, 0.35], [0.2, 130, 0.1]]
    result = rotor(table, rpm=600, planes=[0, 0.075], forces="on-rotor")
    assert found(result) == right([[0.000461756, 212.064], [0.0005831175, 36.5505]])
    assert [each.force_n for each in result.before.bearings] == pytest.approx([0.2, 0.5])
    with pytest.raises(BalancerError, match="turns each correction by 180°"):
        rotor(table, rpm=600)
    with pytest.raises(BalancerError, match="need the speed"):
        rotor(table, forces="on-rotor")


def test_forces_of_the_rotor_on_the_bearings_and_holes():
    """Norton 12-18, whose printed first plane has a slip of sign."""
    table = [
        ["force on bearing [N]", "phase [deg]", "position [m]"],
        [0.291, 45, -0.2],
        [0.514, 210, 0.55],
    ]
    result = rotor(table, rpm=100, planes=[0, 0.3], hole_depth=0.025, radius=0.1875, density=7800)
    assert found(result) == right([[0.008257624, 37.968], [0.01031201, 212.5449]])
    assert [each.pieces[0].diameter_mm for each in result.counterweights] == pytest.approx(
        [16.95761, 18.94998]
    )
    radial = rotor(
        table,
        rpm=100,
        planes=[0, 0.3],
        hole_diameter="16.95761 mm",
        radius=0.2,
        density=7800,
        holes="radial",
    )
    assert radial.counterweights[0].pieces[0].length_mm == pytest.approx(25, rel=1e-5)


def test_blades():
    """Norton 12-4 takes one heavy blade. With the eccentricity, two are worse."""
    table = [
        ["blades", "mass [lb]", "radius [in]", "tolerance [%]", "eccentricity [in]"],
        [3, 2, 15, 5, 4.8],
    ]
    blades = rotor(table, radius=2).blades
    assert (blades.one_heavy_kg_m / LB / IN, blades.one_heavy_mass_kg / LB) == pytest.approx(
        (31.32, 15.66)
    )
    assert (blades.heavy_blades, blades.worst_kg_m / LB / IN) == pytest.approx((2, 3 + 6.1 * 4.8))


@pytest.mark.parametrize("count", [2, 3, 4, 7, 8])
@pytest.mark.parametrize("eccentricity", [0, 0.3])
def test_the_worst_blades_are_the_worst_of_all_choices(count, eccentricity):
    blades = Blades(count, 2, 1, 0.1, eccentricity)
    sets = 2 + 0.2 * (2 * (np.arange(2**count)[:, None] >> np.arange(count) & 1) - 1)
    sizes = (
        np.abs(sets @ np.exp(2j * np.pi * np.arange(count) / count))
        + sets.sum(axis=1) * eccentricity
    )
    assert blades.unbalance(blades.worst) == pytest.approx(sizes.max())


@pytest.mark.parametrize("first", [0, "?"])
def test_unknown_angles(first):  # Rattan 14.4
    rows = [[40, 0.012, first, 0], [38, 0.015, "?", 1.2], [22, 0.018, "?", 2.4]]
    result = rotor(masses("kg m", rows), rpm=210, bearings=[0.4, 2])
    assert [each.angle_deg for each in result.masses] == pytest.approx([0, 136.7377, 260.5655])
    assert [each.force_n for each in result.before.bearings] == pytest.approx([243.1853] * 2)
    assert any("Another solution" in text and "223.26°" in text for text in result.assumptions)


def test_an_unknown_mass_and_its_planes():  # Rattan 14.5
    header = ["name", "mass [kg]", "radius [mm]", "angle [deg]", "position [mm]"]
    rows = [
        ["A", "?", 150, "?", 0],
        ["B", 25, 200, 0, "?"],
        ["C", 40, 100, 90, "B + 250"],
        ["D", 35, 180, 195, "?"],
    ]
    first, *others = rotor([header, *rows]).masses
    assert (first.mass_kg, first.angle_deg) == pytest.approx((17.37456, 294.6104))
    assert [each.position_mm for each in others] == pytest.approx([-375.9039, -125.9039, -308.8606])


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([[1, 1, 0], [5, 1, "?"], [1, 1, "?"]], "cannot close"),
        ([[1, 1, 0], [5, 1, "?"]], "1 unknowns"),
        ([[1, 1, 0, "?"], [1, 1, 180, "?"]], "does not decide"),
    ],
)
def test_unknowns_that_cannot_be_solved(rows, cause):
    with pytest.raises(BalancerError, match=cause):
        rotor(masses("kg m", rows))


def runs(initial, weights, readings):
    sensors = [f"{name} {n + 1}" for n in range(len(initial)) for name in ("amplitude", "phase")]
    rows = [
        [*weight, *np.ravel(own).tolist()]
        for weight, own in zip([["", ""], *weights], [initial, *readings], strict=True)
    ]
    return [["mass [g]", "angle [deg]", *sensors], *rows]


RUNS = {
    "one plane": ([[3.4, 116]], [[2, 0]], [[[1.8, 42]]], None, [[2.011676, 329.2112]]),
    "two planes": (
        [[170, 112], [53, 78]],
        [[1.15, 0], [1.15, 0]],
        [[[235, 94], [58, 68]], [[185, 115], [77, 104]]],
        "removed",
        [[1.979468, 236.1704], [1.070509, 121.8439]],
    ),
    "Feese and Grazier": (
        [[0.68, 32], [0.56, 86], [1.94, 231], [2.07, 335]],
        [[11.1, 35], [3.7, 135]],
        [
            [[1.31, 1], [1.25, 75], [0.93, 251], [1, 342]],
            [[0.54, 9], [0.52, 75], [0.81, 196], [0.9, 296]],
        ],
        "left on",
        [[15.3298, 2.9004], [6.616895, 112.8744]],
    ),
}


@pytest.mark.parametrize("name", RUNS)
def test_trial_runs(name):
    *table, handling, expected = RUNS[name]
    result = rotor(runs(*table), trial_weights=handling)
    assert found(result, 1e-3, "mass_kg") == right(expected)
    assert result.before is result.counterweights[0].mass_radius_kg_m is None
    at_radius = rotor(runs(*table), trial_weights=handling, radius=100)
    assert found(at_radius, 1e-4) == right(expected)


def test_trial_weights_that_stay_on_need_only_a_trim():
    *table, handling, expected = RUNS["Feese and Grazier"]
    trims = rotor(runs(*table), trial_weights=handling).runs.trims
    assert [
        vector(*trim) * 1e3 + vector(*on) for trim, on in zip(trims, table[1], strict=True)
    ] == right(expected)
    with pytest.raises(BalancerError, match="removed or left-on"):
        rotor(runs(*table))


@given(st.integers(0, 10**6), st.integers(1, 5), st.integers(0, 3), st.booleans(), st.booleans())
def test_runs_on_a_simulated_machine_find_its_unbalance(
    seed, planes, spare, is_left_on, is_opposite
):
    chance = np.random.default_rng(seed)
    influence, (own, trials) = (
        chance.normal(size=(n, planes, 2)) @ [1, 1j] for n in (planes + spare, 2)
    )
    on = np.diag(trials).cumsum(axis=0) if is_left_on else np.diag(trials)

    def pairs(vectors, sense=1):
        return [[abs(each), sense * math.degrees(np.angle(each))] for each in vectors.tolist()]

    readings = [pairs(influence @ (own + added), -1 if is_opposite else 1) for added in (0, *on)]
    table = runs(readings[0], pairs(trials), readings[1:])
    result = rotor(
        table,
        trial_weights="left-on" if is_left_on else "removed",
        phases="opposite" if is_opposite else "same",
    )
    assert found(result, 1e-3, "mass_kg") == pytest.approx(-own)


@pytest.mark.parametrize(
    ("second", "text"),
    [
        ([[236, 94], [58, 66]], "nearly dependent"),
        ([[171, 113], [55, 80]], "row 4 changed the readings by only 5%"),
    ],
)
def test_doubtful_runs_are_warned_of(second, text):
    initial, weights, (first, _), handling, _ = RUNS["two planes"]
    assert text in " ".join(
        rotor(runs(initial, weights, [first, second]), trial_weights=handling).warnings
    )


def test_useless_runs_are_refused():
    initial, weights, (first, _), handling, _ = RUNS["two planes"]
    for second, cause in ((first, "acts just as the others"), (initial, "changed no reading")):
        with pytest.raises(BalancerError, match=cause):
            rotor(runs(initial, weights, [first, second]), trial_weights=handling)


@pytest.mark.parametrize(
    ("centre", "shares"), [(0.4, (0.6, 0.4)), (0.1, (0.7, 0.3)), (1.1, (0.3, 1.1)), (2, (1, 1.3))]
)
def test_the_permitted_unbalance_is_shared_by_the_lever_rule(centre, shares):
    whole = 6.3e-3 * 50 / (100 * math.pi)
    assert Service(50, centre, (0, 1), 3000).permitted(6.3) == pytest.approx(
        np.multiply(whole, shares)
    )


def test_each_bearing_passes_or_fails():
    table = [["unbalance [g mm]", "angle", "position [mm]"], [400, 0, 0], [700, 90, 500]]
    before = rotor(table, rpm=3000, grade="G6,3", rotor_mass=50).before
    assert [(b.permitted_kg_m * 1e6, b.passes) for b in before.bearings] == [
        (pytest.approx(501.338), p) for p in (True, False)
    ]
    assert (before.quality_mm_s, before.grade, before.passes) == (
        pytest.approx(6.3 * 700 / 501.338),
        16,
        False,
    )
    with pytest.raises(BalancerError, match="needs the rotor's mass"):
        rotor(table, grade=6.3)


ROWS = st.lists(
    st.tuples(*(st.integers(low, 400) for low in (1, 1, -400, -400))), min_size=1, max_size=6
)


@given(ROWS, st.integers(0, 359), st.integers(-99, 99), st.sampled_from([1, -1]), st.integers(3, 9))
def test_turning_mirroring_moving_and_splitting(rows, turn, shift, sense, count):
    plain = found(rotor(masses("kg mm", rows), planes=[10, 90]))
    rows = [[2 * m, r, sense * angle + turn, shift - z] for m, r, angle, z in rows]
    result = rotor(
        masses("kg mm", rows), planes=[shift - 10, shift - 90], positions=f"{count}@7", radius=50
    )
    expected = [vector(2, turn) * (each if sense > 0 else each.conjugate()) for each in plain]
    pieces = [each.pieces for each in result.counterweights]
    assert [
        sum(vector(p.mass_kg * 0.05, p.angle_deg) for p in own) for own in pieces
    ] == pytest.approx(expected, abs=1e-6)
    assert all(
        abs(math.remainder(p.angle_deg - 7, 360 / count)) < 1e-6 for own in pieces for p in own
    )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"planes": "3,3"}, "planes coincide"),
        ({"bearings": [1, 1]}, "bearings coincide"),
        ({"planes": "1,2,3"}, "one or two planes"),
        ({"radius": 0}, "above zero"),
        ({"rpm": 0}, "above zero"),
        ({"radius": 1, "weight_mass": 1}, "not both"),
        ({"radius": [1, 2, 3]}, "3 radii"),
        ({"positions": "0,30"}, "180° or more apart"),
        ({"grade": "fine"}, "cannot be read"),
    ],
)
def test_options_that_make_no_sense(options, cause):
    with pytest.raises(BalancerError, match=cause):
        rotor(masses(*TABLES["Norton 12-16"][:2]), **options)
