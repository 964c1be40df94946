"""The window as FreeCAD 1.1 has it for a new user."""

import FreeCAD as App
import FreeCADGui as Gui
import hands

from balancer_wb import api
from balancer_wb.gui.qt import QtCore, QtWidgets
from balancer_wb.resources import icon

import user
from models import needs_1_0


def test_a_weights_icon_needs_no_plugin_for_svg():
    """The tree looks in FreeCAD's cache first. No panel has been open to put the icon there."""
    api.balance(user.example())
    user.until(lambda: user.tree_item("Crank counterweight"))
    assert Gui.isIconCached(icon("Counterweight"))


@needs_1_0
def test_a_task_panel_in_an_overlay_keeps_its_height_and_raises_no_warning(report, tmp_path):
    document = user.example()
    tasks = user.WINDOW.findChild(QtWidgets.QDockWidget, "Tasks")
    side = App.ParamGet("User parameter:BaseApp/MainWindow/DockWindows/OverlayRight")
    side.SetInt("Width", 400)
    side.SetInt("Height", 768)
    side.SetString("Widgets", "Tasks")
    overlay = user.WINDOW.findChild(QtWidgets.QWidget, "OverlayRight")
    user.until(lambda: overlay.isAncestorOf(tasks))
    user.command("Balance linkage")
    height = user.panel().height()
    user.command("Plots")
    user.plotted()
    user.screenshot(tmp_path / "overlay.png")
    assert "resizeDocks" not in report.toPlainText()
    assert user.panel().height() == height > 400
    assert user.WINDOW.size() == QtCore.QSize(1366, 768)
    hands.overwrite("thickness", "2.5e1\n")
    hands.click("Ok")
    assert document.Counterweight.Thickness.Value == 25
