"""A model is given as a document, or as the path of a file."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..host.files import documents
from ..host.geometry.kernel import refusing_bad_geometry
from ..host.types import Document

Folder = str | os.PathLike[str]


@contextmanager
def opened(model: Document | Folder) -> Iterator[Document]:
    with documents.closing_new_documents(), refusing_bad_geometry():
        yield documents.open_model(model) if isinstance(model, str | os.PathLike) else model


def inputs(model: Document | Folder, document: Document) -> list[Path]:
    """The files that no result may replace."""
    linked = [Path(each.FileName) for each in document.getDependentDocuments()]
    return [Path(model), *linked] if isinstance(model, str | os.PathLike) else linked
