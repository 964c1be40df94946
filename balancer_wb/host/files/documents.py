"""Open models, and change documents in steps that can be undone."""

from __future__ import annotations

import importlib
import os
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

import FreeCAD as App
import Import
import numpy as np

from ...common.errors import BalancerError
from ...common.messages import message, tr
from ...common.progress import working_on
from ..assembly_joints import has_assembly
from ..geometry.plane import matrix_of
from ..preferences import factory_settings
from ..tree import MOST_PARTS, too_many_parts
from ..types import Document
from .saved import saved_objects, settle

LARGEST_MODEL = 2 * 1024**3  # bytes, unpacked
MOST_OBJECTS, _LARGEST_TREE = 50_000, 200 * 1024**2
_STEP, _MESHES = (".step", ".stp"), (".stl", ".obj", ".ply", ".3mf")


def open_model(path: str | os.PathLike[str]) -> Document:
    """Open an FCStd file, or import a STEP file or a mesh into a new document.

    >>> import os, tempfile
    >>> from balancer_wb import api
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = os.path.join(folder, "Linkage.FCStd")
    ...     api.example().saveCopy(path)
    ...     document = api.open_model(path)
    >>> [part.Label for part in document.getObjectsByLabel("Crank")]
    ['Crank']

    Args:
        path: An FCStd, STEP, STL, OBJ, PLY or 3MF file. A 3MF file states its unit, and the other
            meshes are read in mm.
    """
    path = Path(path)
    if not path.is_file():
        cause = tr("is a folder") if path.is_dir() else tr("does not exist")
        raise BalancerError.because(
            "model-not-found",
            "The model '{}' {}. Give the path of an FCStd or STEP file, or of a mesh (STL, OBJ, "
            "PLY or 3MF).",
            path,
            cause,
        )
    if path.suffix.lower() not in (".fcstd", *_STEP, *_MESHES):
        raise BalancerError.because(
            "unknown-model-format",
            "The model '{}' is neither FCStd nor STEP, nor a mesh (STL, OBJ, PLY or 3MF). Save it "
            "from FreeCAD as one of these. For a table, use the command 'rotor'.",
            path,
        )
    working_on(message("opening", "Opening the model '{}'", path))
    try:
        _check_size(path, path.stat().st_size)
        if path.suffix.lower() in _MESHES:
            return _import_mesh(path)
        return _import_step(path) if path.suffix.lower() in _STEP else _open_fcstd(path)
    except PermissionError as error:
        raise BalancerError.because(
            "model-access-denied",
            "The model '{}' may not be read. Check its file permissions.",
            path,
        ) from error
    except (
        OSError,
        EOFError,
        RuntimeError,
        ElementTree.ParseError,
        zipfile.BadZipFile,
        zlib.error,
    ) as error:
        raise BalancerError.because(
            "model-damaged",
            "The model '{}' is damaged ({}). Save or export it again, or use a backup.",
            path,
            error,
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
    saved = saved_objects(path)
    if not has_assembly() and any(each.kind == "Assembly::AssemblyObject" for each in saved):
        raise BalancerError.because(
            "no-assembly-workbench",
            "The model '{}' has an Assembly, which this FreeCAD cannot open. Use 1.0 or later.",
            path,
        )
    # Outside freecadcmd, FreeCAD restores a Draft array only if its module is loaded already.
    for module in {
        each.module for each in saved if re.fullmatch(r"draftobjects\.\w+", each.module)
    }:
        with suppress(ImportError):
            importlib.import_module(module)
    before = set(App.listDocuments())
    document = App.openDocument(str(path.absolute()))
    for name in set(App.listDocuments()) - before:
        settle(App.getDocument(name))
    return document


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
        # Merging loses the labels, and crashes FreeCAD 0.20.
        with factory_settings():
            Import.insert(
                str(path), document.Name, importHidden=True, merge=False, useLinkGroup=False
            )
        document.recompute()
    except BaseException:
        App.closeDocument(document.Name)
        raise
    return document


def _import_mesh(path: Path) -> Document:
    import Mesh  # a large library

    is_3mf = path.suffix.lower() == ".3mf"
    if is_3mf and int(App.Version()[0]) < 1:
        raise BalancerError.because(
            "mesh-format-unsupported",
            "This FreeCAD cannot read '{}'. Use 1.0 or later, or save the mesh as STL.",
            path,
        )
    mesh = Mesh.Mesh(str(path))
    if not mesh.CountFacets:
        raise OSError(tr("it holds no triangles"))
    if is_3mf:
        mesh.transform(matrix_of(np.diag([*[_unit_of_3mf(path)] * 3, 1.0])))
    document = App.newDocument("Model")
    obj = document.addObject("Mesh::Feature", "Mesh")
    document.Label, obj.Label, obj.Mesh = path.stem, path.stem, mesh
    document.recompute()
    return document


def _unit_of_3mf(path: Path) -> float:
    """The length of the file's unit in mm. FreeCAD ignores it."""
    sizes = {b"micron": 1e-3, b"centimeter": 10.0, b"inch": 25.4, b"foot": 304.8, b"meter": 1e3}
    with zipfile.ZipFile(path) as archive:
        models = [name for name in archive.namelist() if name.lower().endswith(".model")]
        with archive.open(models[0]) as file:
            unit = re.search(rb"""<model[^>]*\sunit=["'](\w+)""", file.read(65536))
    return sizes.get(unit[1], 1.0) if unit else 1.0


def _too_many_objects(path: Path) -> BalancerError:
    return BalancerError.because(
        "too-many-objects",
        "The model '{}' is past the limit of {} objects, or {} MiB of their properties. Save the "
        "mechanism in a file of its own.",
        path,
        MOST_OBJECTS,
        _LARGEST_TREE // 1024**2,
    )


def _check_size(path: Path, size: int) -> None:
    if size > LARGEST_MODEL:
        raise BalancerError.because(
            "model-too-large",
            "The model '{}' holds {:.1f} GiB, and the limit is {} GiB. Save the mechanism in a "
            "file of its own.",
            path,
            size / 1024**3,
            LARGEST_MODEL // 1024**3,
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
