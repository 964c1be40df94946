"""Write a folder's files all at once, or not at all."""

from __future__ import annotations

import os
import shutil
import tempfile
import time
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..core.errors import BalancerError
from ..words import tr
from .formats import files_in

_SCRATCH, _ABANDONED = ".balancer-", 3600  # seconds


@contextmanager
def staged(folder: Path, keep: Iterable[Path], formats: Collection[str]) -> Iterator[Path]:
    """A scratch folder, whose files move to `folder` only once all are written.

    The files in `keep` are inputs, and are never replaced.
    """
    created = [path for path in (folder, *folder.parents) if not os.path.lexists(path)]
    stage = None
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for old in folder.glob(f"{_SCRATCH}*"):  # of runs that were killed
            if time.time() - old.stat().st_mtime > _ABANDONED:
                shutil.rmtree(old, ignore_errors=True)
        stage = Path(tempfile.mkdtemp(prefix=_SCRATCH, dir=folder))
        yield stage
        inputs = [path for path in keep if path.is_file()]
        targets = [folder / file.name for file in sorted(stage.iterdir())]
        for target in targets:
            if target.is_dir():
                raise IsADirectoryError(0, tr("'{}' in it is a folder", target.name))
            if target.exists() and any(target.samefile(path) for path in inputs):
                raise BalancerError(
                    tr(
                        "The result would replace the model '{}'. Choose another output folder.",
                        target,
                    )
                )
        for target in targets:
            os.replace(stage / target.name, target)
        # An outline of a weight that is gone could be cut by mistake.
        for old in set(files_in(folder, ["dxf"] if "dxf" in formats else [])) - set(targets):
            old.unlink()
    except OSError as error:
        raise BalancerError(
            tr(
                "The folder '{}' cannot be written: {}. Choose another output folder, or "
                "free some space.",
                folder,
                error.strerror or error,
            )
        ) from error
    finally:
        if stage is not None:
            shutil.rmtree(stage, ignore_errors=True)
        for path in created:
            with suppress(OSError):
                path.rmdir()  # only if nothing came of it
