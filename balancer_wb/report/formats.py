"""The files that a result can have."""

from __future__ import annotations

import json
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from ..core.errors import BalancerError, quoted
from ..words import tr

JSON_VERSION = 1
USUAL = ("fcstd", "step", "report", "json")
ALL = (*USUAL, "curves", "parts", "dxf")


def check(formats: Collection[str]) -> None:
    if not formats or not set(formats) <= set(ALL):
        raise BalancerError(tr("Choose what to export from {}.", quoted(ALL)))


def write_json(content: Mapping[str, Any], folder: Path) -> None:
    text = json.dumps(content, indent=1, ensure_ascii=False)
    (folder / "result.json").write_text(text + "\n", "utf-8", "backslashreplace")
