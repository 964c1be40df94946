import FreeCAD as App
import FreeCADGui as Gui
import pytest

import user


@pytest.fixture(autouse=True)
def report():
    """Every test ends with no error in the Report view, and with its panel closed."""
    user.report_view().clear()
    yield user.report_view()
    user.settle()
    was_open, text = Gui.Control.activeDialog(), user.report_view().toPlainText()
    for name in list(App.listDocuments()):
        App.closeDocument(name)
    App.Units.setSchema(0)
    user.settle()
    assert not was_open
    assert "Traceback" not in text, text
    assert user.errors() == []
