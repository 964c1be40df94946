"""Take the README's picture in a real FreeCAD window. Needs what scripts/test installs."""

import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
STEPS = """
import FreeCADGui as Gui
import user

user.example()
user.command("Balance linkage")
user.command("Plots")
Gui.ActiveDocument.ActiveView.fitAll()
user.wait(1.5)
Gui.ActiveDocument.ActiveView.getCameraNode().scaleHeight(0.68)
user.screenshot({path!r})
"""

if __name__ == "__main__":
    sys.path.append(str(ROOT / "tests"))
    from window import run_in_window

    with tempfile.TemporaryDirectory() as home:
        status, log = run_in_window(STEPS.format(path=str(ROOT / "docs/workbench.png")), Path(home))
    sys.exit(log if status else 0)
