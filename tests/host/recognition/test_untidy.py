"""Models as people really make them."""

import cmath
import math
import re

import pytest

from balancer_wb import api
from balancer_wb.common.errors import OpenQuestionError
from balancer_wb.common.units import Units
from balancer_wb.core import peak, rms

import chains
import oracle
from models import (
    TILTED,
    App,
    FourBar,
    Part,
    Vector,
    add,
    at,
    engine_without_a_frame,
    labelled,
    needs_1_0,
    rod,
)

BAR = FourBar()


def inspect(document, **options):
    return api.inspect(document, density=7850, **options)


def force(result):
    return rms(result.before.shaking_force)


@pytest.fixture(scope="module")
def tidy():
    return force(inspect(BAR.build(pins=True)))


def is_balanced(result):
    return peak(result.after.shaking_force) < 1e-6 * peak(result.before.shaking_force)


def test_a_rod_and_its_cap_are_one_link(tidy):
    document = BAR.build(pins=True)
    coupler = labelled(document, "Coupler")
    behind = Part.makeBox(20, 20, 5, Vector(-20, -10, 0)).transformed(coupler.Placement.Matrix)
    add(document, "Cap", coupler.Shape.common(behind))
    coupler.Shape = coupler.Shape.cut(behind)
    result = inspect(document)
    assert {"Coupler", "Cap"} <= set(result.links[2].parts)
    assert (force(result), result.warnings) == (pytest.approx(tidy), [])


@pytest.mark.slow
def test_holes_and_pins_of_spline_faces(tidy):
    document = FourBar(world=TILTED).build(pins=True)
    for obj in document.Objects:
        obj.Shape = obj.Shape.toNurbs()
    result = api.balance(document, density=7850)
    assert force(result) == pytest.approx(tidy, rel=2e-3)
    assert is_balanced(result)


@needs_1_0
def test_a_link_that_is_scaled_along_its_pivots():
    document = BAR.build()
    original = labelled(document, "Coupler")
    link = document.addObject("App::Link", "Thick")
    link.LinkedObject, link.Placement, original.Visibility = original, original.Placement, False
    link.ScaleVector = Vector(1, 1, 2)
    document.recompute()
    masses = {
        link.name: link.mass_kg for each in (BAR.build(), document) for link in inspect(each).links
    }
    assert masses["Thick"] == pytest.approx(2 * masses["Coupler"], rel=1e-3)


def meshed(document, obj):
    import MeshPart

    mesh = document.addObject("Mesh::Feature", "Mesh")
    mesh.Mesh = MeshPart.meshFromShape(
        Shape=obj.Shape, LinearDeflection=0.02, AngularDeflection=0.3
    )
    return mesh


@pytest.mark.slow
def test_links_that_are_meshes(tidy, tmp_path):
    document = FourBar(world=TILTED).build(pins=True)
    for label in ("Crank", "Coupler"):
        mesh = meshed(document, labelled(document, label))
        document.removeObject(labelled(document, label).Name)
        mesh.Label = label
    result = api.balance(document, tmp_path, density=7850)
    assert force(result) == pytest.approx(tidy, rel=2e-3)
    assert (
        "These are meshes, whose mass is only as accurate as their facets: 'Crank', 'Coupler'."
        in result.warnings
    )
    solids = oracle.step_solids(tmp_path / "balanced.step")
    assert oracle.force_left(FourBar(world=TILTED), solids, result.to_json()) < 1e-5


def test_a_mesh_of_a_solid_and_an_open_mesh_do_not_count(tidy):
    import Mesh

    document = BAR.build(pins=True)
    meshed(document, labelled(document, "Coupler"))
    document.addObject("Mesh::Feature", "Scan").Mesh = Mesh.Mesh(
        [Vector(), Vector(1, 0, 0), Vector(0, 1, 0)]
    )
    result = inspect(document)
    assert force(result) == pytest.approx(tidy)
    assert "as they are meshes of other parts: 'Mesh'" in " ".join(result.assumptions)
    assert "give no mass: 'Scan'" in result.warnings[0]


def test_a_closed_shell_is_filled_with_a_warning(tidy):
    document = BAR.build(pins=True)
    labelled(document, "Rocker").Shape = labelled(document, "Rocker").Shape.Shells[0]
    result = inspect(document)
    assert force(result) == pytest.approx(tidy)
    assert result.warnings == [
        "These are only closed surfaces, and are taken to be solid throughout: 'Rocker'."
    ]


def test_construction_solids_and_markers_are_left_out_but_hidden_parts_count(tidy):
    document = BAR.build(pins=True)
    add(
        document,
        "Scaffold",
        Part.makeBox(30, 10, 5, Vector(20, -5, 0)),
        BAR.placements()["Coupler"],
    )
    add(document, "Marker", rod(0.3, 20, BAR.pins()[1], 10))
    for label in ("Scaffold", "Pin A"):
        labelled(document, label).Visibility = False
    result = inspect(document)
    assert (force(result), result.warnings) == (pytest.approx(tidy), [])
    assert "within other parts: 'Scaffold'" in result.assumptions[0]
    assert "only mark an axis: 'Marker'" in result.assumptions[1]


def test_parts_that_overlap_are_named():
    document = BAR.build()
    labelled(document, "Coupler").Placement *= at(0j, -2)
    assert "overlaps of 'Crank', 'Coupler'" in inspect(document).warnings[0]


@pytest.mark.parametrize("gap", [0, 12])
@pytest.mark.parametrize("pins", [False, True])
def test_lightening_holes_that_line_up_by_chance(pins, gap):
    document = FourBar(gap=gap).build(pins)
    right = force(inspect(document))
    hole = rod(1, 40, BAR.pins()[1] / 3, -10)
    for label in ("Frame", "Crank"):
        labelled(document, label).Shape = labelled(document, label).Shape.cut(hole)
    result = inspect(document)
    assert (len(result.joints), force(result)) == (4, pytest.approx(right, rel=0.01))
    assert ("but hold no pin" in " ".join(result.warnings)) == (not gap)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["loose", pytest.param("assembly", marks=needs_1_0)])
def test_links_that_are_saved_askew_get_the_weights_of_straight_ones(kind, tmp_path):
    def build():
        return BAR.build() if kind == "loose" else BAR.assemble()

    straight, document = api.balance(build(), density=7850), build()
    lean = App.Placement(Vector(), App.Rotation(Vector(1, 1, 0), 1.2), Vector(0, 0, 12))
    for label in ("Crank", "Coupler"):
        labelled(document, label).Placement = lean * labelled(document, label).Placement
    saved = labelled(document, "Crank").Placement.Matrix.A
    result = api.balance(document, tmp_path, density=7850)
    assert re.search("askew.*: 'Crank', 'Coupler'", result.warnings[0])
    assert "are up to 1.2° askew" in " ".join(result.warnings + result.assumptions)
    assert is_balanced(result)
    assert pytest.approx(saved) == labelled(document, "Crank").Placement.Matrix.A
    for old, new in zip(straight.counterweights, result.counterweights, strict=True):
        assert new.mass_radius_kg_m == pytest.approx(old.mass_radius_kg_m, rel=1e-6)
    solids = oracle.step_solids(tmp_path / "balanced.step")
    assert solids["Crank counterweight"].distToShape(solids["Crank"])[0] < 1e-6
    assert solids["Crank counterweight"].common(solids["Crank"]).Volume < 1e-6


@pytest.mark.slow
def test_a_chain_without_a_frame_turns_at_its_free_holes(tmp_path):
    document = BAR.build()
    right = force(inspect(document))
    document.removeObject(labelled(document, "Frame").Name)
    result = api.balance(document, tmp_path, density=7850)
    assert "'Crank' turns on the ground about the axis at (0 mm, 0 mm" in result.warnings[0]
    assert (result.links[0].parts, force(result)) == ([], pytest.approx(right))
    assert is_balanced(api.measure(tmp_path / "balanced.FCStd"))


@pytest.mark.slow
def test_a_missing_axis_and_slide_are_asked_for_and_then_follow_the_model(tmp_path):
    document = engine_without_a_frame()
    with pytest.raises(
        OpenQuestionError, match=r"1\..*'Plunger' slides on the ground along \(1, 0, 0\)"
    ) as asked:
        inspect(document)
    assert [link.name for link in api.read(document, density=7850).links] == [
        "Shaft",
        "Conrod",
        "Plunger",
    ]
    by_axes = inspect(
        document, add_joints=[("pin", "Shaft", "", "z"), ("slide", "Plunger", "", "x")]
    )
    result = api.balance(document, density=7850, **asked.value.proposal)
    assert (force(result), result.balance_factor) == pytest.approx((force(by_axes), 0.5))
    for label in ("Shaft", "Conrod", "Plunger"):
        labelled(document, label).Placement = TILTED * labelled(document, label).Placement
    document.recompute()
    assert rms(api.measure(document).after.shaking_force) == pytest.approx(
        rms(result.after.shaking_force)
    )


@pytest.mark.slow
def test_a_crank_that_is_only_a_line_of_a_sketch_is_named_and_can_be_declared(tmp_path):
    chain = chains.four_bar(crank=20, ground=100, degrees=10)
    chain.dyad("C", ("Lower", "A", 100), ("Second rocker", "Q", 65), -1)
    document = chain.build()
    for label in ("Frame", "Crank"):
        document.removeObject(labelled(document, label).Name)
    for label, name in (("Coupler", "Upper"), ("Rocker", "Thigh"), ("Second rocker", "Shin")):
        labelled(document, label).Label = name
        chain.links[name] = chain.links.pop(label)
    pin = cmath.rect(20, math.radians(10))
    sketch = document.addObject("Sketcher::SketchObject", "Master")
    sketch.addGeometry(Part.LineSegment(Vector(), Vector(pin.real, pin.imag, 0)))
    document.recompute()
    with pytest.raises(OpenQuestionError, match=r"crank is missing: it is 20 mm long.*'Master'"):
        api.balance(document, density=7850)
    facts = {
        "add_links": [("Crank", (0, 0, 0), (pin.real, pin.imag, 0))],
        "add_joints": [("pin", "Thigh", "", "100,0,0")],
    }
    result = api.balance(document, tmp_path, density=7850, thickness={"Crank": 4}, **facts)
    assert "'Crank' is declared, 20 mm long, and has no solid" in result.warnings[0]
    assert chain.force_left(oracle.step_solids(tmp_path / "balanced.step"), result.to_json()) < 1e-6
    document = api.open_model(tmp_path / "balanced.FCStd")
    api.set_material(labelled(document, "Upper"), "brass")
    assert is_balanced(api.measure(document))
    assert is_balanced(api.balance(document, driver="Crank"))


def test_a_rotor_is_read_as_one_body():
    document = App.newDocument("Wheel")
    spots = [cmath.rect(20, count * math.tau / 5) for count in range(5)]
    add(document, "Disc", rod(30, 5).cut([rod(4, 5), *(rod(2, 5, spot) for spot in spots)]))
    for count, spot in enumerate(spots):
        add(document, f"Screw {count}", rod(2, 8, spot))
    with pytest.raises(api.BalancerError, match=r"nothing moves.*a rotor about"):
        inspect(document)
    (link,) = api.read(document, density=1000).links
    assert link.mass_kg == pytest.approx(math.pi * (5 * (900 - 16) + 5 * 4 * 3) * 1e-6)


def test_assembly4_and_a2plus_files_without_their_add_ons(tidy):
    document = BAR.build(pins=True)
    originals = list(document.Objects)
    holder = document.addObject("App::Part", "Model")
    holder.Type = "Assembly"
    for original in originals:
        link = holder.newObject("App::Link", "Instance")
        link.LinkedObject, link.Placement = original, original.Placement
        label, original.Label, original.Placement = (
            original.Label,
            "Original",
            at(500j * len(holder.Group)),
        )
        link.Label = label
    document.recompute()
    assert force(inspect(document)) == pytest.approx(tidy)

    document = BAR.build(pins=True)
    labelled(document, "Frame").Label = "b_plate_001_"
    for obj in document.Objects:
        obj.addProperty("App::PropertyBool", "fixedPosition")
    labelled(document, "Coupler").fixedPosition = True
    assert inspect(document).links[0].name == "Coupler"


def test_a_question_converts_its_point_and_hides_its_flags_for_a_panel():
    with pytest.raises(OpenQuestionError) as asked:
        inspect(engine_without_a_frame())
    in_a_panel = asked.value.message.shown(Units("in"), flags=False)
    assert asked.value.code == "which-reading"
    assert "about the axis at (0 in, 0 in, " in in_a_panel
    assert "--" not in in_a_panel


def test_a_rotor_that_is_read_as_a_linkage_keeps_only_the_notes_on_parts_left_out():
    document = App.newDocument()
    for label in ("Disc", "Twin"):
        add(document, label, rod(30, 10))
    add(document, "Spare", rod(5, 10, 100))
    found = api.read(document, density=7850, ignore=["Spare"])
    assert "It seems to be a rotor" in found.warnings[0]
    assert [note.code for note in found.warnings[1:]] == ["duplicate-solid"]
    assert [note.code for note in found.assumptions] == ["parts-left-out", "density-used"]


def test_sketch_lines_to_the_tip_of_a_link_are_no_crank():
    document = (bar := FourBar()).build(pins=True)
    document.removeObject(labelled(document, "Frame").Name)
    coupler, place = labelled(document, "Coupler"), bar.placements()["Coupler"]
    coupler.Shape = coupler.Shape.fuse(
        Part.makeBox(10, 50, 5, Vector(40, 0, 0)).transformed(place.Matrix)
    )
    coupler.Placement = App.Placement()
    sketch = document.addObject("Sketcher::SketchObject", "Master")
    tip, *pins = (place.multVec(Vector(*at)) for at in ((45, 45), (0, 0), (bar.coupler, 0)))
    for pin in pins:
        sketch.addGeometry(Part.LineSegment(Vector(pin.x, pin.y), Vector(tip.x, tip.y)))
    document.recompute()
    (reading,) = api.inspect(document, density=7850).readings
    assert {link.name for link in reading.links if not link.ground} == {
        "Crank",
        "Coupler",
        "Rocker",
    }
