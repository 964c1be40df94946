"""Rays through meshes, against boxes whose insides are known."""

import itertools

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from balancer_wb.core.geometry.voxels import Lattice, contains, spans


def box(low, high):
    corners = np.array(list(itertools.product(*zip(low, high, strict=True))), float)
    faces = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
    return corners[[each for a, b, c, d in faces for each in ((a, b, c), (a, c, d))]]


@given(st.integers(0, 1000))
def test_points_are_in_a_turned_box_if_they_were_before(seed):
    random = np.random.default_rng(seed)
    turn = np.linalg.qr(random.normal(size=(3, 3)))[0]
    points = random.uniform(-3, 3, (300, 3))
    found = contains(box((-1, -2, -1), (1, 2, 1)) @ turn, points @ turn)
    assert (found == (np.abs(points) < (1, 2, 1)).all(axis=1)).all()


def test_a_ray_through_an_edge_meets_each_wall_once():
    walls = np.concatenate([box((0, 0, 0), (2, 2, 1)), box((0, 0, 3), (2, 2, 5))])
    assert np.allclose(spans(walls, 1 + 1j), [(0, 1), (3, 5)])


def test_an_arm_hits_a_post_only_where_it_passes_it_and_only_in_its_plane():
    lattice = Lattice.through(0.5, [(0, 4), (4, 8)])
    arm, post, above = (
        lattice.filled([box(*ends)])
        for ends in (((0, -2, 0), (50, 2, 4)), ((-3, 30, 0), (3, 36, 8)), ((-3, 30, 4), (3, 36, 8)))
    )
    turns = 1j ** np.arange(4)
    assert arm.hits(post, 0 * turns, turns).tolist() == [False, True, False, False]
    assert not arm.hits(above, 0 * turns, turns).any()
