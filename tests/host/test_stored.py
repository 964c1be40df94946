"""Documents of each released format keep opening. Never save these files again."""

from pathlib import Path

import pytest

from balancer_wb import api

from models import needs_1_0


@pytest.mark.parametrize(
    ("name", "moments"),
    [
        ("format-1-loose", [0.00111665018, 0.00374117632]),
        pytest.param("format-1-assembly", [0.00105006412, 0.00358580886], marks=needs_1_0),
    ],
)
def test_a_stored_document_keeps_its_settings_and_resizes(name, moments):
    document = api.open_model(Path(__file__).with_name("stored") / f"{name}.FCStd")
    document.Counterweight.Thickness = 3
    document.BalanceStudy.touch()
    document.recompute()
    result = api.measure(document)
    assert [weight.mass_radius_kg_m for weight in result.counterweights] == pytest.approx(moments)
    found = [(weight.material, weight.thickness_mm) for weight in result.counterweights]
    assert found == [("lead", 3), ("lead", 4)]
    assert (result.motion.rpm, result.warnings) == (900, [])


@pytest.mark.parametrize(
    ("name", "masses"),
    [
        (
            "linkage",
            [0.015098122, 0.015098122, 0.070319001, 0.13876698, 0.033142319, 0.36756356, 1.048891],
        ),
        ("rotor", [0.0083598237, 0.008788822]),
        ("holes", [0.005007764, 0.0014212828]),
    ],
)
def test_each_kind_of_object_of_format_2_opens_and_recomputes(name, masses):
    document = api.open_model(Path(__file__).with_name("stored") / f"format-2-{name}.FCStd")
    shapes = {obj: obj.Shape.Volume for obj in document.findObjects("Part::FeaturePython")}
    for obj in document.Objects:
        obj.touch()
    document.recompute()
    result = api.measure(document)
    assert [weight.mass_kg for weight in result.counterweights] == pytest.approx(masses, rel=1e-5)
    assert [obj.Shape.Volume for obj in shapes] == pytest.approx(list(shapes.values()), rel=1e-5)
    assert (bool(shapes), result.warnings) == (True, [])
