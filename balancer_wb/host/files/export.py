"""Write results: a folder's files all at once, solids as STEP, outlines as DXF."""

from __future__ import annotations

import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import FreeCAD as App
import Import

from ...core.errors import BalancerError
from ...words import tr
from ..parts import Part
from ..types import Shape
from .documents import closing_new_documents, is_whole_step


@contextmanager
def staged(folder: Path, keep: Iterable[Path]) -> Iterator[Path]:
    """A scratch folder, whose files move to `folder` only once all are written.

    The files in `keep` are inputs, and are never replaced.
    """
    created = [path for path in (folder, *folder.parents) if not os.path.lexists(path)]
    stage = None
    try:
        folder.mkdir(parents=True, exist_ok=True)
        stage = Path(tempfile.mkdtemp(prefix=".balancer-", dir=folder))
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


def write_step(title: str, parts: Iterable[Part], path: Path) -> None:
    """Each part under its label, in world coordinates."""
    with closing_new_documents():
        # FreeCAD's exporter drops the placements of containers, so export plain copies.
        document = App.newDocument("BalancerExport", hidden=True, temp=True)
        document.Label, copies = f"{title} balanced", []
        for part in parts:
            copy = document.addObject("Part::Feature", "BalancerExport")
            copy.Label, copy.Shape = part.label, part.shape
            copies.append(copy)
        Import.export(copies, str(path), keepPlacement=True)
    if not is_whole_step(path):
        raise OSError(tr("the STEP file was cut short"))


def write_dxf(outline: Shape, path: Path) -> None:
    """Wires in the XY plane, in mm."""
    with closing_new_documents():
        document = App.newDocument("BalancerExport", hidden=True, temp=True)
        copy = document.addObject("Part::Feature", "Outline")
        copy.Shape = outline
        Import.writeDXFObject([copy], str(path))
    if not path.read_bytes().rstrip().endswith(b"EOF"):
        raise OSError(tr("the DXF file was cut short"))
