import pytest

from balancer_wb.common.units import Kind, Units, parse
from balancer_wb.core import BalancerError


@pytest.mark.parametrize(
    ("text", "kind", "unit", "value"),
    [
        (" 2,5", Kind.LENGTH, "mm", 2.5),
        ("0,125 IN", Kind.LENGTH, "mm", 3.175),
        ('.5"', Kind.LENGTH, "mm", 12.7),
        ("1 1/4 in", Kind.LENGTH, "mm", 31.75),
        ("1e-2m", Kind.LENGTH, "mm", 10),
        ("7850 kg/m^3", Kind.DENSITY, "kg/m³", 7850),
        ("0.284 lb/in³", Kind.DENSITY, "kg/m³", 7861.093),
        ("4 oz", Kind.MASS, "kg", 0.1133981),
        ("100 rad/s", Kind.SPEED, "rpm", 954.9297),
        ("1500 1/min", Kind.SPEED, "rpm", 1500),
    ],
)
def test_quantities_as_people_type_them(text, kind, unit, value):
    assert parse(text, kind, unit) == pytest.approx(value)


@pytest.mark.parametrize("text", ["", "mm", "1,250", "1.250,5", "1 000", "1/0 in", "5 kg", "inf"])
def test_what_is_unclear_is_refused(text):
    with pytest.raises(BalancerError):
        parse(text, Kind.LENGTH, "mm")


def test_each_system_writes_a_moment():
    texts = [Units(name).text(10, Kind.MOMENT) for name in ("mm", "in", "ft")]
    assert texts == ["10.00 N m", "88.51 lbf in", "7.376 lbf ft"]
