"""A solid that is made from others has their material. Unbalances are in g mm."""

import zipfile

import pytest

from balancer_wb import api
from balancer_wb.core import MaterialError, rms

import oracle
from models import (
    HAS_ASSEMBLY,
    TILTED,
    App,
    FourBar,
    Vector,
    add,
    at,
    block,
    freecad_material,
    labelled,
    made_from,
    needs_1_0,
    rod,
    wheel_on_a_shaft,
)

ALUMINIUM, STEEL, LEAD = 2.7, 7.85, 11.34  # g, of a block


def static(model, **options):
    return 1e6 * api.rotor(model, density="steel", **options).before.static_kg_m


def body_from(document, source, name="Clone"):
    """As PartDesign's command Clone makes it."""
    body = document.addObject("PartDesign::Body", "Body")
    clone = document.addObject("PartDesign::FeatureBase", name)
    clone.BaseFeature, clone.Placement = source, source.Placement
    body.Group, body.Tip = [clone], clone
    document.recompute()
    return body


def body_with_block(document, x):
    body = document.addObject("PartDesign::Body", "Blade")
    body.newObject("PartDesign::AdditiveBox", "Box").Placement.Base = Vector(x, -5, 0)
    document.recompute()
    return body


def cut(document, source):
    return made_from(
        document, "Part::Cut", Base=source, Tool=block(document, "Tool", 80, 5, "lead")
    )


def mirror(document, source):
    return made_from(document, "Part::Mirroring", Source=source, Normal=Vector(1, 0, 0))


def link(document, source):
    return made_from(document, "App::Link", LinkedObject=source, Placement=source.Placement)


def clone(document, source):
    source.Visibility = False
    return body_from(document, source)


def draft_clone(document, source):
    from draftmake.make_clone import make_clone

    App.setActiveDocument(document.Name)
    source.Visibility = False
    return make_clone(source)


def chain(document, source):
    return link(document, mirror(document, cut(document, source)))


@pytest.mark.slow
@pytest.mark.parametrize("material", ["aluminium", 2700, "2.7 g"])
@pytest.mark.parametrize("derive", [cut, mirror, link, clone, draft_clone, chain])
def test_it_has_the_material_of_its_source_unless_it_has_its_own(derive, material):
    document = wheel_on_a_shaft()
    made = derive(document, block(document, "Blade", material=material))
    document.recompute()
    assert static(document) == pytest.approx(40 * ALUMINIUM)
    api.set_material(made, "lead")
    assert static(document) == pytest.approx(40 * LEAD)


def test_a_weighed_blank_gives_its_density_and_not_its_mass():
    document = wheel_on_a_shaft()
    blank = block(document, "Blank", 30, 20, "5.4 g")
    made_from(document, "Part::Cut", Base=blank, Tool=block(document, "Tool", 45, 20))
    assert static(document) == pytest.approx(151.875)


def test_a_fillet():
    document = wheel_on_a_shaft()
    blade = block(document, "Blade", material="aluminium")
    shape = made_from(document, "Part::Fillet", Base=blade, Edges=[(2, 2.0, 2.0)]).Shape
    assert static(document) == pytest.approx(2.7e-3 * shape.Volume * shape.Solids[0].CenterOfMass.x)


@pytest.mark.parametrize("use_link", [True, False])
def test_a_draft_array_also_from_its_file(use_link, tmp_path):
    from draftmake.make_polararray import make_polar_array

    document = wheel_on_a_shaft()
    make_polar_array(block(document, "Blade", material="2.7 g"), 2, 90, use_link=use_link)
    document.recompute()
    document.saveCopy(str(tmp_path / "array.FCStd"))
    assert static(tmp_path / "array.FCStd") == pytest.approx(40 * ALUMINIUM * 2**0.5)


def test_a_clone_beside_its_shown_original_balances_it():
    document = wheel_on_a_shaft()
    blade = body_with_block(document, 35)
    body_from(document, blade).Placement = at(0j, 0, 3.141592653589793)
    document.recompute()
    assert static(document, materials={"Blade": "lead"}) == pytest.approx(0, abs=1e-6)


def test_several_shown_originals_that_are_drawn_in_place_all_count():
    document = wheel_on_a_shaft()
    for count in range(3):
        original = add(document, f"Stud {count}", rod(3, 10, 20 + 12 * count + 0j))
        mirror(document, original)
        original.Visibility = True
    assert static(document) == pytest.approx(0, abs=1e-6)


def fusion(document, second=45):
    operands = [block(document, "Root", 35, 10, "aluminium"), block(document, "Tip", second)]
    return made_from(document, "Part::MultiFuse", Shapes=operands)


def test_a_fusion_is_weighed_by_its_operands_and_exported_as_them(tmp_path):
    document = wheel_on_a_shaft()
    made = fusion(document)
    made.Placement = at(0j, 0, 1.0)
    document.recompute()
    result = api.rotor(document, tmp_path, density="steel", formats=["step"])
    assert 1e6 * result.before.static_kg_m == pytest.approx(40 * ALUMINIUM + 50 * STEEL)
    assert result.before.static_deg == pytest.approx(57.29578)
    assert not any("Left out" in text for text in result.assumptions)
    assert {"Root", "Tip"} < oracle.step_solids(tmp_path / "balanced.step").keys()
    assert static(document, materials={"Made": "lead"}) == pytest.approx(90 * LEAD)
    assert static(document) == pytest.approx(90 * LEAD)


def test_a_fusion_that_is_cut_afterwards():
    document = wheel_on_a_shaft()
    made_from(document, "Part::Cut", Base=fusion(document), Tool=block(document, "Tool", 50))
    assert static(document) == pytest.approx(40 * ALUMINIUM + 47.5 * STEEL / 2)


@pytest.mark.parametrize(
    "build",
    [lambda d: fusion(d, second=40), lambda d: mirror(d, fusion(d))],
    ids=["sunk", "mirror"],
)
def test_it_asks_where_the_shape_does_not_show_where_a_material_ends(build):
    document = wheel_on_a_shaft()
    label = build(document).Label
    with pytest.raises(MaterialError, match=r"'Root' \(2700 kg/m³\), 'Tip' \(7850"):
        static(document)
    assert static(document, materials={label: "lead"}) > 50 * LEAD


def test_a_fused_link_of_two_materials_moves_as_one():
    bar, forces = FourBar(world=TILTED), []
    for is_fused in (True, False):
        document = bar.build()
        bob = add(document, "Bob", rod(5, 4), bar.placements()["Coupler"] * at(40 + 0j, 5))
        api.set_material(bob, "lead")
        if is_fused:
            made_from(document, "Part::Fuse", Base=labelled(document, "Coupler"), Tool=bob)
        result = api.inspect(document, density=2700)
        forces.append(rms(result.before.shaking_force))
        assert bool(result.warnings) is not is_fused
    assert forces[0] == pytest.approx(forces[1])


def test_a_body_that_is_fused_to_a_body_of_another_material_is_named():
    document = wheel_on_a_shaft()
    root, tip = body_with_block(document, 35), body_with_block(document, 45)
    api.set_material(tip, "lead")
    root.newObject("PartDesign::Boolean", "Boolean").addObject(tip)
    document.recompute()
    with pytest.raises(MaterialError, match="different materials"):
        static(document)
    warnings = api.rotor(document, density=7850, materials={"Blade": "steel"}).warnings
    assert "'Blade001' is fused to it" in warnings[0]


@needs_1_0
def test_freecad_materials_are_inherited_and_its_copy_on_a_fusion_is_no_choice():
    document = wheel_on_a_shaft()
    root, tip = block(document, "Root"), block(document, "Tip", 45)
    root.ShapeMaterial = freecad_material("Aluminum-6061-T6")
    made = made_from(document, "Part::MultiFuse", Shapes=[root, tip])
    assert made.ShapeMaterial.Name == "Aluminum-6061-T6"
    assert static(document) == pytest.approx(40 * ALUMINIUM + 50 * STEEL)
    made.ShapeMaterial = freecad_material("Iron-Generic")
    document.recompute()
    assert static(document) == pytest.approx(90 * 7.874)


def test_one_solid_of_a_shape_cannot_have_a_material_of_its_own():
    document = App.newDocument("Lone")
    add(document, "All", rod(8, 50).fuse(rod(3, 5, 20 + 0j)))
    with pytest.raises(MaterialError, match=r"'All \[2\]' is one solid of 'All'"):
        static(document, materials={"All [2]": "lead"})


@needs_1_0
def test_a_scaled_link_has_the_density_of_a_weighed_part():
    document = wheel_on_a_shaft()
    link(document, block(document, "Blade", material="2.7 g")).ScaleVector = Vector(1, 1, 2)
    document.recompute()
    assert static(document) == pytest.approx(2 * 40 * ALUMINIUM, rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("derive", [cut, mirror, link])
def test_the_source_may_have_its_material_from_its_container_or_from_an_option(derive):
    document = wheel_on_a_shaft()
    blade, holder = block(document, "Blade"), document.addObject("App::Part", "Stock")
    made = derive(document, blade)
    holder.Group = [blade]
    api.set_material(holder, "aluminium")
    assert made not in holder.Group
    assert static(document) == pytest.approx(40 * ALUMINIUM)
    assert static(document, materials={"Blade": "lead"}) == pytest.approx(40 * LEAD)
    assert static(document) == pytest.approx(40 * LEAD)


def test_a_solid_without_a_material_only_trims_a_common():
    document = wheel_on_a_shaft()
    shapes = [block(document, "Trim"), block(document, "Blank", 30, 20, "aluminium")]
    made_from(document, "Part::MultiCommon", Shapes=shapes)
    assert static(document) == pytest.approx(40 * ALUMINIUM)


def test_a_copy_of_a_compound_keeps_the_material_of_each_solid():
    document = wheel_on_a_shaft()
    members = [block(document, "Root", 35, 10, "aluminium"), block(document, "Tip", 45, 5, "lead")]
    mirror(document, made_from(document, "Part::Compound", Links=members))
    assert static(document) == pytest.approx(40 * ALUMINIUM + 47.5 * LEAD / 2)


def test_a_hidden_insert_of_another_material_is_no_construction_solid():
    document = wheel_on_a_shaft()
    slug = block(document, "Slug", material="lead")
    slug.Placement.Base, slug.Visibility = Vector(35, -5, -10), False
    document.recompute()
    assert static(document) == pytest.approx(40 * (LEAD - STEEL))


@needs_1_0
def test_a_material_that_freecad_copied_before_its_source_changed_is_named():
    document = wheel_on_a_shaft()
    blade = block(document, "Blade")
    blade.ShapeMaterial = freecad_material("Iron-Generic")
    cut(document, blade)
    assert api.rotor(document, density=7850).warnings == []
    assert blade.State == ["Up-to-date"]
    blade.ShapeMaterial = freecad_material("Aluminum-6061-T6")
    document.recompute()
    (warning,) = api.rotor(document).warnings
    assert "weighed as its FreeCAD material Iron-Generic, but it is made from 'Blade'" in warning
    assert api.rotor(document, materials={"Made": "aluminium"}).warnings == []


def test_a_rotor_is_told_how_to_take_in_a_cutting_tool():
    document = wheel_on_a_shaft()
    cut(document, block(document, "Blade")).Tool.Visibility = True
    assert "name all the parts that turn (--part)" in api.rotor(document, density=7850).warnings[0]
    parts = ["Shaft", "Disc", "Made", "Tool"]
    assert static(document, parts=parts) == pytest.approx(40 * STEEL + 82.5 * LEAD / 2)


def test_a_material_of_freecad_1_0_in_a_file_is_used_or_named_as_unread(tmp_path):
    document = wheel_on_a_shaft()
    blade = block(document, "Blade")
    if HAS_ASSEMBLY:
        blade.ShapeMaterial = freecad_material("Aluminum-Generic")
    document.recompute()
    document.saveCopy(str(tmp_path / "own.FCStd"))
    card = (
        '<Property name="ShapeMaterial" type="Materials::PropertyMaterial">'
        '<PropertyMaterial uuid="9bf060e9-1663-44a2-88e2-2ff6ee858efe"/></Property>'
    )
    with zipfile.ZipFile(tmp_path / "own.FCStd") as old:
        files = {name: old.read(name) for name in old.namelist()}
    if not HAS_ASSEMBLY:  # as FreeCAD 1.0 writes it
        head, name, rest = files["Document.xml"].decode().rpartition('<Object name="Blade"')
        rest = rest.replace("</Properties>", f"{card}</Properties>", 1)
        files["Document.xml"] = (head + name + rest).encode()
    with zipfile.ZipFile(path := tmp_path / "newer.FCStd", "w") as new:
        for name, content in files.items():
            new.writestr(name, content)
    result = api.rotor(path, density=7850)
    if HAS_ASSEMBLY:
        assert 1e6 * result.before.static_kg_m == pytest.approx(40 * ALUMINIUM)
    else:
        assert "'Blade' has a material from a newer FreeCAD" in result.warnings[0]
    assert api.rotor(path, density=7850, materials={"Blade": 2700}).warnings == []


@needs_1_0  # older versions cannot recompute such a Body
def test_a_body_with_a_clone_of_its_own_feature_is_made_from_nothing_else():
    document = wheel_on_a_shaft()
    body = document.addObject("PartDesign::Body", "Blade")
    box = body.newObject("PartDesign::AdditiveBox", "Box")
    body.newObject("PartDesign::FeatureBase", "Clone").BaseFeature = box
    document.recompute()
    body.Placement.Base = Vector(35, -5, 0)
    document.recompute()
    assert static(document) == pytest.approx(STEEL * 40)
    assert static(document, materials={"Blade": "lead"}) == pytest.approx(LEAD * 40)
