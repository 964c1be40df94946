"""What turns with a rotor and what stands around it, where no label says so."""

import cmath
import math

import pytest

from balancer_wb import api
from balancer_wb.common.errors import OpenQuestionError

from models import TILTED, App, Part, Vector, add, rod
from terminal import saved

BOLT = 7850e-9 * 1e3 * math.pi * 4 * 3 * 12  # its unbalance in g mm


def model(*shapes, world=None):
    document = App.newDocument("Rotor")
    for number, shape in enumerate(shapes, 1):
        add(document, f"P{number}", shape, world)
    return document


def wheel():
    """With a bolt's head on it."""
    return rod(30, 10).cut(rod(4, 10)), rod(2, 3, 12 + 0j, 10)


def pedestal(low):
    return Part.makeBox(30, 60, 10, Vector(-15, -45, low)).cut(rod(4, 10, low=low))


def turning(document, **options):
    result = api.rotor(document, density=7850, **options)
    return set(result.links[1]["parts"]), result.before.static_kg_m * 1e6


@pytest.mark.parametrize("world", [None, TILTED])
def test_a_casing_with_an_outlet_stands(world):
    outlet = Part.makeBox(60, 20, 24, Vector(0, 16, -4))
    casing = rod(36, 24, low=-4).fuse(outlet).cut(rod(33, 22, low=-2))
    assert turning(model(casing, *wheel(), world=world)) == ({"P2", "P3"}, pytest.approx(BOLT))


@pytest.mark.parametrize("has_base", [False, True])
def test_two_pedestals_stand(has_base):
    base = [Part.makeBox(60, 8, 100, Vector(-30, -53, -45))] * has_base
    document = model(*wheel(), rod(4, 100, low=-45), pedestal(-40), pedestal(40), *base)
    assert turning(document) == ({"P1", "P2", "P3"}, pytest.approx(BOLT))


def test_a_motor_on_a_stand_and_a_bearing_ring_stand():
    motor = rod(20, 50, low=-60).cut(rod(9, 50, low=-60))
    stand = Part.makeBox(60, 30, 50, Vector(-30, -45, -60)).cut(rod(20, 50, low=-60))
    ring = rod(9, 8, low=-18).cut(rod(4, 8, low=-18))
    assert turning(model(*wheel(), rod(4, 65, low=-55), motor, stand, ring))[0] == {
        "P1",
        "P2",
        "P3",
    }


def test_a_cam_and_an_arm_on_the_shaft_turn():
    cam = rod(12, 8, 5 + 0j, 20).cut(rod(4, 8, low=20))
    arm = Part.makeBox(25, 12, 6, Vector(-7, -6, -20)).cut(rod(4, 6, low=-20))
    assert len(turning(model(*wheel(), rod(4, 100, low=-45), cam, arm))[0]) == 5


def test_naming_the_base_does_not_silence_a_doubt_about_a_block():
    base = Part.makeBox(60, 8, 100, Vector(-30, -80, -45))
    document = model(*wheel(), rod(4, 100, low=-45), pedestal(-40), base)
    with pytest.raises(OpenQuestionError, match="'P4' has a foot"):
        turning(document, ground="P5")


@pytest.mark.slow
@pytest.mark.parametrize(("reading", "count"), [(1, 3), (2, 4)])
def test_the_choice_is_stored(reading, count, tmp_path):
    document = model(*wheel(), rod(4, 100, low=-45), pedestal(-40))
    assert len(turning(document, reading=reading)[0]) == count
    again = api.open_model(saved(document, tmp_path / "model.FCStd"))
    again.RotorStudy.touch()
    again.recompute()
    assert len(api.measure(again).links[1]["parts"]) == count


def tube(outer, inner, height, low):
    return rod(outer, height, low=low).cut(rod(inner, height, low=low))


def test_the_stator_of_a_fan_stands_and_its_ring_of_magnets_turns():
    frame = Part.makeBox(80, 80, 25, Vector(-40, -40, -25)).cut(rod(38, 23, low=-23))
    document = model(
        frame.fuse(rod(4, 14, low=-23)).cut(rod(3, 16, low=-25)),
        rod(36, 4, low=-4).fuse(tube(18, 16, 14, -18)).cut(rod(1.5, 4, low=-4)),
        rod(1.5, 22, low=-22),
        tube(16, 13, 10, -18),  # the magnets
        tube(12.5, 4, 8, -17),  # the stator
        tube(3, 1.5, 12, -21),
    )
    assert turning(document)[0] == {"P2", "P3", "P4"}


def test_a_round_casing_on_two_bearings_stands():
    shields = [tube(32, 9, 8, low) for low in (-30, 32)]
    rings = [tube(9, 4, 8, low) for low in (-30, 32)]
    document = model(*wheel(), rod(4, 100, low=-45), tube(36, 32, 70, -30), *shields, *rings)
    assert turning(document) == ({"P1", "P2", "P3"}, pytest.approx(BOLT))


@pytest.mark.parametrize("is_one_solid", [False, True])
def test_a_motor_on_an_angle_bracket_stands(is_one_solid):
    bracket = Part.makeBox(50, 70, 3, Vector(-25, -50, -13)).cut(rod(8, 3, low=-13))
    bracket = bracket.fuse(Part.makeBox(50, 3, 50, Vector(-25, -50, -63)))
    motor, shaft = rod(18, 50, low=-63), rod(4, 40, low=-30)
    drive = [motor.fuse(shaft)] if is_one_solid else [motor.cut(shaft), shaft]
    parts, unbalance = turning(model(*wheel(), bracket, *drive))
    assert (parts - {"P5"}, unbalance) == ({"P1", "P2"}, pytest.approx(BOLT))


def test_a_round_mast_is_not_taken_for_the_rotor():
    up = Vector(0, 1, 0)
    mast = Part.makeCylinder(14, 400, Vector(0, -415, -35), up)
    foot = Part.makeCylinder(70, 12, Vector(0, -427, -35), up)
    nacelle = Part.makeBox(30, 30, 60, Vector(-15, -15, -65)).cut(rod(4.1, 40, low=-45))
    document = model(*wheel(), rod(4, 50, low=-40), nacelle, mast, foot)
    assert turning(document) == ({"P1", "P2", "P3"}, pytest.approx(BOLT))


def test_a_round_housing_stands_with_its_lid_and_its_motor():
    housing = rod(45, 80, low=-60).cut(
        [rod(42, 50, low=-60), rod(42, 27, low=-7), rod(7, 80, low=-60)]
    )
    motor = rod(18, 40, low=-50).fuse(rod(4, 20, low=-10))
    document = model(*wheel(), housing, rod(45, 3, low=20), motor)
    assert turning(document) == ({"P1", "P2"}, pytest.approx(BOLT))


def test_a_bearing_whose_balls_are_one_solid_with_their_cage_lets_the_shaft_turn():
    def bearing(low):
        places = (cmath.rect(7, math.tau * number / 8) for number in range(8))
        balls = [Part.makeSphere(1.5, Vector(at.real, at.imag, low + 4)) for at in places]
        return tube(5.5, 4, 8, low), tube(7.3, 6.7, 1, low + 3.5).fuse(balls), tube(10, 8.5, 8, low)

    column = Part.makeBox(40, 140, 40, Vector(-20, -120, -50)).cut(rod(10, 40, low=-50))
    document = model(*wheel(), rod(4, 65, low=-55), column, *bearing(-50), *bearing(-18))
    parts, unbalance = turning(document)
    assert (parts - {"P5", "P6", "P8", "P9"}, unbalance) == (
        {"P1", "P2", "P3"},
        pytest.approx(BOLT),
    )


def test_a_loose_half_shell_in_a_casing_that_is_cut_open_is_asked_about():
    half = Part.makeBox(200, 100, 200, Vector(-100, -100, -100))
    foot = Part.makeBox(80, 30, 60, Vector(-40, -68, -45))
    casing = rod(40, 70, low=-50).fuse(foot).cut(rod(36, 70, low=-50)).common(half)
    document = model(*wheel(), rod(4, 60, low=-50), casing, tube(28, 18, 30, -45).common(half))
    with pytest.raises(OpenQuestionError, match=r"1\. The rotor is 'P1', 'P3', 'P2', and"):
        turning(document)


def test_a_wheel_without_a_shaft_may_rest_on_the_floor_of_its_casing():
    scroll = Part.makeBox(110, 76, 18, Vector(-40, -38, -3))
    casing = scroll.cut(Part.makeBox(110, 70, 15, Vector(-36, -35, 0)))
    assert turning(model(*wheel(), casing)) == ({"P1", "P2"}, pytest.approx(BOLT))


def test_a_grub_screw_does_not_tie_a_wheel_to_a_motor_that_is_one_solid_with_its_shaft():
    grub = Part.makeCylinder(1.5, 7, Vector(4, 0, -4), Vector(1, 0, 0))
    disc, head = wheel()
    hub = disc.fuse(tube(11, 4, 8, -8)).cut(grub)
    motor = rod(22, 60, low=-73).fuse(rod(4, 23, low=-13))
    bracket = Part.makeBox(50, 70, 3, Vector(-25, -50, -13)).cut(rod(8, 3, low=-13))
    bracket = bracket.fuse(Part.makeBox(50, 3, 50, Vector(-25, -50, -63)))
    assert turning(model(hub, head, grub, motor, bracket))[0] == {"P1", "P2", "P3"}
