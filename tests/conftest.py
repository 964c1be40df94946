import sys

import pytest
from hypothesis import HealthCheck, settings

from balancer_wb.table_api import rotor

collect_ignore = ["user.py"]  # it can be imported only in a FreeCAD window

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=30,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def _close_documents():
    yield
    if freecad := sys.modules.get("FreeCAD"):
        for name in list(freecad.listDocuments()):
            freecad.closeDocument(name)


@pytest.fixture
def read(tmp_path):
    """Balance from the content of a CSV file."""

    def read(content, **options):
        path = tmp_path / "table.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return rotor(path, **options)

    return read
