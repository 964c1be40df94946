"""The script that freecadcmd runs: it answers the job that lies beside it."""

import importlib
import importlib.util
import json
import os
import sys
import traceback
from pathlib import Path


def answer(folder: Path) -> None:
    try:
        # Load this package alone: its neighbours may be built for another Python than FreeCAD's.
        source = Path(os.environ["BALANCER_PACKAGE"], "__init__.py")
        spec = importlib.util.spec_from_file_location("balancer_wb", source)
        assert spec is not None
        assert spec.loader is not None
        sys.modules[spec.name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules[spec.name])
        job = json.loads((folder / "job.json").read_text())
        reply = importlib.import_module("balancer_wb.cli.commands").run(job, folder / "task.json")
    except Exception:  # freecadcmd would run the script again, and exit with 0
        reply = (1, "", f"{traceback.format_exc()}balancer: this is a fault of Balancer's.\n")
    (folder / "answer.json").write_text(json.dumps(reply))


if __name__ == "balancer_job":
    answer(Path(__file__).parent)
