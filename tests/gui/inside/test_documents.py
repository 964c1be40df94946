"""Plots and panels, while documents are switched, changed and closed."""

import FreeCAD as App
import FreeCADGui as Gui
import hands
import pytest

from balancer_wb import api
from balancer_wb.gui.qt import QtWidgets

import user

PEAK = 30.77  # of the example's shaking force at 600 rpm, in N


@pytest.fixture(autouse=True)
def _close_plots():
    yield
    if user.plots():
        user.plots().close()


def tabs():
    return user.plots().findChild(QtWidgets.QTabWidget)


def switch_to(number):
    bar = user.WINDOW.findChild(QtWidgets.QMdiArea).findChild(QtWidgets.QTabBar)
    hands.click(bar, bar.tabRect(bar.count() + number).center())


def test_plots_follow_the_active_document():
    slow, fast = user.example(), user.example()
    api.balance(fast, rpm=1200)
    user.command("Plots")
    assert user.plotted()[0] == pytest.approx(4 * PEAK, rel=1e-3)
    switch_to(-2)
    assert App.ActiveDocument is slow
    assert user.plotted()[0] == pytest.approx(PEAK, rel=1e-3)
    App.closeDocument(slow.Name)
    assert (tabs().count(), user.plots().windowTitle()) == (0, "Balancer plots")
    assert user.plotted()[0] == pytest.approx(4 * PEAK, rel=1e-3)
    App.closeDocument(fast.Name)
    message = user.plots().findChild(QtWidgets.QLabel, "message")
    assert user.until(message.text) == "No document is open."
    api.rotor(user.example(rotor=True))
    user.until(lambda: tabs().tabText(0) == "The correction planes")


def test_plots_drop_what_an_edit_or_an_undo_outdates_and_ignore_the_wheel():
    document = user.example()
    user.command("Plots")
    hands.wheel(tabs().tabBar(), down=True)
    assert tabs().currentIndex() == 0
    user.command("Balance linkage")
    hands.overwrite("speed", "1200\n")
    assert user.plotted()[0] == pytest.approx(4 * PEAK, rel=1e-3)
    user.widget("speed").stepBy(12)
    assert tabs().count() == 0
    assert user.plotted()[0] == pytest.approx(9 * PEAK, rel=1e-3)
    hands.click("Ok")
    assert user.plotted()[0] == pytest.approx(9 * PEAK, rel=1e-3)
    document.undo()
    assert (tabs().count(), user.plots().windowTitle()) == (0, "Balancer plots")
    assert user.plotted()[0] == pytest.approx(PEAK, rel=1e-3)


def test_plots_follow_a_part_in_another_file(tmp_path):
    parts = user.example()
    parts.saveAs(str(tmp_path / "parts.FCStd"))
    machine = App.newDocument("Machine")
    machine.saveAs(str(tmp_path / "machine.FCStd"))
    for body in parts.findObjects("PartDesign::Body"):
        link = machine.addObject("App::Link", body.Name)
        link.LinkedObject, link.Placement = body, body.Placement
    machine.recompute()
    user.command("Plots")
    before = user.plotted()[0]
    parts.Coupler.BalancerMaterial = "lead"
    assert tabs().count() == 0
    parts.recompute()
    machine.recompute()
    assert user.plotted()[0] > 1.5 * before


def test_a_panel_rests_beside_another_document(tmp_path):
    other, own = user.example(), user.example()
    user.command("Balance linkage")
    hands.overwrite("thickness", "7")
    switch_to(-2)
    user.screenshot(tmp_path / "resting.png")
    hands.click("Ok")
    assert not own.UndoNames + other.UndoNames
    assert f"This panel is for '{own.Label}'" in user.message()
    assert not user.widget("figures").isEnabled()
    switch_to(-1)
    hands.click("Ok")
    assert own.Counterweight.Thickness.Value == 7


def test_a_panel_follows_an_undo_of_its_study():
    document = user.example()
    api.balance(document, gravity="-y")
    user.command("Balance linkage")
    document.undo()
    user.settle()
    assert user.widget("gravity").currentText() == "No gravity"
    user.choose("gravity", "Gravity along -Y")
    user.press("Ok")
    assert tuple(document.BalanceStudy.Gravity) == (0, -1, 0)
    assert not Gui.Control.activeDialog()
