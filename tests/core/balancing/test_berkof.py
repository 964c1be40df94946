"""Berkof's methods for the shaking moment, harmonics, and the flywheel."""

import cmath
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline

from balancer_wb.core import (
    Joint,
    Link,
    LoadMatrix,
    MassProperties,
    WorkingLoad,
    force_balance,
    four_bar,
    peak,
    rms,
    sweep,
)
from balancer_wb.core.balancing.berkof import FourBar, best_disc, coefficient, pendulum_extension
from balancer_wb.core.balancing.ground_length import Family, advise, nominal
from balancer_wb.core.constraints import Coupling, GearMesh
from balancer_wb.core.dynamics.flywheel import Drive
from balancer_wb.core.dynamics.harmonics import order_of

from cases import COMPLETE, bar, bar_linkage, berkof_six_bar, slider_crank

CRANK_ROCKER = bar_linkage(0.05, 0.185, 0.09, 0.172)


def point_weights(matrix, radii=(0.1, 0.1)):
    moments = zip(force_balance(matrix).items(), radii, strict=True)
    return {link: MassProperties(abs(u) / r, r * u / abs(u)) for (link, u), r in moments}


@given(st.floats(-0.1, 0.3), st.floats(-0.1, 0.1), st.booleans(), st.floats(0, 900))
def test_the_four_coefficients_give_the_moment_of_any_force_balanced_four_bar(x, y, crossed, gain):
    bodies = [bar(0.05), MassProperties(0.3, complex(x, y), 1e-3), bar(0.09)]
    linkage = four_bar((0.05, 0.185, 0.09, 0.172), bodies, crossed=crossed)
    matrix, roles = LoadMatrix(sweep(linkage, 600, speeding=gain)), FourBar.of(linkage)
    weights = point_weights(matrix)
    by_terms = np.array(roles.coefficients(weights)) @ roles.terms(matrix.motion)
    assert by_terms == pytest.approx(matrix.loads(weights).shaking_moment, abs=1e-8)


def test_only_a_four_bar_has_roles():
    assert FourBar.of(CRANK_ROCKER).names == ("crank", "coupler", "rocker")
    assert FourBar.of(slider_crank()) is FourBar.of(berkof_six_bar()) is None


@pytest.mark.parametrize(
    ("ground", "right"),
    [
        (11.6, (0.5919304, 0.3463874, 1.444109, 1.304245)),
        (11.4, (0.4744243, 0.2773865, 0.4766887, 36.26222)),
    ],
)
def test_berkofs_optimum_disc(ground, right):
    coupler = MassProperties(0.006229442, 0, 0.006229442 * 5.525959**2)
    rocker = MassProperties(0.00301503, 3, 0.00301503 * 2.521053**2)
    linkage = four_bar((2, 8, 6, ground), [MassProperties(1), coupler, rocker])
    matrix, roles = LoadMatrix(sweep(linkage, 60)), FourBar.of(linkage)
    ratios, moment = roles.ratios(matrix.motion), force_balance(matrix)["rocker"]
    heavy = roles.coefficients({"rocker": MassProperties(1e9, moment / 1e9)})  # without inertia
    disc = best_disc(heavy.rocker - ratios.best_rocker(heavy), abs(moment), 0.000733)
    assert (ratios.xi23, ratios.xi32, *disc) == pytest.approx(right, rel=2e-5)


def test_berkofs_ground_ratio():
    given = nominal(4, 3, centre=0)
    advice = advise(Family((1, 4, 3)), 5, given)
    found = given.rocker / given.coupler, *advice.matched[:2], advice.best.moment
    assert found == pytest.approx((0.3559231, 5.812115, 1.597058, 1.584706), rel=2e-6)
    assert advice.best.length == pytest.approx(5.694, abs=1e-3)
    assert math.cos(advice.given.transmission) == pytest.approx((36 - 25) / 24)


@given(st.floats(0, 1))
def test_nominal_couplers_are_mirror_images(centre):
    assert nominal(4, 3, centre).coupler == pytest.approx(nominal(4, 3, 1 - centre).coupler)


@pytest.mark.parametrize("name", COMPLETE)
def test_complete_balance(name):
    lengths, radii, extension, moments, inertias = COMPLETE[name]
    crank, plain, rocker = (bar(length, density=7800) for length in lengths[:3])
    found = pendulum_extension(coefficient(plain, lengths[1]), lengths[1], 0, 0.02, 1.56)
    longer = bar(lengths[1] + 2 * found, density=7800)
    linkage = four_bar(
        lengths, [crank, MassProperties(longer.mass, lengths[1] / 2, longer.inertia), rocker]
    )
    matrix = LoadMatrix(sweep(linkage, 300, speeding=200))
    weights = point_weights(matrix, radii)
    given = FourBar.of(linkage).coefficients(weights)
    assert found == pytest.approx(extension, rel=1e-6)
    assert [-w.first_moment for w in weights.values()] == pytest.approx(moments, rel=1e-6)
    assert (-given.crank, -given.rocker) == pytest.approx(inertias, rel=1e-6)
    discs = [
        (link, -n, 0.3j, MassProperties(1, 0, j / n))
        for link, j, n in zip(weights, inertias, (1, 2.5), strict=True)
    ]
    assert peak(with_wheels(matrix, discs).loads(weights).shaking_moment) < 1e-6 * peak(
        matrix.loads().shaking_moment
    )


def with_wheels(matrix, wheels, coupling=Coupling):
    """Each is the link that drives it, its ratio, its axle and its body."""
    machine = matrix.motion.machine
    for count, (link, ratio, axle, body) in enumerate(wheels):
        pair = ("ground", f"wheel {count}")
        machine = replace(
            machine,
            links=[*machine.links, Link(pair[1], body, axle)],
            joints=[*machine.joints, Joint(pair, axle)],
            couplings=[*machine.couplings, coupling(("ground", link), pair, ratio)],
        )
    return matrix.extended(machine)


def test_the_extension_of_a_dog_bone():
    """Norton 12-21. The printed 9.620 mm holds only where the bar is as wide as a boss's radius."""
    boss = math.pi * 25**2
    body = MassProperties(59 * 20, 54.5, 59 * 20 * (59**2 + 20**2) / 12)
    body = sum((MassProperties(boss, pin, boss * 25**2 / 2) for pin in (0, 109)), body)
    assert pendulum_extension(coefficient(body, 109), 109, 25, 20, 20) == pytest.approx(11.02324)


def test_a_geared_body_takes_its_energy_from_the_driver_and_presses_on_the_pivot():
    motion = sweep(CRANK_ROCKER, 600, steps=7200)
    matrix, disc = (
        LoadMatrix(motion),
        ("rocker", -2, 0.172 + 0.09j, MassProperties(1, 0.01j, 2e-4)),
    )
    bare, loads = matrix.loads(), with_wheels(matrix, [disc], GearMesh).loads()
    energy = 3e-4 * (2 * motion.angular_velocity[:, 2]) ** 2 / 2
    power = (loads.input_torque - bare.input_torque) * 20 * math.pi
    assert power[1:-1] == pytest.approx(
        np.gradient(energy, motion.time)[1:-1], abs=1e-4 * peak(power)
    )
    # The teeth meet 60 mm above the pivot, so they push along x.
    teeth = 3e-4 * 4 * motion.angular_acceleration[:, 2] / 0.06
    from_frame = loads.joint_forces[:, [0, 3]].sum(axis=1)
    assert from_frame + teeth == pytest.approx(-bare.shaking_force)
    # All that the frame gives to the links and the wheel is what shakes it.
    assert loads.joint_forces[:, [0, 3, 4]].sum(axis=1) == pytest.approx(-loads.shaking_force)


def test_with_the_motor_apart_the_frame_feels_only_its_bearings():
    loads = LoadMatrix(sweep(CRANK_ROCKER, 600), 0j, motor_apart=True).loads()
    assert loads.shaking_moment == pytest.approx(-0.172 * loads.joint_forces[:, 3].imag)


def test_the_orders_of_a_slider_crank_are_those_of_the_series():
    matrix = LoadMatrix(sweep(slider_crank(0.05, 0.2, 1.5), 600))
    primary, share = (1.5 + bar(0.2).mass / 2) * 0.05 * (20 * math.pi) ** 2, 0.25
    second, third = (order_of(matrix.motion, matrix.loads(), number) for number in (2, 3))
    assert second.force == pytest.approx(
        primary * (share + share**3 / 4 + 15 * share**5 / 128), rel=1e-4
    )
    assert second.forward == pytest.approx(second.backward)
    assert third.force < 1e-9


@pytest.mark.parametrize("number", [1, 2, 3])
def test_a_pair_cancels_its_order_and_no_other(number):
    matrix = LoadMatrix(sweep(CRANK_ROCKER, 600))
    pair = order_of(matrix.motion, matrix.loads(), number).pair(600)
    geared = [
        ("crank", n, 0j, MassProperties(1, u)) for n, u in zip((number, -number), pair, strict=True)
    ]
    for other in (1, 2, 3):
        before, after = (
            order_of(matrix.motion, with_wheels(matrix, each).loads(), other)
            for each in ([], geared)
        )
        assert after.force == pytest.approx(before.force * (other != number), abs=1e-9)


def test_the_rockers_weight_alone_leaves_one_vector_that_turns_with_the_crank():
    matrix = LoadMatrix(sweep(CRANK_ROCKER, 600))
    weights = point_weights(matrix)
    loads = matrix.loads({"rocker": weights["rocker"]})
    first = order_of(matrix.motion, loads, 1)
    assert rms(loads.shaking_force) == pytest.approx(abs(first.forward))
    heading = cmath.rect(1, CRANK_ROCKER.links[0].angle)
    assert first.pair(600) == pytest.approx((weights["crank"].first_moment * heading, 0))


@pytest.mark.parametrize("fluctuation", [0.02, 0.3])
def test_a_flywheel_gives_its_fluctuation_when_the_motion_is_integrated(fluctuation):
    working = [WorkingLoad("rocker", torque=3.0)]
    matrix = LoadMatrix(sweep(CRANK_ROCKER, 600), gravity=-9.81j, working=working)
    drive = Drive(matrix.motion, matrix.loads().input_torque, matrix.inertia())
    wheel = drive.flywheel(fluctuation)
    slow = (
        LoadMatrix(sweep(CRANK_ROCKER, 1e-3), gravity=-9.81j, working=working).loads().input_torque
    )
    angles = np.linspace(0, math.tau, len(slow) + 1)
    inertia, load = (
        CubicSpline(angles, np.append(c, c[0]), bc_type="periodic")
        for c in (drive.inertia + wheel, slow)
    )

    def speeds(start):
        def rise(angle, speed):
            return (-load(angle) - inertia(angle, 1) * speed**2 / 2) / (inertia(angle) * speed)

        return solve_ivp(rise, (0, math.tau), [start], t_eval=angles, rtol=1e-9).y[0]

    start = drive.speed
    for _ in range(8):
        found = speeds(start)
        start *= 2 * drive.speed / (found.max() + found.min())
    assert np.ptp(found) / drive.speed == pytest.approx(fluctuation, rel=1e-3)
    assert wheel + drive.inertia.mean() == pytest.approx(
        drive.plain_inertia / fluctuation, rel=0.15
    )


def test_the_pulses_of_a_sine():
    motion = sweep(CRANK_ROCKER, 600, steps=3600)
    pulses = Drive(motion, 5 + np.sin(2 * motion.driver_angle), np.ones(3600)).pulses()
    assert sorted(pulse.energy for pulse in pulses) == pytest.approx([-1, -1, 1, 1], rel=1e-5)
    assert [math.sin(2 * pulse.start) for pulse in pulses] == pytest.approx([0] * 4, abs=1e-6)
