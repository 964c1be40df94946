import numpy as np
import pytest

from balancer_wb.core.geometry.silhouette import silhouettes


def ring(inner, outer, count, centre=0):
    """Both faces of a flat ring."""
    a = np.exp(2j * np.pi * np.arange(count) / count)
    b = np.roll(a, -1)
    up = np.concatenate(
        [
            np.stack([inner * a, outer * a, outer * b], 1),
            np.stack([inner * a, outer * b, inner * b], 1),
        ]
    )
    return centre + np.concatenate([up, up[:, ::-1]])


def area(borders):
    return sum((each.conj() * np.roll(each, -1)).imag.sum() / 2 for each in borders)


def test_a_fine_ring_has_two_borders_of_few_corners():
    ((outer, inner),) = silhouettes([ring(20, 50, 50_000, 7 + 3j)], 0.1, 1000)
    assert len(outer) + len(inner) < 200
    assert abs(outer - (7 + 3j)) == pytest.approx(50, abs=0.2)
    assert abs(inner - (7 + 3j)) == pytest.approx(20, abs=0.2)
    assert area([outer, inner]) == pytest.approx(np.pi * (50**2 - 20**2), rel=0.01)


def test_solids_that_cover_each_other_have_one_shadow():
    (borders,) = silhouettes([np.concatenate([ring(0, 10, 90), ring(0, 10, 90, 10)])], 0.05, 1000)
    assert len(borders) == 1
    assert area(borders) == pytest.approx(100 * (4 * np.pi / 3 + 3**0.5 / 2), rel=0.01)


def test_a_sheet_that_is_thinner_than_a_cell_has_a_shadow():
    sheet = np.array([[0, 100, 100 + 0.01j], [0, 100 + 0.01j, 0.01j]])
    assert area(silhouettes([sheet], 1, 1000)[0]) == pytest.approx(1)


def test_many_solids_stay_within_the_corners_allowed():
    bolts = np.concatenate([ring(1, 3, 24, 8 * complex(*divmod(n, 10))) for n in range(100)])
    fine, coarse = (sum(map(len, silhouettes([bolts], 0.2, most)[0])) for most in (10_000, 900))
    assert 300 <= coarse <= 900 < fine
