"""Run a script in a real FreeCAD window of 1366 x 768, with Balancer installed for a new user."""

import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
_START = """
import os, sys, traceback
import FreeCAD as App, FreeCADGui as Gui
from PySide import QtCore

def start():
    try:
        view = App.ParamGet("User parameter:BaseApp/Preferences/View")
        view.SetBool("UseNavigationAnimations", False)  # software rendering makes them slow
        Gui.getMainWindow().showNormal()
        Gui.getMainWindow().setGeometry(0, 0, 1366, 768)
        sys.path.insert(0, {tests!r})
        with open({log!r}, "w", buffering=1) as log:
            names = {{"log": log, "status": 0}}
            exec({code!r}, names)
        os._exit(int(names["status"]))
    except BaseException:
        traceback.print_exc(file=open({log!r}, "a", buffering=1))
        os._exit(1)

QtCore.QTimer.singleShot(1000, start)
"""


def run_in_window(code, home):
    """The code may write to `log` and set `status`. Returns both."""
    if not (home / "Mod").exists():
        (home / "Mod").mkdir(parents=True)
        (home / "Mod/Balancer").symlink_to(ROOT)
    log, script = home / "log.txt", home / "start.py"
    script.write_text(_START.format(tests=str(ROOT / "tests"), log=str(log), code=code))
    environment = {name: str(home) for name in ("HOME", "FREECAD_USER_HOME", "XDG_RUNTIME_DIR")}
    if os.geteuid() == 0:
        environment["QTWEBENGINE_DISABLE_SANDBOX"] = "1"  # FreeCAD 0.20 will not start otherwise
    screen = ["xvfb-run", "-a", "-s", "-screen 0 1366x768x24 -dpi 96"]  # else Qt scales it
    done = subprocess.run(
        [*screen, "timeout", "900", "freecad", str(script)],
        env=os.environ | environment,
        cwd=home,
        capture_output=True,
        text=True,
        errors="replace",
    )
    if not log.exists():
        return 1, done.stdout + done.stderr
    return done.returncode, log.read_text() + done.stderr[-3000:] * bool(done.returncode)
