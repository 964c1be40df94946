"""Models that invite a wrong reading get the right one, or a question."""

import pytest

from balancer_wb import api
from balancer_wb.common.errors import OpenQuestionError

from models import FourBar, Part, Vector, add, at, first_part, labelled, needs_1_0, plate, rod

BAR = FourBar()


def on(link, point=0, height=0):
    return BAR.placements()[link] * at(complex(point), height)


def read(document, **options):
    """The link of each part, and the warnings."""
    document.recompute()
    result = api.inspect(document, density=7850, **options)
    return {part.label: part.link for part in result.parts}, " ".join(result.warnings)


def test_a_wheel_on_a_shaft_turns_with_the_link_however_long_the_bearing():
    document = BAR.build()
    labelled(document, "Frame").Shape = plate(100, 30, thickness=20).translated(Vector(0, 0, -20))
    add(document, "Shaft", rod(3, 47, 100, -30))
    add(document, "Gear", rod(40, 6, 100, -30).cut(rod(3, 6, 100, -30)))
    links, warnings = read(document)
    assert (links["Shaft"], links["Gear"]) == ("Rocker", "Rocker")
    assert "'Gear' is taken to be fixed to 'Rocker'. It could also belong to 'Frame'" in warnings
    assert read(document, attach={"Gear": "Rocker"})[1] == ""


@pytest.mark.parametrize("height", [22.2, 24])
def test_a_guard_near_a_link_or_on_the_end_of_a_pin_stands_still(height):
    document = BAR.build()
    add(document, "Pin", rod(3, 12 if height == 24 else 10), on("Crank", 30))
    add(document, "Guard", Part.makeBox(150, 110, 2, Vector(-20, -20, height)))
    links, warnings = read(document)
    assert "Guard" not in links
    assert "stand still: 'Guard'. If one moves, attach it to its link" in warnings


def test_a_part_that_only_lies_on_a_link_is_doubted():
    document = BAR.build()
    add(document, "Block", Part.makeBox(20, 10, 5), on("Coupler", 40 - 5j, 5))
    links, warnings = read(document)
    assert links["Block"] == "Coupler"
    assert "'Block' is taken to be fixed to 'Coupler'" in warnings


def test_a_stop_on_the_frame_that_touches_a_link_is_asked_about():
    document = BAR.build()
    add(document, "Stop", Part.makeBox(6, 5, 17), on("Rocker", 8 + 7j, -12))
    with pytest.raises(OpenQuestionError, match="'Stop' stands still"):
        read(document)
    assert {read(document, reading=number)[0]["Stop"] for number in (1, 2)} == {"Rocker", "Frame"}


def test_the_balls_of_a_bearing_ride_with_its_rings():
    document = BAR.build()
    labelled(document, "Coupler").Shape = (
        plate(95, 30, bore=3).cut(rod(10, 5)).transformed(on("Coupler").toMatrix())
    )
    add(document, "Outer", rod(10, 5).cut(rod(8, 5)), on("Coupler"))
    add(document, "Inner", rod(5, 5).cut(rod(3, 5)), on("Coupler"))
    add(document, "Ball", Part.makeSphere(1.5, Vector(6.5, 0, 2.5)), on("Coupler"))
    links, warnings = read(document)
    assert links["Ball"] in ("Coupler", "Crank")
    assert "Ball" not in warnings


def test_a_word_in_a_label_does_not_ground_a_moving_part():
    document = BAR.build()
    add(document, "Tool base", Part.makeBox(50, 40, 20), on("Coupler", 20 - 20j, 5))
    links, _ = read(document)
    assert (links["Tool base"], api.inspect(document, density=1).links[0].name) == (
        "Coupler",
        "Frame",
    )
    labelled(document, "Frame").Label = "Plate"
    with pytest.raises(OpenQuestionError, match="'Plate' stands still"):
        read(document)


def test_a_frame_of_pieces_that_only_their_labels_hold_together():
    document = BAR.build()
    document.removeObject(labelled(document, "Frame").Name)
    for label, x in (("Pedestal left", 0), ("Pedestal right", 100)):
        add(
            document,
            label,
            Part.makeBox(20, 40, 5, Vector(-10, -30, 0)).cut(rod(3, 5)),
            at(x + 0j, -5),
        )
    links, warnings = read(document)
    assert links["Pedestal left"] == links["Pedestal right"]
    assert warnings == ""


def test_an_old_copy_in_the_same_place_is_named():
    document = BAR.build()
    add(document, "Old", plate(95, width=12), on("Coupler"))
    assert (
        "Solids of 'Coupler', 'Old' overlap. What they share is counted once" in read(document)[1]
    )
    masses = [api.inspect(each, density=7850).links[2].mass_kg for each in (document, BAR.build())]
    assert masses[0] == pytest.approx(masses[1])
    assert read(document, ignore="Old")[1] == ""


def test_a_pin_that_has_cut_its_own_hole_is_named_and_can_be_taken_in():
    document = BAR.build()
    blank = labelled(document, "Coupler")
    blank.Label = "Blank"
    cut = document.addObject("Part::Cut", "Coupler")
    cut.Base, cut.Tool = blank, add(document, "Pin", rod(3, 10), on("Crank", 30))
    links, warnings = read(document)
    assert "Pin" not in links
    assert "as they cut other solids: 'Pin'" in warnings
    assert read(document, attach={"Pin": "Crank"})[0]["Pin"] == "Crank"
    cut.Tool.Visibility = False
    assert read(document)[1] == ""


def test_a_screw_that_is_thicker_than_its_hole_is_no_template():
    document = BAR.build()
    link = document.addObject("App::Link", "Second")
    link.LinkedObject = add(document, "First", rod(3.25, 10), on("Crank", 30))
    link.Placement = on("Rocker", 70)
    assert {"First", "Second"} < set(read(document)[0])


def test_all_pins_in_one_shape():
    document = BAR.build()
    add(document, "Pins", Part.makeCompound([rod(3, 10, point, 12) for point in BAR.pins()]))
    links, _ = read(document)
    assert (links["Pins [1]"], links["Pins [4]"]) == ("Crank", "Rocker")


@needs_1_0
def test_a_solid_outside_the_assembly_is_named_and_can_be_taken_in():
    document = BAR.assemble()
    add(document, "Bracket", Part.makeBox(60, 30, 20), on("Rocker", 20 - 15j, -20))
    assert "not in the assembly: 'Bracket'" in read(document)[1]
    api.balance(document, density=7850, attach={"Bracket": "Rocker"})
    assert first_part(document.WeightJoint001) is document.Rocker


@needs_1_0
def test_a_material_without_a_density_is_named():
    import Materials

    document = BAR.build()
    cards = Materials.MaterialManager().Materials.values()
    labelled(document, "Coupler").ShapeMaterial = next(c for c in cards if c.Name == "Aluminum")
    assert "'Coupler' has the FreeCAD material Aluminum, which has no density" in read(document)[1]


def test_a_large_head_does_not_part_a_weight_from_its_link():
    document = BAR.build()
    add(document, "Axle", rod(3, 22, 100, -5).fuse(rod(12, 4, 100, 17)))
    weight = api.balance(document, density=7850, thickness=3, attach={}).counterweights[1]
    assert weight.is_clear
    assert weight.seat != "top"
    assert document.Counterweight001.Shape.distToShape(labelled(document, "Rocker").Shape)[0] < 1e-6


def test_a_hole_of_a_pins_size_that_lines_up_by_chance_is_asked_about():
    document = BAR.build()
    hole = rod(3, 40, BAR.pins()[1] / 3, -10)
    for label in ("Frame", "Crank"):
        labelled(document, label).Shape = labelled(document, label).Shape.cut(hole)
    with pytest.raises(OpenQuestionError) as asked:
        read(document)
    joints = (joint for each in asked.value.readings[:2] for joint in each.joints)
    pivots = (j.point_mm for j in joints if set(j.links) == {"Frame", "Crank"})
    assert {round(abs(complex(x, y))) for x, y, _ in pivots} == {0, 10}
