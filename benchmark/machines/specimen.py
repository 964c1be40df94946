"""A finished machine, with the truth about it."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from balancer_wb import api
from balancer_wb.host.files.documents import closing_new_documents
from balancer_wb.host.types import Document

from .documents import Model, new_document, write_step

GROUND, ROTOR = "ground", "rotor"
Vector = tuple[float, ...]  # in the world, in mm


class Joint(NamedTuple):
    kind: str  # "pin", "slide" or "slot"
    links: tuple[str, str]  # a slot is in the second
    point: Vector
    direction: Vector  # of a pin's axis, or else of the sliding


class Axis(NamedTuple):
    point: Vector
    direction: Vector


@dataclass(frozen=True, kw_only=True, eq=False)
class Specimen:
    seed: int
    kind: str
    variant: str  # of the kind, such as "drag link"
    traits: list[str]
    links: dict[str, str]  # the link of each label
    indifferent: dict[str, frozenset[str]]  # for some labels, all the links that are right
    copies: dict[str, str]  # the original of each duplicate; one of them all must be counted
    joints: list[Joint]
    tolerance_mm: float  # of a pivot's position
    model: Model

    @property
    def is_rotor(self) -> bool:
        return self.kind == "rotor"

    @property
    def axis(self) -> Axis | None:
        """Of a rotor."""
        return Axis(self.joints[0].point, self.joints[0].direction) if self.is_rotor else None

    def document(self, folder: str | os.PathLike[str]) -> Document:
        """A new document, which the caller closes. The trait "step" sends it through a file."""
        if "step" not in self.traits:
            return new_document(self.model)
        self.save(path := Path(folder) / f"machine-{self.seed}.step")
        return api.open_model(path)

    def save(self, path: Path) -> None:
        if path.suffix.lower() not in (".fcstd", ".step", ".stp"):
            raise ValueError(f"'{path}' is neither an FCStd nor a STEP file.")
        is_native = path.suffix.lower() == ".fcstd"
        if self.model.sketch and not is_native:
            raise ValueError("The crank of this machine is no solid, so save it as FCStd.")
        with closing_new_documents():
            document = new_document(self.model)
            if is_native:
                document.saveAs(str(path.absolute()))
            else:
                write_step(document, path)
