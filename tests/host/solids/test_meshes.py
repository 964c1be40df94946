"""Meshes as people bring them from printing and scanning. Unbalances are in g mm."""

import math
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from balancer_wb import api
from balancer_wb.core import peak, rms
from balancer_wb.core.geometry.decimation import decimated
from balancer_wb.core.geometry.mesh import Mesh, enclosed
from balancer_wb.host.solids import meshes

import oracle
from models import (
    TILTED,
    App,
    FourBar,
    Part,
    Vector,
    add,
    labelled,
    needs_1_0,
    rod,
    wheel_on_a_shaft,
)

HOLE = math.pi * 25 * 10 * 40 * 7.85e-3  # what the wheel lacks


def mesh_of(shape, deviation=0.01, refinements=0):
    import Mesh
    import MeshPart

    mesh = MeshPart.meshFromShape(
        Shape=shape, LinearDeflection=deviation, AngularDeflection=max(0.1, 5 * deviation)
    )
    triangles = np.array([facet.Points for facet in mesh.Facets])
    for _ in range(refinements):  # in four, on their planes
        a, b, c = np.moveaxis(triangles, 1, 0)
        d, e, f = (a + b) / 2, (b + c) / 2, (c + a) / 2
        quarters = [(a, d, f), (d, b, e), (f, e, c), (d, e, f)]
        triangles = np.concatenate([np.stack(each, axis=1) for each in quarters])
    return Mesh.Mesh(triangles.reshape(-1, 3).tolist()) if refinements else mesh


def wheel():
    return rod(60, 10).fuse(rod(8, 80, low=-35)).cut(rod(5, 10, 40 + 0j)).removeSplitter()


def document_of(mesh, placement=None):
    document = App.newDocument("Printed")
    document.addObject("Mesh::Feature", "Wheel").Mesh = mesh
    document.Wheel.Placement = placement or App.Placement()
    document.recompute()
    return document


def static(model, **options):
    return 1e6 * api.rotor(model, density=7850, **options).before.static_kg_m


@pytest.mark.slow
def test_a_large_mesh_is_weighed_on_all_its_triangles_and_gets_weights(tmp_path):
    mesh = mesh_of(wheel(), 0.002, refinements=2)
    assert mesh.CountFacets > 50_000
    result = api.rotor(
        document_of(mesh, TILTED), tmp_path, density=7850, formats=["step", "report"]
    )
    assert 1e6 * result.before.static_kg_m == pytest.approx(HOLE, rel=2e-3)
    assert result.after.static_kg_m < 1e-6 * result.before.static_kg_m
    assert "a coarser solid stands in for it" in " ".join(result.assumptions)
    solids = oracle.step_solids(tmp_path / "balanced.step")
    assert solids["Wheel"].Volume == pytest.approx(wheel().Volume, rel=1e-3)
    assert oracle.largest_overlap(solids, [each.label for each in result.counterweights]) < 0.1


@pytest.mark.slow
def test_holes_in_a_large_mesh():
    document = document_of(mesh_of(wheel(), 0.002, refinements=1))
    result = api.rotor(document, density=7850, remove=True)
    assert result.after.static_kg_m < 1e-4 * result.before.static_kg_m
    assert api.measure(document).after.static_kg_m < 1e-4 * result.before.static_kg_m


@pytest.mark.slow
def test_a_link_that_is_a_large_mesh():
    document = FourBar().build()
    coupler = labelled(document, "Coupler")
    mesh, right = mesh_of(coupler.Shape, refinements=3), api.inspect(document, density=7850)
    assert mesh.CountFacets > 20_000
    document.removeObject(coupler.Name)
    document.addObject("Mesh::Feature", "Coupler").Mesh = mesh
    result = api.balance(document, density=7850)
    assert rms(result.before.shaking_force) == pytest.approx(rms(right.before.shaking_force), 1e-4)
    assert peak(result.after.shaking_force) < 1e-6 * peak(result.before.shaking_force)


@pytest.mark.slow
def test_flipped_missing_repeated_and_stray_triangles_change_nothing():
    import Mesh

    tidy = mesh_of(wheel(), 0.2)
    triangles = [list(facet.Points) for facet in tidy.Facets]
    untidy = [each[:: -1 if count % 7 else 1] for count, each in enumerate(triangles)]
    untidy += [
        untidy[5],
        [(0, 0, 90), (0.1, 0, 90), (0, 0.1, 90)],
        [(1, 1, 1), (1, 1, 1), (2, 2, 2)],
    ]
    del untidy[400], untidy[30]
    found = [
        static(document_of(each))
        for each in (tidy, Mesh.Mesh(np.reshape(untidy, (-1, 3)).tolist()))
    ]
    assert found[1] == pytest.approx(found[0], rel=1e-5)


@pytest.mark.slow
def test_pieces_that_are_sunk_in_each_other_count_once_and_a_cavity_does_not_count():
    mesh, cavity = mesh_of(rod(60, 10).fuse(rod(8, 80, low=-35)), 0.05), Part.makeBox(4, 4, 4)
    mesh.addMesh(mesh_of(Part.makeBox(10, 10, 10, Vector(35, -5, 5))))
    mesh.addMesh(mesh_of(cavity.translated(Vector(-42, -2, 3)).reversed()))
    assert static(document_of(mesh)) == pytest.approx(7.85e-3 * 40 * (500 + 64), rel=1e-3)


def test_a_scaled_and_mirrored_link_of_a_mesh():
    document = document_of(mesh_of(wheel(), 0.05))
    plain = api.mass_properties(document.Wheel, density=1000)
    link = document.addObject("App::Link", "Large")
    link.LinkedObject, link.ScaleVector = document.Wheel, Vector(-2, 2, 2)
    found = api.mass_properties(link, density=1000)
    assert found.mass_kg == pytest.approx(8 * plain.mass_kg)
    assert found.centre_mm == pytest.approx(plain.centre_mm * [-2, 2, 2], abs=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("suffix", ["stl", "OBJ", "ply"])
def test_a_mesh_file_is_a_model(suffix, tmp_path):
    mesh_of(wheel(), 0.05).write(str(path := tmp_path / f"wheel.{suffix}"))
    result = api.rotor(path, density=7850)
    assert 1e6 * result.before.static_kg_m == pytest.approx(HOLE, rel=5e-3)
    (size,) = (note for note in result.assumptions if note.code == "mesh-size")
    assert "is 120 mm long" in size
    assert "read in millimetres" in size


@needs_1_0
def test_the_unit_of_a_3mf_file_counts(tmp_path):
    mesh_of(Part.makeBox(1, 1, 1)).write(str(tmp_path / "mm.3mf"))
    with (
        zipfile.ZipFile(tmp_path / "mm.3mf") as old,
        zipfile.ZipFile(tmp_path / "in.3mf", "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"millimeter", b"inch"))
    found = api.mass_properties(api.open_model(tmp_path / "in.3mf").Objects, density=1000)
    assert found.volume_mm3 == pytest.approx(25.4**3)


def test_a_mesh_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(meshes, "MOST_TRIANGLES", 100)
    monkeypatch.setattr("balancer_wb.host.solids.doubts.MOST_TRIANGLES", 100)
    document = document_of(mesh_of(rod(60, 10).cut(rod(8, 10))))
    add(document, "Shaft", rod(8, 80, low=-35))
    with pytest.raises(api.BalancerError, match=r"'Wheel' cannot be weighed.*more than 100"):
        static(document)


@settings(max_examples=5)
@given(st.integers(0, 1000), st.floats(0, 0.05))
def test_a_decimated_torus_stays_closed_and_keeps_its_points_and_volume(seed, noise):
    around, across = np.mgrid[:120, :60]
    ring = (30 + 10 * np.cos(across * np.pi / 30)) * np.exp(1j * around * np.pi / 60)
    points = np.stack([ring.real, ring.imag, 10 * np.sin(across * np.pi / 30)], -1).reshape(-1, 3)
    points += noise * np.random.default_rng(seed).normal(size=points.shape)
    a, b, c, d = (
        (around + i) % 120 * 60 + (across + j) % 60 for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))
    )
    mesh = Mesh(points, np.stack([a, b, c, a, c, d], -1).reshape(-1, 3))
    coarse, deviation = decimated(mesh, 2000)
    assert 1900 < len(coarse.corners) < 2100
    assert (len(coarse.closed()[2]), 2 * len(np.unique(coarse.corners))) == (0, len(coarse.corners))
    assert enclosed(coarse.triangles)[3, 3] == pytest.approx(2 * np.pi**2 * 3000, rel=0.03)
    assert 0.01 < deviation < 1


@pytest.mark.parametrize(("shift", "right"), [(0, 314), (10, 706.5)], ids=["twice", "side by side"])
def test_a_second_cube_in_the_same_mesh(shift, right):
    document = wheel_on_a_shaft()
    mesh = mesh_of(Part.makeBox(10, 10, 10, Vector(35, -5, 0)))
    corners = np.array([facet.Points for facet in mesh.Facets]).reshape(-1, 3)
    both = np.concatenate([corners, corners + np.array([shift, 0, 0])])
    document.addObject("Mesh::Feature", "Cubes").Mesh = type(mesh)(both.tolist())
    assert static(document) == pytest.approx(right)
