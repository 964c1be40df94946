"""Each file of `inside` runs in a FreeCAD window of its own."""

import re
from pathlib import Path

import pytest

from window import run_in_window

_PYTEST = """
import contextlib, pytest
with contextlib.redirect_stdout(log):
    status = pytest.main([{file!r}, "-q", "-s", "--tb=short", "--basetemp=tmp",
                          "-p", "no:cacheprovider", "-p", "no:faulthandler", "-p", "no:xdist"])
"""
FILES = sorted(Path(__file__).with_name("inside").glob("test_*.py"))


@pytest.mark.slow
@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_in_the_window(file, tmp_path):
    status, log = run_in_window(_PYTEST.format(file=str(file)), tmp_path)
    assert status == 0, log
    assert re.search(r"\d+ passed", log), log
