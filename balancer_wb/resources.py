"""Where the add-on's own files lie."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def icon(name: str) -> str:
    return str(ROOT / "icons" / f"{name}.svg")
