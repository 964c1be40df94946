"""A temporary folder in which files are completed before they are moved into place."""

from __future__ import annotations

import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_PREFIX, _ABANDONED = ".balancer-", 3600  # seconds


@contextmanager
def scratch_in(folder: Path) -> Iterator[Path]:
    """A new subfolder. It inherits the folder's permissions, and so do its files.

    On Windows, a folder of `tempfile` is private, and its files stay so wherever they move.
    """
    for old in folder.glob(f"{_PREFIX}*"):  # left by runs that were killed
        if time.time() - old.stat().st_mtime > _ABANDONED:
            shutil.rmtree(old, ignore_errors=True)
    scratch = folder / f"{_PREFIX}{secrets.token_hex(6)}"
    scratch.mkdir()
    try:
        yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
