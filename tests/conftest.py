import sys

import pytest
from hypothesis import HealthCheck, settings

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
