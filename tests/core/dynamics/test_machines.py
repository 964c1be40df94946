"""17 engines and 4 geared machines, typed as numbers.

The values in machines.json were worked out without this project, by two routes that agree: joint
equations with Newton-Euler, and closed-form poses with momentum and energy differentiated. They are
in SI units and degrees, and hold to 1e-6 of themselves plus 1e-7 of the machine's `scale`.
"""

import cmath
import json
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from balancer_wb.core import (
    BalancerError,
    Coupling,
    Joint,
    JointKind,
    Link,
    LoadMatrix,
    Machine,
    MassProperties,
    dynamic_balance,
    order_of,
    peak,
    rms,
    sweep,
)
from balancer_wb.core.rotor.unbalance import Unbalance

MACHINES = json.loads(Path(__file__).with_name("machines.json").read_text())
KINDS = {"revolute": JointKind.PIN, "slider": JointKind.SLIDE}


def machine_of(case):
    links = []
    for name, body in case["bodies"].items():
        xx, yy, zz, xy, xz, yz = body["inertia"]
        tensor = [[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]]
        links.append(Link(name, MassProperties.from_tensor(body["mass"], body["centre"], tensor)))
    listed = case["joints"]
    joints = [
        Joint(
            tuple(j["bodies"]),
            complex(*j["point"][:2]),
            KINDS[j["type"]],
            complex(*j["axis"][:2]) or 1,
        )
        for j in listed.values()
        if j["type"] in KINDS
    ]
    couplings = [
        Coupling(*(tuple(listed[name]["bodies"]) for name in j["joints"]), j["ratio"])
        for j in listed.values()
        if j["type"] not in KINDS
    ]
    return Machine(links, joints, joints[0].links[1], "frame", couplings)


def weights_of(listed):
    added = {}
    for weight in listed:
        x, y, z = weight["point"]
        body = MassProperties(weight["mass"], complex(x, y), axial_position=z)
        added[weight["body"]] = added.get(weight["body"], MassProperties()) + body
    return added


def true_peak(sizes):
    """At the crest of the parabola through the highest step and its neighbours."""
    before, top, after = np.roll(sizes, 1 - sizes.argmax())[:3]
    return top + (after - before) ** 2 / (8 * (2 * top - before - after) + 1e-300)


def phasor(entry):
    return cmath.rect(entry[0], math.radians(entry[1])) if entry else 0


@pytest.mark.parametrize("name", MACHINES)
def test_forces_couples_torques_and_orders(name):
    case = MACHINES[name]
    motion = sweep(machine_of(case), case["rpm"], steps=1800 * case["turns"])
    matrix = LoadMatrix(motion, 0j, axial_reference=0.0)
    assert motion.period == pytest.approx(60 * case["turns"] / case["rpm"])

    def near(value, load="moment", share=1e-6):
        slack = 1e-7 * case["scale"] * (1 if load == "force" else 0.1)
        return pytest.approx(value, abs=slack + share * np.linalg.norm(value))

    for state in ({"weights": [], **case}, *case["balanced"].values()):
        loads, right = matrix.loads(weights_of(state["weights"])), state["expect"]
        curves = {"force": loads.force, "moment": loads.moment, "torque": loads.input_torque}
        for load, curve in curves.items():
            sizes = np.linalg.norm(curve.reshape(len(curve), -1), axis=1)
            assert true_peak(sizes) == near(right[load]["peak"], load)
            assert rms(sizes) == near(right[load]["rms"], load)
            assert curve[150] == near(right["at_30_degrees"][load], load)
        for number in range(1, 7) if "force_orders" in right else ():
            order = order_of(motion, loads, number)
            force, couple, roll, torque = (
                right[f"{load}_orders"].get(str(number), {})
                for load in ("force", "couple", "roll", "torque")
            )
            assert order.force == near(force.get("amplitude", 0), "force")
            assert order.couple == near(couple.get("amplitude", 0))
            # Phases are given to seven digits of a degree.
            assert order.forward == near(phasor(force.get("forward")), "force", 2e-6)
            assert order.backward == near(phasor(force.get("backward")), "force", 2e-6)
            assert order.couple_forward == near(phasor(couple.get("forward")), share=2e-6)
            assert order.couple_backward == near(phasor(couple.get("backward")), share=2e-6)
            assert order.moment == near(phasor(roll), share=2e-6)
            assert order.torque == near(phasor(torque), share=2e-6)


def test_the_whole_matrix_gives_the_loads_in_three_dimensions():
    case = MACHINES["V-twin 60, rods side by side"]
    matrix = LoadMatrix(sweep(machine_of(case), 3000), 0.01j, axial_reference=0.03)
    added = {"rod1": MassProperties(0.2, 0.01 + 0.05j, 1e-4, -0.02, 2e-4j)}
    loads, parameters = matrix.loads(added), matrix.mass_parameters(added)
    assert matrix.force.shape == matrix.moment.shape == (5, 7, 720, 3)
    assert np.allclose(np.tensordot(parameters, matrix.force), loads.force)
    assert np.allclose(np.tensordot(parameters, matrix.moment), loads.moment)
    assert np.allclose(matrix.loads_of(parameters).moment, loads.moment)


@given(st.sampled_from(["inline 4", "inline 2, 360", "single"]), st.floats(-1, 1), st.floats(0, 50))
def test_a_symmetric_machine_has_no_couple_wherever_it_and_its_flywheel_lie(name, shift, flywheel):
    machine = machine_of(MACHINES[name])
    machine = machine.carrying({"crank": MassProperties(flywheel, 0j, 0.1, 0.4)})
    links = [
        replace(k, body=replace(k.body, axial_position=k.body.axial_position + shift))
        for k in machine.links
    ]
    loads = LoadMatrix(sweep(replace(machine, links=links), 3000)).loads()
    assert loads.axial_reference == pytest.approx(shift, abs=1e-9)
    assert peak(loads.rocking_couple) < 1e-9 * peak(loads.shaking_force)


def test_two_end_weights_cancel_the_couple_of_a_cross_plane_v8():
    case = MACHINES["V8 cross-plane"]
    right = case["balanced"]["two end weights"]["weights"]
    matrix = LoadMatrix(sweep(machine_of(case), 3000))
    found = dynamic_balance(matrix, [("crank", each["point"][2]) for each in right])
    assert found == pytest.approx([each["mass"] * complex(*each["point"][:2]) for each in right])


@given(
    st.complex_numbers(max_magnitude=1),
    st.complex_numbers(max_magnitude=1),
    st.floats(-2, 2),
    st.floats(1e-3, 2),
)
def test_the_one_body_matrix_corrects_a_rotor_by_the_lever_rule(static, moment, plane, span):
    unbalance, planes = Unbalance(static, moment), [plane, plane + span]
    assert unbalance.corrections(planes) == pytest.approx(
        [-each for each in unbalance.shares(planes)], abs=1e-9
    )
    assert unbalance.corrections([plane]) == pytest.approx([-static], abs=1e-12)
    couple = unbalance.loads(600, plane).rocking_couple[0]
    assert couple == pytest.approx(1j * unbalance.couple(plane) * (20 * math.pi) ** 2, abs=1e-9)


@pytest.mark.parametrize(
    ("second", "ratio"), [("with", 0), ("with", math.nan), ("gone", 1), ("crank", 2)]
)
def test_a_coupling_that_means_nothing_is_refused(second, ratio):
    coupling = Coupling(("frame", "crank"), ("frame", second), ratio)
    with pytest.raises(BalancerError) as refusal:
        replace(machine_of(MACHINES["Scotch yoke"]), couplings=[coupling])
    assert refusal.value.code == "invalid-coupling"
