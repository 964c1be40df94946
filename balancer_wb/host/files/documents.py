"""Open models, and change documents in steps that can be undone."""

from __future__ import annotations

import os
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache, partial
from pathlib import Path
from xml.etree import ElementTree

import FreeCAD as App
import Import

from ...core.errors import BalancerError
from ...progress import working_on
from ...words import tr
from ..fixing import has_assembly
from ..tree import MOST_PARTS, too_many_parts
from ..types import Document

LARGEST_MODEL = 2 * 1024**3  # bytes, unpacked
MOST_OBJECTS, _LARGEST_TREE = 50_000, 200 * 1024**2
_STEP = (".step", ".stp")


def open_model(path: str | os.PathLike[str]) -> Document:
    """Open an FCStd file, or import a STEP file into a new document."""
    path = Path(path)
    if not path.is_file():
        cause = tr("is a folder") if path.is_dir() else tr("does not exist")
        raise BalancerError(
            tr("The model '{}' {}. Give the path of an FCStd or STEP file.", path, cause)
        )
    if path.suffix.lower() not in (".fcstd", *_STEP):
        raise BalancerError(
            tr(
                "The model '{}' is neither FCStd nor STEP. Save it from FreeCAD as one of these. "
                "A table is for the command rotor.",
                path,
            )
        )
    working_on(tr("Opening the model '{}'", path))
    try:
        _check_size(path, path.stat().st_size)
        return _import_step(path) if path.suffix.lower() in _STEP else _open_fcstd(path)
    except PermissionError as error:
        raise BalancerError(
            tr("The model '{}' may not be read. Check its rights.", path)
        ) from error
    except (
        OSError,
        EOFError,
        RuntimeError,
        ElementTree.ParseError,
        zipfile.BadZipFile,
        zlib.error,
    ) as error:
        raise BalancerError(
            tr(
                "The model '{}' is damaged ({}). Save or export it again, or use a backup.",
                path,
                error,
            )
        ) from error


def _open_fcstd(path: Path) -> Document:
    # FreeCAD opens what it can of a damaged file, and a missing part would go unnoticed.
    with zipfile.ZipFile(path) as archive:
        _check_size(path, sum(entry.file_size for entry in archive.infolist()))
        entries = set(archive.namelist())
        if "Document.xml" not in entries:
            raise OSError(tr("it holds no FreeCAD document"))
        if archive.getinfo("Document.xml").file_size > _LARGEST_TREE:
            raise _too_many_objects(path)
        tree = archive.read("Document.xml")
        if any(
            int(count) > MOST_OBJECTS for count in re.findall(rb'<Objects Count="(\d{1,18})"', tree)
        ):
            raise _too_many_objects(path)
        if broken := archive.testzip():
            raise OSError(tr("{} fails its checksum", broken))
        for shape in ElementTree.fromstring(tree).iter("Part"):
            if shape.get("file") and shape.get("file") not in entries:
                raise OSError(tr("{} is missing from it", shape.get("file")))
    if not has_assembly() and "Assembly::AssemblyObject" in _types(path, path.stat().st_mtime):
        raise BalancerError(
            tr(
                "The model '{}' has an Assembly, which this FreeCAD cannot open. Use 1.0 or later.",
                path,
            )
        )
    return App.openDocument(str(path.absolute()))


def lost_types(document: Document) -> list[str]:
    """The kinds of object in the document's file that this FreeCAD dropped on opening it."""
    path = Path(document.FileName)
    if not zipfile.is_zipfile(path):
        return []
    kinds = _types(path, path.stat().st_mtime) - {"App::Point"}  # an origin's, of no consequence
    return sorted(kind for kind in kinds if App.Base.TypeId.fromName(kind).isBad())


@lru_cache(maxsize=4)
def _types(path: Path, modified: float) -> set[str]:
    with zipfile.ZipFile(path) as archive:
        objects = ElementTree.fromstring(archive.read("Document.xml")).iterfind("Objects/Object")
        return {obj.attrib["type"] for obj in objects}


def is_whole_step(path: Path) -> bool:
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 65536))
        return b"END-ISO-10303-21" in file.read().upper()


def _import_step(path: Path) -> Document:
    if not is_whole_step(path):
        raise OSError(tr("it is cut short, or is no STEP file"))
    with path.open("rb") as file:
        blocks = iter(partial(file.read, 2**24), b"")
        if sum(block.count(b"MANIFOLD_SOLID_BREP") for block in blocks) > 4 * MOST_PARTS:
            raise too_many_parts()
    document = App.newDocument("Model")
    try:
        document.Label = path.stem
        # Whatever the user's preferences: merging loses the labels, and crashes FreeCAD 0.20.
        Import.insert(str(path), document.Name, importHidden=True, merge=False, useLinkGroup=False)
        document.recompute()
    except BaseException:
        App.closeDocument(document.Name)
        raise
    return document


def _too_many_objects(path: Path) -> BalancerError:
    return BalancerError(
        tr(
            "The model '{}' is past the limit of {} objects, or {} MiB of their properties. Save "
            "the mechanism in a file of its own.",
            path,
            MOST_OBJECTS,
            _LARGEST_TREE // 1024**2,
        )
    )


def _check_size(path: Path, size: int) -> None:
    if size > LARGEST_MODEL:
        raise BalancerError(
            tr(
                "The model '{}' holds {:.1f} GiB, and the limit is {} GiB. Save the "
                "mechanism in a file of its own.",
                path,
                size / 1024**3,
                LARGEST_MODEL // 1024**3,
            )
        )


@contextmanager
def closing_new_documents() -> Iterator[None]:
    """Close what is opened meanwhile, linked documents too, and keep the active document."""
    before, active = set(App.listDocuments()), App.ActiveDocument
    try:
        yield
    finally:
        for name in set(App.listDocuments()) - before:
            if name in App.listDocuments():
                App.closeDocument(name)
        if active is not None:
            App.setActiveDocument(active.Name)


@contextmanager
def transaction(document: Document, name: str) -> Iterator[None]:
    """One undo step, rolled back on any error."""
    settled = {obj for obj in document.Objects if "Touched" not in obj.State}
    document.UndoMode = 1  # off without a GUI, and then nothing can be rolled back
    document.openTransaction(name)
    try:
        yield
    except BaseException:
        document.abortTransaction()
        for obj in settled.intersection(document.Objects):
            obj.purgeTouched()
        raise
    document.commitTransaction()
