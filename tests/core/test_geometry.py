import math

import numpy as np
import pytest

from balancer_wb.core.clearance import distances, level_edges
from balancer_wb.core.disc import ideal_centre, real_centre

RAMP = np.array([[(0, 0, 0), (10, 0, 10), (0, 10, 0)]], float)


@pytest.mark.parametrize(
    ("low", "high", "gap"), [(0, 2, 18), (4, 6, 14), (-5, 50, 10), (11, 12, 99)]
)
def test_only_what_lies_in_the_level_is_in_the_way(low, high, gap):
    edges = level_edges(RAMP, low, high)
    assert distances(np.array([20 + 0j]), edges, within=99) == pytest.approx([gap])


def test_distances_along_a_long_path():
    path = np.linspace(-50, 50, 201) - 3j
    found = distances(path, np.array([[0, 10]], complex), within=5)
    assert found == pytest.approx(np.minimum(5, np.abs(path - path.real.clip(0, 10))))


@pytest.mark.parametrize("moment", [-5000 + 300j, 2j, 1e6])
def test_a_disc_is_sized_past_what_its_link_hides(moment):
    def measure(centre):
        return math.pi * max(abs(centre) ** 2 - 36, 0) * (centre + 0.5j)

    centre = real_centre(moment, ideal_centre(moment, 1), measure)
    assert measure(centre) == pytest.approx(moment, rel=1e-9)


def test_no_disc_where_nothing_is_left_of_it():
    assert real_centre(1, 1, lambda centre: 0j) is None
