"""The script that freecadcmd runs: it answers the job that lies beside it."""

import importlib
import importlib.util
import json
import os
import sys
import traceback
from pathlib import Path


def answer(folder: Path) -> None:
    def note(task: str) -> None:
        """So that the task at hand is known, should FreeCAD crash on it."""
        (folder / "task.json").write_text(json.dumps(task))

    try:
        job = json.loads((folder / "job.json").read_text())
        if job["command"] == "install":
            reply = (0, importlib.import_module("FreeCAD").getUserAppDataDir(), "")
        else:
            _load_package()
            reply = importlib.import_module("balancer_wb.cli.commands").run(job, note)
    except Exception:  # freecadcmd would run the script again, and exit with 0
        reply = (1, "", f"{traceback.format_exc()}balancer: this is a fault of Balancer's.\n")
    (folder / "answer.json").write_text(json.dumps(reply))


def _load_package() -> None:
    """It alone: its neighbours may be built for another Python than FreeCAD's."""
    source = Path(os.environ["BALANCER_PACKAGE"], "__init__.py")
    spec = importlib.util.spec_from_file_location("balancer_wb", source)
    assert spec is not None
    assert spec.loader is not None
    sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules[spec.name])


if __name__ == "balancer_job":
    answer(Path(__file__).parent)
