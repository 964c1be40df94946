"""Links, joints, ground and driver from loose solids."""

import pytest

from balancer_wb import api
from balancer_wb.core import MobilityError, rms

from models import TILTED, App, FourBar, Part, Vector, add, at, bars, labelled, plate, rod

BAR = FourBar()


def inspect(document, **options):
    return api.inspect(document, density=7850, **options)


def links(document, **options):
    return {link.name: set(link.parts) for link in inspect(document, **options).links}


def on(link, point, height=0):
    return BAR.placements()[link] * at(complex(point), height)


@pytest.mark.parametrize("pins", [False, True])
def test_pivots_are_found_in_a_tilted_plane(pins):
    result = inspect(FourBar(world=TILTED).build(pins))
    pairs = [set(joint.links) for joint in result.joints]
    assert pairs == [
        {"Frame", "Crank"},
        {"Crank", "Coupler"},
        {"Coupler", "Rocker"},
        {"Frame", "Rocker"},
    ]
    local = [TILTED.inverse().multVec(Vector(*joint.point_mm)) for joint in result.joints]
    assert [complex(point.x, point.y) for point in local] == pytest.approx(BAR.pins(), abs=1e-8)
    assert len(result.parts) == (8 if pins else 4)
    assert result.warnings == []


def test_a_pin_rides_on_the_link_that_it_fits_tightly_and_takes_its_washer_along():
    document = BAR.build()
    labelled(document, "Crank").Shape = plate(30, bore=3.1).transformed(on("Crank", 0).toMatrix())
    add(document, "Pin", rod(3, 14), on("Coupler", 0, -5))
    add(document, "Washer", rod(6, 1).cut(rod(3.2, 1)), on("Coupler", 0, 7))
    assert links(document)["Coupler"] == {"Coupler", "Pin", "Washer"}


def test_a_link_of_several_parts():
    document = BAR.build()
    add(document, "Twin", plate(95), on("Coupler", 0, -10))
    add(document, "Glued", Part.makeBox(10, 8, 5), on("Coupler", 40 + 7j))
    rocker = labelled(document, "Rocker")
    rocker.Shape = rocker.Shape.cut(rod(2, 5).transformed(on("Rocker", 30).toMatrix()))
    add(
        document,
        "Bob",
        Part.makeBox(20, 8, 3, Vector(-4, -4, 0)).cut(rod(2, 3)),
        on("Rocker", 30, -3),
    )
    add(document, "Bolt", rod(2, 8), on("Rocker", 30, -3))
    found = links(document)
    assert found["Twin" if "Twin" in found else "Coupler"] == {"Coupler", "Twin", "Glued"}
    assert found["Rocker"] == {"Rocker", "Bob", "Bolt"}


def test_a_bar_with_separate_eyes():
    document = BAR.build()
    document.removeObject(labelled(document, "Coupler").Name)
    add(document, "Shank", Part.makeBox(81, 8, 5, Vector(7, -4, 0)), on("Coupler", 0))
    eye = Part.makeBox(14, 14, 5, Vector(-7, -7, 0)).cut(rod(3, 5))
    add(document, "Eye 1", eye, on("Coupler", 0))
    add(document, "Eye 2", eye, on("Coupler", 95))
    assert links(document)["Shank"] == {"Shank", "Eye 1", "Eye 2"}


def test_pins_that_stand_on_a_plate_belong_to_it():
    document = BAR.build()
    labelled(document, "Frame").Shape = Part.makeBox(140, 40, 5, Vector(-20, -20, -5))
    add(document, "Post 1", rod(3, 17))
    add(document, "Post 2", rod(3, 17, 100))
    assert links(document)["Frame"] == {"Frame", "Post 1", "Post 2"}


def test_a_part_clamped_on_a_pivot_is_stated_and_can_be_assigned():
    document = BAR.build(pins=True)
    lump = Part.makeBox(25, 12, 4, Vector(-19, -6, 0)).cut(rod(3, 4))
    add(document, "Lump", lump, on("Crank", 0, -4))
    assert "Lump" in links(document)["Crank"]
    assert "'Lump' is fixed to 'Crank'" in " ".join(inspect(document).assumptions)
    assert "Lump" in links(document, attach={"Lump": "Frame"})["Frame"]
    assert inspect(document, attach={"Lump": "Crank"}).warnings == []


def test_a_frame_of_loose_pins_is_proposed_or_given():
    document = BAR.build(pins=True)
    document.removeObject(labelled(document, "Frame").Name)
    assert "'Crank' turns on 'Pin O2', which stands still" in inspect(document).warnings[0]
    assert {"Pin O2", "Pin O4"} in links(document, ground="Pin O2").values()
    result = inspect(document, ground=["Pin O2", "pin o4"])
    whole = inspect(BAR.build(pins=True))
    assert rms(result.before.shaking_force) == pytest.approx(rms(whole.before.shaking_force))


def test_ground_and_driver_are_proposed_without_labels_and_can_be_overridden():
    document = BAR.build()
    for obj, label in zip(document.Objects, "ABCD", strict=True):
        obj.Label = label
    result = inspect(document)
    assert (result.motion.machine.ground, result.motion.machine.driver) == ("A", "B")
    assert "The ground is 'A' (proposed by its size and shape)." in result.assumptions
    result = inspect(document, ground="C", driver="D")
    assert (result.motion.machine.ground, result.motion.machine.driver) == ("C", "D")
    assert "cannot turn fully" in result.warnings[0]


def test_holes_a_little_off_are_closed_with_a_warning():
    document = BAR.build()
    labelled(document, "Coupler").Placement = on("Coupler", 0.1 + 0.05j)
    result, exact = inspect(document), inspect(BAR.build())
    assert rms(result.before.shaking_force) == pytest.approx(rms(exact.before.shaking_force))
    assert "gaps closed at 'Crank / Coupler'" in result.warnings[0]
    assert "open by 0.11 mm" in " ".join(result.assumptions)


@pytest.mark.parametrize("degrees", [2, 20])
def test_axes_that_are_not_parallel(degrees):
    document = BAR.build()
    labelled(document, "Rocker").Placement *= App.Placement(Vector(), Vector(1, 0, 0), degrees)
    with pytest.raises(MobilityError, match=f"'Rocker'.* not parallel: they differ by {degrees}°"):
        inspect(document)


def test_a_joint_whose_own_axis_is_tilted():
    document = BAR.build()
    slant = rod(3, 60, low=-30).transformed(
        (on("Coupler", 95) * App.Placement(Vector(), Vector(1, 0, 0), 8)).toMatrix()
    )
    for label, end in (("Coupler", 95), ("Rocker", 70)):
        obj = labelled(document, label)
        plug = rod(3, 5).transformed(on(label, end).toMatrix())
        obj.Shape = obj.Shape.fuse(plug).removeSplitter().cut(slant)
    with pytest.raises(MobilityError, match="not parallel to the others, by 8°"):
        inspect(document)


def test_a_hole_that_has_moved():
    document = BAR.build()
    labelled(document, "Coupler").Shape = plate(97).transformed(on("Coupler", 0).toMatrix())
    with pytest.raises(MobilityError, match="miss each other by 2 mm"):
        inspect(document)


POINTS = {"O": 0j, "A": 10 + 40j, "B": 60 + 80j, "C": 110 + 50j, "Q": 100 + 0j}


@pytest.mark.parametrize(
    ("pairs", "count"),
    [
        ({"Frame": "O Q", "One": "O A", "Two": "A B", "Three": "B C", "Four": "C Q"}, 2),
        ({"Frame": "O Q", "One": "O B", "Two": "B Q"}, 0),
        ({"Frame": "O Q", "One": "O A", "Two": "Q C"}, 2),
        ({"Frame": "O Q", "One": "O A", "Two": "A C", "Three": "C Q", "Pendulum": "A B"}, 2),
    ],
)
def test_the_wrong_number_of_degrees_of_freedom(pairs, count):
    with pytest.raises(MobilityError, match=f"has {count} degrees of freedom"):
        inspect(bars(POINTS, pairs))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"ground": "Fame"}, "No part is called 'Fame'.*'Frame', 'Crank'"),
        ({"driver": "LINK"}, "ambiguous.*'Link', 'link'"),
        ({"driver": "Frame"}, "'Frame' looks like a frame, but moves"),
        ({"driver": "Frame", "ground": "Frame"}, "both ground and driver"),
        ({"ignore": ["Frame", "Crank", "Link", "link"]}, "Every part"),
    ],
)
def test_bad_labels(options, cause):
    document = BAR.build()
    labelled(document, "Coupler").Label, labelled(document, "Rocker").Label = "Link", "link"
    with pytest.raises(api.BalancerError, match=cause):
        inspect(document, **options)
