"""Linkages and rotors get the same checks. A doubt is judged by what it does to the result."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from balancer_wb import api
from balancer_wb.core import peak, rms

import oracle
from models import (
    App,
    FourBar,
    Part,
    Vector,
    add,
    at,
    block,
    labelled,
    needs_1_0,
    rod,
    wheel_on_a_shaft,
)

BAR, STEEL = FourBar(), 7.85e-3  # g/mm³


def rotor(document, *out, **options):
    """The unbalance in g mm, and the warnings."""
    result = api.rotor(document, *out, density=7850, **options)
    return 1e6 * result.before.static_kg_m, " ".join(result.warnings)


def cube(x, size=10):
    return Part.makeBox(size, size, size, Vector(x, -size / 2, 0))


def open_box(x=35):
    return Part.makeShell(cube(x).Faces[1:])


def miswound_tube():
    """Both rims of its ends run the same way round, so FreeCAD adds the bore to it."""
    rims = [Part.Wire(Part.makeCircle(radius, Vector(40, 0, 0))) for radius in (5, 4)]
    return Part.Face(rims).extrude(Vector(0, 0, 20))


@pytest.mark.slow
def test_an_invalid_solid_is_repaired(tmp_path):
    document = wheel_on_a_shaft()
    assert not add(document, "Tube", miswound_tube()).Shape.isValid()
    found, warnings = rotor(document, tmp_path)
    assert found == pytest.approx(STEEL * math.pi * 9 * 20 * 40)
    assert "not valid solids, and are weighed as repaired" in warnings
    exported = oracle.step_solids(tmp_path / "balanced.step")["Tube"]
    assert exported.Volume == pytest.approx(math.pi * 9 * 20)


def test_an_invalid_solid_that_cannot_be_measured_is_refused():
    document = wheel_on_a_shaft()
    add(document, "Torn", Part.makeSolid(Part.makeShell(cube(35).Faces[2:])))
    with pytest.raises(api.BalancerError, match=r"'Torn'.*--ignore"):
        rotor(document)


@pytest.mark.slow
@pytest.mark.parametrize("is_rotor", [True, False])
def test_a_degenerate_face_is_skipped(is_rotor, tmp_path):
    rim = Part.Wire(Part.makeCircle(7e-12, Vector(40, 0, 0), Vector(0, 0, -1)))
    pricked = Part.Face([cube(35).Faces[4].OuterWire, rim]).extrude(Vector(0, 0, 10))
    found = []
    for shape in (cube(35), pricked):
        if is_rotor:
            add(document := wheel_on_a_shaft(), "Block", shape)
            found.append(rotor(document, tmp_path)[0])
        else:
            add(document := BAR.build(), "Block", shape, BAR.placements()["Coupler"] * at(0j, 5))
            found.append(rms(api.balance(document, tmp_path, density=7850).before.shaking_force))
    assert found[1] == pytest.approx(found[0])


def test_a_shape_that_is_not_recomputed_is_named_also_in_its_file(tmp_path):
    document = wheel_on_a_shaft()
    block(document, "Blade").Length = 20
    document.saveCopy(str(tmp_path / "stale.FCStd"))
    for model in (tmp_path / "stale.FCStd", document):
        assert "not up to date" in rotor(model)[1]


@pytest.mark.parametrize(
    "loose",
    [
        lambda box: box.Shells[0],
        lambda box: Part.makeCompound([Part.Face(f.copy().OuterWire) for f in box.Faces]),
    ],
)
def test_a_shell_or_its_loose_faces_are_a_warning_only_where_its_mass_matters(loose):
    document = wheel_on_a_shaft()
    add(document, "Skin", loose(cube(35)))
    found, warnings = rotor(document)
    assert (found, "only closed surfaces" in warnings) == (pytest.approx(STEEL * 40_000), True)
    document = wheel_on_a_shaft()
    add(document, "Block", cube(35))
    add(document, "Cap", loose(cube(-5)), at(0j, 100))
    assert rotor(document) == (pytest.approx(STEEL * 40_000), "")


@pytest.mark.slow
@pytest.mark.parametrize("is_one_shape", [True, False])
def test_a_small_overlap_that_makes_much_of_the_unbalance_counts_once(is_one_shape, tmp_path):
    document, cubes = wheel_on_a_shaft(), [cube(35), cube(40)]
    for count, shape in enumerate([Part.makeCompound(cubes)] if is_one_shape else cubes):
        add(document, f"Block {count}", shape)
    found, warnings = rotor(document, tmp_path)
    assert found == pytest.approx(STEEL * 1500 * 42.5)
    assert "would change the unbalance by 25%" in warnings
    shapes = oracle.step_solids(tmp_path / "balanced.step").values()
    moments = [s.CenterOfMass * s.Volume for shape in shapes for s in shape.Solids]
    assert sum(moments, Vector()).x == pytest.approx(0, abs=0.01)
    document.RotorStudy.touch()
    document.recompute()
    assert api.measure(document).after.static_kg_m < 1e-6 * found * 1e-6


@pytest.mark.parametrize(("depth", "counted"), [(0.1, "once"), (0.01, "twice")])
def test_a_slight_overlap_is_stated_and_counts_once_from_a_thousandth_of_the_result(depth, counted):
    document = wheel_on_a_shaft()
    add(document, "Inner", cube(35))
    add(document, "Outer", cube(45 - depth))
    result = api.rotor(document, density=7850)
    shared = 100 * depth * (45 - depth / 2) * (counted == "once")
    expected = STEEL * (1000 * (90 - depth) - shared)
    assert (1e6 * result.before.static_kg_m, result.warnings) == (pytest.approx(expected), [])
    assert f"What they share is counted {counted}" in " ".join(result.assumptions)


def test_a_large_overlap_that_is_round_about_the_axis_is_no_warning():
    document = wheel_on_a_shaft()
    labelled(document, "Disc").Shape = rod(60, 10, low=-10)
    add(document, "Hub", rod(30, 20, low=-20))
    add(document, "Block", cube(35))
    assert rotor(document) == (pytest.approx(STEEL * 40_000), "")


@pytest.mark.slow
@settings(max_examples=6)
@given(st.floats(1, 9), st.floats(0, 6), st.sampled_from(["steel", "lead"]))
def test_a_pin_sunk_in_a_disc_weighs_as_it_does_in_a_hole(depth, angle, material):
    found, pin = [], rod(4, 12, 40 + 0j, -depth).transformed(at(0j, 0, angle).toMatrix())
    for has_hole in (True, False):
        document = wheel_on_a_shaft()
        disc = labelled(document, "Disc")
        disc.Shape = disc.Shape.cut(pin) if has_hole else disc.Shape
        add(document, "Pin", pin)
        found.append(rotor(document, materials={"Pin": material})[0])
    assert found[1] == pytest.approx(found[0])


@pytest.mark.slow
def test_an_overlap_in_a_link_counts_once(tmp_path):
    found = []
    for is_fused in (True, False):
        document = BAR.build()
        coupler, boss = labelled(document, "Coupler"), rod(6, 9, 50 + 0j)
        boss.Placement = coupler.Placement * boss.Placement
        if is_fused:
            add(document, "Whole", coupler.Shape.fuse(boss))
            document.removeObject(coupler.Name)
        else:
            add(document, "Boss", boss)
        result = api.balance(document, tmp_path, density=7850)
        found.append(peak(result.before.shaking_force))
    assert found[1] == pytest.approx(found[0])
    solids = oracle.step_solids(tmp_path / "balanced.step")
    assert oracle.force_left(BAR, solids, result.to_json()) < 1e-6


@needs_1_0
def test_components_of_an_assembly_that_overlap_keep_their_masses():
    document = BAR.assemble()
    document.Assembly.addObject(
        add(document, "Boss", rod(6, 9, 50 + 0j), BAR.placements()["Coupler"])
    )
    result = api.inspect(document, density=7850)
    assert "counted twice, which changes the shaking by" in result.warnings[0]


def test_mass_properties_count_an_overlap_once():
    document = App.newDocument("Cubes")
    cubes = [add(document, "First", cube(35)), add(document, "Second", cube(40))]
    assert api.mass_properties(cubes, density=1000).mass_kg == pytest.approx(1.5e-3)


def unreadable(document, kind):
    if kind == "surface":
        return add(document, "Blade", open_box())
    if kind == "failed":
        return document.addObject("Part::Cut", "Blade")
    if kind == "cloud":
        import Points

        obj = document.addObject("Points::Feature", "Blade")
        obj.Points = Points.Points([vertex.Point for vertex in cube(35).Vertexes])
        return obj
    import Mesh

    obj = document.addObject("Mesh::Feature", "Blade")
    obj.Mesh = Mesh.Mesh(open_box().tessellate(1))
    return obj


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["surface", "failed", "cloud", "mesh"])
def test_a_part_that_cannot_be_read_never_leads_to_balanced_already(kind):
    document = wheel_on_a_shaft()
    blade = unreadable(document, kind)
    for blade.Visibility in (True, False):
        with pytest.raises(
            api.BalancerError, match=r"'Blade' cannot be weighed.*--ignore"
        ) as error:
            rotor(document)
        assert error.value.parts == ("Blade",)
    add(document, "Block", cube(-45))
    assert "give no mass: 'Blade'" in rotor(document)[1]
    blade.Visibility = True
    with pytest.raises(api.BalancerError, match="'Blade' cannot be weighed"):
        rotor(document)
    assert rotor(document, ignore="Blade") == (pytest.approx(STEEL * 40_000), "")
    assert rotor(document, ignore=[], ground="Blade") == (pytest.approx(STEEL * 40_000), "")


def test_an_open_surface_on_a_link_is_refused_until_it_is_left_out():
    document = BAR.build()
    add(document, "Pod", open_box(), BAR.placements()["Coupler"] * at(0j, 5))
    with pytest.raises(api.BalancerError, match=r"'Pod' cannot be weighed.*surface is open"):
        api.balance(document, density=7850)
    assert api.balance(document, density=7850, ignore="Pod").warnings == []
    assert api.measure(document).warnings == []


def test_where_the_kernel_gives_up_the_message_says_on_what():
    from balancer_wb.common.progress import working_on
    from balancer_wb.host.geometry.kernel import refusing_bad_geometry

    working_on("Measuring 'Arm'")
    with pytest.raises(api.BalancerError, match="Measuring 'Arm' failed"), refusing_bad_geometry():
        cube(0).makeFillet(20, cube(0).Edges)
    with pytest.raises(ValueError, match="invalid literal"), refusing_bad_geometry():
        int("no geometry")


def test_surfaces_beside_a_solid_in_one_shape_count_if_they_are_closed():
    document = wheel_on_a_shaft()
    disc = labelled(document, "Disc")
    bare, disc.Shape = disc.Shape, Part.makeCompound([disc.Shape, open_box()])
    with pytest.raises(api.BalancerError, match="Open surfaces beside the solids of 'Disc'"):
        rotor(document)
    disc.Shape = Part.makeCompound([bare, cube(35).Shells[0]])
    assert rotor(document)[0] == pytest.approx(STEEL * 40_000)


def prism(*corners):
    return Part.Face(Part.makePolygon([Vector(*each) for each in (*corners, corners[0])]))


ODD_SHAPES = {
    "flat": lambda: prism((35, 0), (45, 0), (45, 5)).extrude(Vector(1, 0, 0)),
    "crossed": lambda: prism((35, -2), (45, 5), (45, -5), (35, 2)).extrude(Vector(0, 0, 5)),
    "one face": lambda: Part.Solid(Part.makeShell(cube(35).Faces[:1])),
    "endless": lambda: Part.Cylinder().toShape(),
    "huge": lambda: cube(30, 1e7),
}


@pytest.mark.parametrize("name", ODD_SHAPES)
def test_an_impossible_shape_is_refused_in_plain_words(name):
    document = wheel_on_a_shaft()
    add(document, "Odd", ODD_SHAPES[name]())
    with pytest.raises(api.BalancerError, match="--ignore"):
        rotor(document, reading=1)


@pytest.mark.parametrize("name", ["flat", "crossed"])
def test_a_flat_or_crossed_solid_is_not_called_an_open_surface(name):
    document = wheel_on_a_shaft()
    add(document, "Odd", ODD_SHAPES[name]())
    with pytest.raises(api.BalancerError, match="The solid is flat, or crosses itself"):
        rotor(document)


def test_a_speck_changes_nothing():
    document = wheel_on_a_shaft()
    add(document, "Block", cube(35))
    add(document, "Speck", cube(50, 1e-5))
    assert rotor(document) == (pytest.approx(STEEL * 40_000), "")
