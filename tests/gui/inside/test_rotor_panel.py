"""Balance rotor, as a user drives it."""

import FreeCAD as App
import FreeCADGui as Gui
import openpyxl
import pytest

from balancer_wb import api
from balancer_wb.gui.qt import QtWidgets

import user


@pytest.fixture
def rotor():
    return user.example(rotor=True)


def cells(table, name):
    (row,) = [row for text, row in user.rows(table).items() if text.startswith(name)]
    return [row.text(column) for column in range(1, row.columnCount())]


def test_preview_cancel_ok_and_undo(rotor, tmp_path):
    before = user.state(rotor)
    user.command("Balance rotor")
    assert cells("Corrections", "Kind") == ["tangent disc"] * 2
    assert {round(point[0]) for point in user.drawn("Plane")} == {55, 162}
    assert user.scene_nodes("BalancerTrial")
    user.type_in("rpm", "3000")
    user.type_in("grade", "2,5")
    assert [cell.split()[-1] for cell in cells("Unbalance", "G 2.5 in bearing 1")] == [
        "FAIL",
        "pass",
    ]
    user.screenshot(tmp_path / "weights.png")
    user.press("Cancel")
    assert (user.state(rotor), user.drawn("Plane")) == (before, [])

    user.command("Balance rotor")
    user.type_in("planes", "30; 7,5 in")
    user.type_in("radius", "40,5")
    user.press("Ok")
    assert (rotor.RotorStudy.Planes, rotor.RotorStudy.Radius) == ([30, 190.5], [40.5])
    assert "balancer_wb.api.rotor(" in user.python_console()
    user.double_click_in_tree("Weight A")
    assert user.widget("planes").text() == "30 mm; 190.5 mm"
    rotor.undo()
    user.settle()
    assert user.widget("planes").text() == ""
    user.press("Cancel")
    assert [obj.Name for obj in rotor.Objects] == [entry[0] for entry in before[0]]
    assert user.errors() == []


def test_holes_a_picked_axis_plots_export_and_deleting(rotor, tmp_path):
    user.command("Balance rotor")
    user.choose("method", "Drill radial holes")
    user.type_in("hole_depth", "60")
    assert "cannot remove" in user.message()
    user.type_in("hole_depth", "")
    user.pick((rotor.MainShaft, "Face1"))
    user.press("pick_axis")
    assert "that of 'Main shaft Face1'" in user.widget("assumptions").text()
    assert set(cells("Corrections", "Kind")) == {"radial hole"}
    user.screenshot(tmp_path / "holes.png")
    user.press("Ok")
    assert (rotor.Cam.Visibility, rotor.Drilled001.Visibility) == (False, True)
    user.command("Animate")
    assert "Only a linkage" in user.message()
    user.press("Close")
    user.command("Plots")
    tabs = user.WINDOW.findChild(QtWidgets.QDockWidget, "BalancerPlots").findChild(
        QtWidgets.QTabWidget
    )
    assert [tabs.tabText(n) for n in range(tabs.count())] == ["The correction planes", "Polygons"]
    user.command("Export")
    user.type_in("folder", str(tmp_path / "out"))
    user.press("export")
    user.screenshot(tmp_path / "plots.png")
    assert {"balanced.step", "report.html", "parts.csv"} <= {
        p.name for p in (tmp_path / "out").iterdir()
    }
    user.press("Close")
    user.pick(rotor.Drilled001)
    Gui.runCommand("Std_Delete")
    assert rotor.Cam.Visibility
    with pytest.raises(api.BalancerError, match="deleted"):
        api.measure(rotor)


def test_a_table_is_typed_pasted_and_kept(tmp_path):
    user.command("Balance rotor")
    grid = user.widget("table")
    for column, text in enumerate(["Boss", "2", "x", "30", "0"]):
        grid.setItem(1, column, QtWidgets.QTableWidgetItem(text))
    user.settle()
    assert "row 2, column 3" in user.message()
    grid.item(1, 2).setText("1,5")
    user.settle()
    assert (cells("Corrections", "Mass-radius"), cells("Corrections", "Angle")) == (
        ["3.0000"],
        ["210.00"],
    )

    QtWidgets.QApplication.clipboard().setText(
        "force [N]\tphase\tposition [m]\n0.5\t30\t0.35\n0.2\t130\t0.1\n"
    )
    user.press("paste")
    assert "180°" in user.message()
    user.choose("forces", "Bearings on rotor")
    user.type_in("rpm", "600")
    user.type_in("planes", "0; 0.075")
    assert cells("Corrections", "Angle") == ["212.06", "36.55"]
    user.screenshot(tmp_path / "table.png")
    user.press("Ok")
    assert App.ActiveDocument.RotorStudy.Corrections[0] == "Weight A: 0.461756 kg mm, 212.06°"
    user.command("Balance rotor")
    assert user.widget("table").item(2, 1).text() == "130"
    assert cells("Corrections", "Angle") == ["212.06", "36.55"]
    user.press("Cancel")


def test_a_workbook_is_opened_into_the_grid(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Masse [g]", "Radius [mm]", "Winkel [Uhr]"], [1.25, 800, 12], [1, 800, 9]):
        book.active.append(row)
    book.save(tmp_path / "masses.xlsx")
    document = App.newDocument("Empty")
    user.command("Balance rotor")
    user.widget("editor").load(str(tmp_path / "masses.xlsx"))
    user.settle()
    user.choose("sense", "Clockwise")
    user.screenshot(tmp_path / "workbook.png")
    user.press("Ok")
    (weight,) = api.measure(document).counterweights
    assert (1e6 * weight.mass_radius_kg_m, weight.angle_deg) == pytest.approx(
        (1280.62, 141.34), 1e-4
    )
