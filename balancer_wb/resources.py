"""Files: where the add-on's own lie, and which of the user's are models."""

import os
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
# A wheel holds them within the package.
ROOT = PACKAGE / "add_on" if (PACKAGE / "add_on").is_dir() else PACKAGE.parent
_MODELS = [
    ".fcstd",
    ".fcstd1",
    ".fcbak",
    ".step",
    ".stp",
    ".stl",
    ".obj",
    ".ply",
    ".3mf",
    ".iges",
    ".igs",
    ".brep",
    ".brp",
    ".dxf",
]


def is_model(path: str | os.PathLike[str]) -> bool:
    """Any other file is taken for a table."""
    return Path(path).suffix.lower() in _MODELS


def icon(name: str) -> str:
    return str(ROOT / "icons" / f"{name}.svg")
