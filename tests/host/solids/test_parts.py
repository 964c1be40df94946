"""Each solid counts once, in its true place."""

import math

import pytest

from balancer_wb import api
from balancer_wb.core import peak, rms
from balancer_wb.host.geometry.measure import measure

from models import TILTED, App, FourBar, Part, Vector, add, at, labelled, plate, rod

BAR = FourBar()


def figures(model, **options):
    result = api.inspect(model, **{"density": 7850, **options})
    loads = result.before
    masses = sorted(link.mass_kg for link in result.links)
    return [*masses, rms(loads.shaking_force), rms(loads.shaking_moment), rms(loads.input_torque)]


@pytest.fixture(scope="module")
def plain():
    return pytest.approx(figures(BAR.build()), rel=1e-7)


def test_a_link_has_the_closed_form_mass_and_inertia():
    coupler = api.inspect(FourBar(world=TILTED).build(), density=2700).links[2]
    block, hole = 109 * 14 * 5, math.pi * 9 * 5
    inertia = block * (109**2 + 14**2) / 12 - 2 * hole * (9 / 2 + 47.5**2)
    assert coupler.mass_kg == pytest.approx(2700e-9 * (block - 2 * hole))
    assert coupler.inertia_kg_m2 == pytest.approx(2700e-15 * inertia)
    middle = FourBar(world=TILTED).placements()["Coupler"].multVec(Vector(47.5, 0, 2.5))
    assert coupler.centre_mm == pytest.approx(tuple(middle))


def in_nested_parts(document):
    outer, inner = (document.addObject("App::Part", name) for name in ("Machine", "Inner"))
    solids = document.findObjects("Part::Feature")
    outer.addObjects([inner, *solids[:2]])
    inner.addObjects(solids[2:])
    outer.Placement, inner.Placement = TILTED, at(5 + 9j, 3, 1.0)
    for obj in solids[2:]:
        obj.Placement = inner.Placement.inverse() * obj.Placement


def as_bodies(document):
    for obj in document.findObjects("Part::Feature"):
        body = document.addObject("PartDesign::Body", "Body")
        label, obj.Label = obj.Label, "Blank"
        body.Label, body.Placement, obj.Placement = label, obj.Placement, App.Placement()
        body.BaseFeature = obj


def as_links(document, hidden=True):
    for obj in document.findObjects("Part::Feature"):
        link = document.addObject("App::Link", "Link")
        label, obj.Label = obj.Label, "Original"
        link.LinkedObject, link.Label, link.Placement = obj, label, obj.Placement
        obj.Placement, obj.Visibility = App.Placement(), not hidden


def as_links_to_shown_originals(document):
    as_links(document, hidden=False)


def as_a_link_to_a_part(document):
    part = document.addObject("App::Part", "Machine")
    part.addObjects(document.findObjects("Part::Feature"))
    link = document.addObject("App::Link", "Placed")
    link.LinkedObject, link.Placement, part.Visibility = part, TILTED, False


def as_a_compound(document):
    members = document.findObjects("Part::Feature")
    compound = document.addObject("Part::Compound", "Compound")
    compound.Links, compound.Placement = members, TILTED


def as_one_shape(document):
    members = document.findObjects("Part::Feature")
    add(document, "All", Part.makeCompound([obj.Shape for obj in members]))
    for obj in members:
        document.removeObject(obj.Name)


def in_a_folder_in_a_part(document):
    members = document.findObjects("Part::Feature")
    part = document.addObject("App::Part", "Machine")
    part.newObject("App::DocumentObjectGroup", "Folder").addObjects(members)
    document.addObject("App::LinkGroup", "Again").ElementList = members[1:]


def with_boolean_operands(document):
    blank = labelled(document, "Coupler")
    blank.Label, blank.Shape = "Blank", blank.Shape.fuse(rod(2, 30, 50 + 40j))
    cut = document.addObject("Part::Cut", "Coupler")
    cut.Base, cut.Tool = blank, add(document, "Tool", blank.Shape.cut(BAR_SHAPES["Coupler"]))


def with_a_reversed_solid(document):
    obj = labelled(document, "Coupler")
    obj.Shape = obj.Shape.reversed()


def with_a_double(document):
    add(document, "Copy", labelled(document, "Coupler").Shape)


def with_everything_hidden(document):
    for obj in document.Objects:
        obj.Visibility = False


def mirrored(document):
    for obj in document.findObjects("Part::Feature"):
        image = document.addObject("Part::Mirroring", "Image")
        label, obj.Label, obj.Visibility = obj.Label, "Original", False
        image.Source, image.Label, image.Normal = obj, label, Vector(1, 2, 3)


BAR_SHAPES = {n: s.transformed(BAR.placements()[n].toMatrix()) for n, s in BAR.shapes().items()}


@pytest.mark.slow
@pytest.mark.parametrize(
    "remodel",
    [
        in_nested_parts,
        as_bodies,
        as_links,
        as_links_to_shown_originals,
        as_a_link_to_a_part,
        as_a_compound,
        as_one_shape,
        in_a_folder_in_a_part,
        with_boolean_operands,
        with_a_reversed_solid,
        with_a_double,
        with_everything_hidden,
        mirrored,
    ],
)
def test_the_way_of_modelling_changes_nothing(remodel, plain):
    document = BAR.build()
    remodel(document)
    document.recompute()
    assert figures(document) == plain
    result = api.balance(document, density=7850)
    assert peak(result.after.shaking_force) < 1e-8 * peak(result.before.shaking_force)
    masses = [weight.mass_kg for weight in result.counterweights]
    document.BalanceStudy.touch()
    document.recompute()
    assert [obj.Mass for obj in document.findObjects(Name="Counterweight")] == pytest.approx(masses)


@pytest.mark.parametrize("suffix", [".step", ".STP"])
def test_step_files(suffix, plain, tmp_path):
    import Import

    document = BAR.build()
    in_nested_parts(document)
    document.recompute()
    Import.export([document.Machine], str(tmp_path / "model.step"))
    assert figures((tmp_path / "model.step").rename(tmp_path / f"Maß 1{suffix}")) == plain


@pytest.mark.parametrize("elements", [True, False])
def test_pins_as_a_link_array(elements):
    document = BAR.build()
    original = add(document, "Pin", rod(3, 10))
    array = document.addObject("App::Link", "Pins")
    array.LinkedObject, array.ShowElement, original.Visibility = original, False, False
    array.ElementCount = 2
    array.PlacementList = [at(point, BAR.gap) for point in BAR.pins()[1:3]]
    if elements:
        array.ShowElement = True
    document.recompute()
    with_pins = figures(BAR.build(pins=True), ignore=["Pin O2", "Pin O4"])
    assert figures(document)[4] == pytest.approx(with_pins[4])


def test_an_original_that_is_a_part_itself_counts():
    document = BAR.build()
    first = add(document, "Pin A", rod(3, 10), at(BAR.pins()[1], BAR.gap))
    second = document.addObject("App::Link", "PinB")
    second.LinkedObject, second.Placement = first, at(BAR.pins()[2], BAR.gap)
    document.recompute()
    assert {"Pin A", "PinB"} < {part.label for part in api.inspect(document, density=1000).parts}


def test_spline_faces_are_measured_to_a_thousandth():
    volume = measure(rod(10, 30).toNurbs().Solids)
    assert volume.size == pytest.approx(math.pi * 100 * 30, rel=1e-3)
    assert volume.inertia[2, 2] == pytest.approx(math.pi * 100 * 30 * 50, rel=1e-3)
    assert volume.centre == pytest.approx([0, 0, 15], abs=5e-3)


def test_what_is_left_out_is_said():
    document = BAR.build()
    add(document, "Spare", plate(40), at(500j))
    add(document, "Skin", Part.makeShell(Part.makeBox(5, 5, 5).Faces[1:]))
    warnings = " ".join(api.inspect(document, density=7850).warnings)
    assert "stand still: 'Spare'" in warnings
    assert "no mass: 'Skin'" in warnings


def test_a_shape_that_lags_behind_its_parameters_is_named():
    document = api.example()
    assert api.inspect(document).warnings == []
    document.Dimensions.set("CouplerWidth", "=20 mm")
    assert "not up to date" in api.inspect(document).warnings[0]


def test_limits_of_nesting_and_number():
    document = App.newDocument("Deep")
    inner = add(document, "Solid", rod(1, 1))
    array = document.addObject("App::Link", "Array")
    array.LinkedObject, array.ShowElement, array.ElementCount = inner, False, 30_000
    with pytest.raises(api.BalancerError, match="more than 5000 parts"):
        api.inspect(document)
    document.removeObject("Array")
    for _ in range(51):
        outer = document.addObject("App::DocumentObjectGroup", "Folder")
        outer.addObject(inner)
        inner = outer
    with pytest.raises(api.BalancerError, match="more than 50 deep"):
        api.inspect(document)
