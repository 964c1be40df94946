"""Joints and picks on link arrays, datums and origins, as FreeCAD 1.0 and 1.1 store them."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from balancer_wb import api
from balancer_wb.api import rotors
from balancer_wb.core import peak, rms
from balancer_wb.host.picking import Pick

from models import (
    TILTED,
    App,
    FourBar,
    Vector,
    add,
    as_in_1_1,
    at,
    block,
    first_part,
    ground,
    join,
    labelled,
    needs_1_0,
    new_assembly,
    new_joint,
    plate,
    reference,
    rod,
    wheel_on_a_shaft,
)

BAR = FourBar()
Z_ONTO_X = App.Placement(Vector(), App.Rotation(Vector(0, 0, 1), Vector(1, 0, 0)))


def force(document):
    return rms(api.inspect(document, density=7850).before.shaking_force)


def stored_joint(assembly, kind, *sides):
    """With the references and placements that FreeCAD 1.1 stores, and no solver behind it."""
    joint = assembly.Document.Joints.newObject("App::FeaturePython", kind)
    joint.addProperty("App::PropertyString", "JointType").JointType = kind
    joint.addProperty("App::PropertyBool", "Suppressed")
    for number, (root, path, frame) in enumerate(sides, 1):
        joint.addProperty("App::PropertyXLinkSub", f"Reference{number}")
        joint.addProperty("App::PropertyPlacement", f"Placement{number}")
        setattr(joint, f"Reference{number}", (root, [path] * 2))
        setattr(joint, f"Placement{number}", frame)


def link_array(holder, label, shape, placements):
    document = holder.Document
    array = holder.newObject("App::Link", label)
    array.LinkedObject = add(document, f"{label} original", shape)
    array.LinkedObject.Visibility, array.ElementCount = False, len(placements)
    for element, placement in zip(array.ElementList, placements, strict=True):
        element.Placement = placement
    return array


def join_at(assembly, kind, frame, *paths, form=None):
    joint = new_joint(assembly, kind)
    joint.Detach1 = joint.Detach2 = True
    for number, path in enumerate(paths, 1):
        target = form(assembly, path) if form else reference(joint, assembly, path)
        setattr(joint, f"Reference{number}", target)
        setattr(joint, f"Placement{number}", assembly.getSubObject(path, 3).inverse() * frame)


@needs_1_0
@pytest.mark.parametrize("form", [None, as_in_1_1])
def test_arrayed_pins_with_fixed_joints(form):
    document, frames = BAR.assemble(), [at(point, BAR.gap) for point in BAR.pins()[1:3]]
    link_array(document.Assembly, "Pins", rod(3, 10), frames)
    for count, (holder, frame) in enumerate(zip(("Crank", "Rocker"), frames, strict=True)):
        join_at(document.Assembly, "Fixed", frame, f"{holder}.", f"Pins.Pins_i{count}.", form=form)
    links = {part.label: part.link for part in api.inspect(document, density=7850).parts}
    assert (links["Pins [0]"], links["Pins [1]"]) == ("Crank", "Rocker")
    assert force(document) == pytest.approx(force(BAR.build(pins=True)))


@needs_1_0
def test_links_that_are_elements_of_one_array_get_weights_that_follow_them():
    bar = FourBar(coupler=70)
    document, frames = App.newDocument("Arrayed"), bar.placements()
    assembly, (o2, a, b, o4) = new_assembly(document), bar.pins()
    parts = [add(document, name, bar.shapes()[name], frames[name]) for name in ("Frame", "Crank")]
    assembly.addObjects(parts)
    arms = link_array(assembly, "Arms", plate(70), [frames["Coupler"], frames["Rocker"]])
    ground(assembly, parts[0])
    frame, crank = (f"{part.Name}." for part in parts)
    coupler, rocker = "Arms.Arms_i0.", "Arms.Arms_i1."
    for point, *pair in (
        (o2, frame, crank),
        (a, crank, coupler),
        (b, coupler, rocker),
        (o4, frame, rocker),
    ):
        join_at(assembly, "Revolute", at(point), *pair)
    document.recompute()
    assert force(document) == pytest.approx(force(bar.build()))
    api.balance(document, density=7850)
    assert first_part(document.WeightJoint001) is arms.ElementList[1]
    for name, part in zip(frames, (*parts, *arms.ElementList), strict=True):
        part.Placement = bar.placements(90)[name]
    assert assembly.solve() == 0
    assert document.Counterweight001.Placement.isSame(arms.ElementList[1].Placement, 1e-6)
    assert not arms.ElementList[1].Placement.isSame(frames["Rocker"], 1e-3)
    document.recompute()
    result = api.measure(document)
    assert peak(result.after.shaking_force) < 1e-5 * peak(result.before.shaking_force)


@pytest.mark.parametrize("step", ["1", "Studs_i1"])
def test_a_click_on_an_element_of_an_array_picks_that_element(step):
    document = wheel_on_a_shaft()
    holder = document.addObject("App::Part", "Holder")
    link_array(holder, "Studs", rod(3, 10), [at(30 + 0j), at(40j)])
    document.recompute()
    path = f"Studs.{step}.Face1"
    assert rotors.labels_of(document, [Pick(holder, path)]) == ["Studs [1]"]
    api.set_material((holder, path), "lead")
    found = {
        part["label"]: part["density_kg_m3"] for part in api.rotor(document, density=7850).parts
    }
    assert (found["Studs [0]"], found["Studs [1]"]) == (7850, 11340)


def bodies_in_an_assembly(names):
    """Each Body has its first pin on its own X axis, as it is drawn on the YZ plane."""
    document = App.newDocument("Bodies")
    assembly, bodies = new_assembly(document), {}
    for name in names:
        bodies[name] = body = assembly.newObject("PartDesign::Body", name)
        blank = body.newObject("PartDesign::Feature", "Blank")
        blank.Shape = BAR.shapes()[name].transformed(Z_ONTO_X.toMatrix(), True)
        body.Tip, body.Placement = blank, BAR.placements()[name] * Z_ONTO_X.inverse()
    document.recompute()
    return assembly, bodies


def on_axis(owner, role="X_Axis"):
    (axis,) = (each for each in owner.Origin.OriginFeatures if each.Role == role)
    return owner, f"{owner.Origin.Name}.{axis.Name}.", Z_ONTO_X


def on_datum(body, distance):
    datum = body.newObject("PartDesign::Line", "Datum")
    datum.Placement = Z_ONTO_X * at(complex(distance))
    return body, f"{datum.Name}.", App.Placement()


@needs_1_0
def test_joints_on_datums_and_on_the_axes_of_a_body():
    assembly, bodies = bodies_in_an_assembly(BAR.shapes())
    frame, crank, coupler, rocker = bodies.values()
    ground(assembly, frame)
    # The Y axis is turned in its origin, so its placement must count.
    back = frame.Origin.OriginFeatures[1].Placement.inverse() * Z_ONTO_X
    stored_joint(assembly, "Revolute", (*on_axis(frame, "Y_Axis")[:2], back), on_axis(crank))
    stored_joint(assembly, "Revolute", on_datum(crank, BAR.crank), on_axis(coupler))
    stored_joint(assembly, "Revolute", on_datum(coupler, BAR.coupler), on_datum(rocker, BAR.rocker))
    stored_joint(assembly, "Revolute", on_datum(frame, BAR.ground), on_axis(rocker))
    assert force(assembly.Document) == pytest.approx(force(BAR.build()))


@needs_1_0
@pytest.mark.parametrize("has_frame", [True, False])
def test_the_origin_of_the_assembly_stands_still(has_frame):
    document = App.newDocument("Ungrounded")
    assembly, (_, a, b, o4) = new_assembly(document), BAR.pins()
    names = list(BAR.shapes())[not has_frame :]
    parts = {
        name: add(document, name, BAR.shapes()[name], BAR.placements()[name]) for name in names
    }
    assembly.addObjects(list(parts.values()))
    datum = assembly.newObject("App::Line" if has_frame else "Sketcher::SketchObject", "Datum")
    datum.Placement = at(o4)
    if not has_frame:
        ground(assembly, datum)
    if has_frame:
        parts["Frame"].Label = "Slab"
        stored_joint(
            assembly, "Fixed", on_axis(assembly, "Z_Axis"), (parts["Frame"], "", at(0j, 5))
        )
    stored_joint(assembly, "Revolute", on_axis(assembly, "Z_Axis"), (parts["Crank"], "", at(0j)))
    stored_joint(assembly, "Revolute", (datum, "", at(0j)), (parts["Rocker"], "", at(0j)))
    join(assembly, "Revolute", parts["Crank"], parts["Coupler"], at(a))
    join(assembly, "Revolute", parts["Rocker"], parts["Coupler"], at(b))
    assembly.Placement = TILTED
    result = api.inspect(document, density=7850)
    assert (result.links[0].parts, result.warnings) == (["Slab"] * has_frame, [])
    assert rms(result.before.shaking_force) == pytest.approx(force(BAR.build()))


def test_an_axis_of_a_coordinate_system_in_a_container_is_a_rotors_axis():
    document = wheel_on_a_shaft()
    block(document, "Blade")
    holder, inner = (document.addObject("App::Part", name) for name in ("Holder", "Inner"))
    holder.addObject(inner)
    holder.Placement, inner.Placement = at(30 + 0j), at(10 + 0j) * Z_ONTO_X.inverse()
    document.recompute()
    result = api.rotor(document, density=7850, axis=inner.Origin.OriginFeatures[0], static=True)
    wheel = math.pi * (64 * 200 + (3600 - 64) * 10)
    assert result.before.static_kg_m == pytest.approx(7850e-12 * wheel * 40)


@pytest.mark.slow
@settings(max_examples=8)
@given(st.permutations(range(4)))
def test_round_off_does_not_decide_which_link_a_pin_rides_on(order):
    document = BAR.build(pins=True)
    for name, count in zip(BAR.shapes(), order, strict=True):
        obj = labelled(document, name)
        length, width = getattr(BAR, name.lower(), BAR.ground), 30 if name == "Frame" else 14
        obj.Shape = plate(length, width, bore=3 + 1e-12 * count)
        obj.Placement = BAR.placements()[name]
    links = {part.label: part.link for part in api.inspect(document, density=7850).parts}
    assert (links["Pin A"], links["Pin B"]) == ("Crank", "Coupler")
