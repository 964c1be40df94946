"""Units, decimals and the number format change no value that passes through a panel."""

import FreeCAD as App
import hands
import pytest

from balancer_wb import api
from balancer_wb.gui.qt import QtCore

import user


@pytest.fixture(autouse=True)
def _german_without_decimals():
    units, usual = App.ParamGet("User parameter:BaseApp/Preferences/Units"), QtCore.QLocale()
    units.SetInt("Decimals", 0)
    QtCore.QLocale.setDefault(QtCore.QLocale("de_DE"))
    yield
    units.RemInt("Decimals")
    QtCore.QLocale.setDefault(usual)


def in_inches(document):
    App.Units.setSchema(3)
    if hasattr(document, "UnitSystem"):  # from FreeCAD 1.0 on, each document has its own
        document.UnitSystem = 3


def settings(obj, *names):
    return {name: getattr(value := getattr(obj, name), "Value", value) for name in names}


def test_a_rotor_keeps_each_size_that_is_not_typed_over():
    document = user.example(rotor=True)
    api.rotor(
        document,
        planes=[30.1, 190],
        radius=[40.3, 45],
        thickness=7,
        rpm=1234.5678,
        weight_density=7851.234,
    )
    names = "Planes", "Radius", "Thickness", "Speed", "WeightDensity"
    before = settings(document.RotorStudy, *names)
    in_inches(document)
    user.command("Balance rotor")
    assert user.widget("planes").text() == "1.18504 in; 7.48031 in"
    hands.click("rpm")
    hands.keys(*["Tab"] * 16)
    hands.click("Ok")
    assert settings(document.RotorStudy, *names) == before

    user.command("Balance rotor")
    hands.click("planes")
    hands.keys("End", *["BackSpace"] * len("7.48031 in"))
    hands.write("7,5")
    hands.click("Ok")
    assert settings(document.RotorStudy, *names) == before | {"Planes": [30.1, 190.5]}


def test_a_linkage_keeps_each_size_that_is_not_typed_over():
    document = user.example()
    api.balance(
        document, rpm=1234.5678, clearance=0.7, stock=[13.49375, 20], weight_density=7851.234
    )

    def stored():
        study = settings(document.BalanceStudy, "Speed", "Clearance", "Stock")
        return study | settings(document.Counterweight, "Thickness", "Density")

    before = stored()
    in_inches(document)
    user.command("Balance linkage")
    hands.click("speed")
    hands.keys(*["Tab"] * 25)
    hands.click("stock")
    hands.keys("End")
    hands.write("; 1")
    hands.click("Ok")
    assert stored() == before | {"Stock": [13.49375, 20, 25.4]}


def test_a_decimal_comma_makes_no_list():
    document = user.example()
    user.command("Balance linkage")
    hands.overwrite("stock", "12,5")
    hands.click("Ok")
    assert document.BalanceStudy.Stock == [12.5]

    document = user.example(rotor=True)
    user.command("Balance rotor")
    hands.overwrite("planes", "30,5 190,5\n")
    assert user.widget("planes").text() == "30,5 mm; 190,5 mm"
    hands.overwrite("planes", "55,5\n")
    hands.click("Ok")
    assert document.RotorStudy.Planes == [55.5]


def test_an_emptied_material_no_longer_counts():
    document = user.example(rotor=True)
    api.rotor(document, weight_density="lead")
    user.command("Balance rotor")
    hands.overwrite("weight_density", "\t")
    hands.click("Ok")
    assert document.RotorStudy.WeightDensity == 0
