"""A recompute needs no document observer, as FreeCAD 1.1 tells none without a window."""

import re

import pytest

from balancer_wb import api

from models import App, FourBar, Part, Vector, add, at, labelled, needs_1_0, rod
from window import ROOT

BAR = FourBar()


def balanced():
    document = BAR.build()
    api.balance(document, density=7850)
    return document


def is_balanced(document):
    result = api.measure(document)
    is_current = all(obj.State == ["Up-to-date"] for obj in document.Objects)
    return is_current and abs(result.after.shaking_force).max() < 1e-7


def test_no_observer_takes_part_in_a_recompute():
    sources = (path.read_text("utf-8") for path in ROOT.glob("balancer_wb/**/*.py"))
    assert not any(re.search(r"def slotBefore\w*Recompute", text) for text in sources)


def test_each_edit_of_a_weight_counts():
    document = balanced()
    for thickness in (3, 4, 6):
        document.Counterweight.Thickness = thickness
        document.recompute()
        assert document.Counterweight.Thickness.Value == thickness
        assert document.Counterweight.Shape.BoundBox.ZLength == pytest.approx(thickness)
        assert is_balanced(document)


def test_thicknesses_that_come_from_a_spreadsheet_count_in_one_recompute():
    document = balanced()
    sheet = document.addObject("Spreadsheet::Sheet", "Sizes")
    weights = document.findObjects(Name="Counterweight")
    for thickness in (3, 4):
        sheet.set("A1", f"={thickness} mm")
        for weight in weights if thickness == 3 else ():
            weight.setExpression("Thickness", "Sizes.A1")
        document.recompute()
        assert [w.Shape.BoundBox.ZLength for w in weights] == pytest.approx([thickness] * 2)
        assert is_balanced(document)


def test_a_part_that_is_added_and_then_edited_resizes_the_weights():
    document = balanced()
    found = [document.Counterweight.MassRadius]
    cut, block = document.addObject("Part::Cut", "Bob"), document.addObject("Part::Box", "Block")
    block.Placement = BAR.placements()["Coupler"] * at(30 - 5j, 5)
    cut.Base, cut.Tool = block, add(document, "Tool", rod(1, 50, 3 + 3j), block.Placement)
    for length in (10, 20):
        block.Length = length
        document.recompute()
        assert is_balanced(document)
        found.append(document.Counterweight.MassRadius)
    assert found[0] * 1.05 < found[1] < found[2] / 1.05
    assert document.recompute() == 0


def test_a_weight_may_be_put_into_a_container_that_the_study_reads():
    document = BAR.build()
    holder = document.addObject("App::Part", "Machine")
    holder.addObjects(document.findObjects("Part::Feature"))
    api.balance(document, density=7850)
    holder.addObject(document.Counterweight)
    for thickness in (3, 4):
        document.Counterweight.Thickness = thickness
        document.recompute()
        assert document.Counterweight.Shape.BoundBox.ZLength == pytest.approx(thickness)
        assert abs(api.measure(document).after.shaking_force).max() < 1e-7
    # The first recompute meets a cycle, which FreeCAD sorts by chance. `holder` may stay marked.
    assert is_balanced(document)


def test_a_rotor_follows_each_edit_and_each_new_part():
    document = App.newDocument("Wheel")
    add(document, "Wheel", rod(8, 200, low=-100).fuse(rod(60, 10)))
    add(document, "Lump", Part.makeBox(10, 10, 10, Vector(35, -5, 10)))
    api.rotor(document, density=7850)
    for thickness in (3, 4):
        document.RotorStudy.Thickness = thickness
        document.recompute()
        assert document.RotorWeight.Shape.BoundBox.ZLength == pytest.approx(thickness)
    box = document.addObject("Part::Box", "Second")
    box.Placement.Base = Vector(-5, 35, 10)
    document.recompute()
    result = api.measure(document)
    assert result.before.static_kg_m == pytest.approx(7.85e-3 * 0.04 * 2**0.5)
    assert result.after.static_kg_m < 1e-6 * result.before.static_kg_m


@needs_1_0
def test_a_study_never_depends_on_the_joint_of_a_weight():
    """In FreeCAD 1.1 that joint depends on the weight, and the weight on the study."""
    new, old = BAR.assemble(), api.open_model(ROOT / "tests/objects/stored/format-1-assembly.FCStd")
    api.balance(new, density=7850)
    for document in (new, old):
        names = {obj.Name for obj in document.BalanceStudy.Inputs}
        assert "Revolute" in names
        assert document.WeightJoint.Name not in names
    labelled(new, "Crank counterweight").Thickness = 3
    new.recompute()
    assert abs(api.measure(new).after.shaking_force).max() < 1e-7
