import pytest

from balancer_wb import api
from balancer_wb.core import MaterialError

from models import App, FourBar, add, at, freecad_material, labelled, needs_1_0, rod


def part(document, label, **options):
    return next(p for p in api.inspect(document, **options).parts if p.label == label)


def card(document, density, *targets):
    obj = document.addObject("App::MaterialObjectPython", "Card")
    obj.addProperty("App::PropertyLinkSubList", "References")
    obj.Material, obj.References = {"Density": density}, [(each, "Solid1") for each in targets]
    return obj


def test_parts_without_a_material_are_listed():
    document = FourBar().build()
    api.set_material(labelled(document, "Crank"), "Lead")
    with pytest.raises(MaterialError, match=r"'Frame', 'Coupler', 'Rocker'.*--density") as refusal:
        api.inspect(document)
    assert refusal.value.parts == ("Frame", "Coupler", "Rocker")


def test_each_own_setting_replaces_the_last_and_survives_saving(tmp_path):
    document = FourBar().build()
    crank = labelled(document, "Crank")
    api.set_material(crank, "0.123 kg")
    assert part(document, "Crank", density=1000).mass_kg == pytest.approx(0.123)
    api.set_material(crank, 4321)
    assert part(document, "Crank", density=1000).density_kg_m3 == 4321
    api.set_material(crank, " TUNGSTEN")
    document.saveCopy(str(tmp_path / "saved.FCStd"))
    assert part(tmp_path / "saved.FCStd", "Crank", density=1000).density_kg_m3 == 19250
    api.set_material(crank, None)
    assert part(document, "Crank", density=1000).density_source == "the default density"


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("cheese", "unknown.*brass.*lead"),
        (0, "density of 'Crank'"),
        ("-1 g", "mass of 'Crank'"),
        ("3 furlongs", "cannot be read"),
    ],
)
def test_bad_settings(setting, cause):
    with pytest.raises(api.BalancerError, match=cause):
        api.set_material(labelled(FourBar().build(), "Crank"), setting)


def test_a_weighed_container_spreads_its_mass_over_parts_without_a_setting():
    bar = FourBar()
    document = bar.build()
    bob = add(document, "Bob", rod(5, 4), bar.placements()["Coupler"] * at(40 + 0j, 5))
    holder = document.addObject("App::Part", "Loaded")
    holder.addObjects([bob, labelled(document, "Coupler")])
    api.set_material(bob, "lead")
    api.set_material(holder, "0.05 kg")
    result = api.inspect(document, density=7850)
    assert {link.name: link.mass_kg for link in result.links}["Loaded"] == pytest.approx(0.05)
    assert part(document, "Bob", density=7850).density_kg_m3 == 11340
    api.set_material(holder, "0.001 kg")
    with pytest.raises(MaterialError, match=r"is given a mass of 0\.001 kg"):
        api.inspect(document, density=7850)


def test_members_of_a_compound_keep_their_materials():
    bar = FourBar()
    document = bar.build()
    bob = add(document, "Bob", rod(5, 4), bar.placements()["Coupler"] * at(40 + 0j, 5))
    document.addObject("Part::Compound", "Loaded").Links = [labelled(document, "Coupler"), bob]
    document.recompute()
    api.set_material(bob, "brass")
    found = {p.label: (p.link, p.density_kg_m3) for p in api.inspect(document, density=2700).parts}
    assert (found["Bob"], found["Coupler"]) == (("Loaded", 8500), ("Loaded", 2700))


@needs_1_0
def test_freecad_materials_come_after_own_settings_and_before_the_default():
    document = FourBar().assemble()
    labelled(document, "Crank plate").ShapeMaterial = freecad_material("Iron-Generic")
    labelled(document, "Rocker plate").ShapeMaterial = freecad_material("Brass")  # has no density
    assert part(document, "Crank", density=1000).density_kg_m3 == pytest.approx(7874)
    assert part(document, "Rocker", density=1000).density_kg_m3 == 1000
    api.set_material(labelled(document, "Crank plate"), "lead")
    assert part(document, "Crank", density=1000).density_kg_m3 == 11340
    api.set_material(document.Crank, "brass")
    assert part(document, "Crank", density=1000).density_kg_m3 == 8500


@pytest.mark.parametrize("text", ["7900 kg/m^3", "7900,00 kg/m^3", "7.9e-6 kg/mm^3", "7.9 g/cm^3"])
def test_material_cards(text):
    document = FourBar().build()
    card(document, text, labelled(document, "Crank"))
    card(document, "2700 kg/m^3")
    assert part(document, "Crank").density_kg_m3 == pytest.approx(7900)
    assert part(document, "Rocker").density_kg_m3 == pytest.approx(2700)


@pytest.mark.parametrize("text", ["7,850 kg/m^3", "heavy", "7850", "7850 mm", "0 kg/m^3"])
def test_a_card_that_cannot_be_read_is_refused(text):
    document = FourBar().build()
    card(document, text, labelled(document, "Crank"))
    with pytest.raises(MaterialError, match="of 'Crank' cannot be read"):
        api.inspect(document, density=7850)


def test_the_density_of_the_centre_of_mass_macro():
    document = FourBar().build()
    crank = labelled(document, "Crank")
    crank.addProperty("App::PropertyString", "Mat_Density")
    crank.Mat_Density = str(App.Units.Quantity("4500 kg/m^3"))
    assert part(document, "Crank", density=1000).density_kg_m3 == pytest.approx(4500)


def test_a_density_in_the_wrong_unit_is_doubted():
    assert "Check its unit" in api.inspect(FourBar().build(), density=7.85).warnings[0]
