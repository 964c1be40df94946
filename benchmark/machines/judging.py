"""Let Balancer read a specimen, and say how that went."""

import os
from typing import Any, NamedTuple

from balancer_wb import api
from balancer_wb.common.errors import OpenQuestionError
from balancer_wb.host.files.documents import closing_new_documents
from balancer_wb.host.types import Document
from balancer_wb.studies.rotor import RotorCycle

from .comparing import linkage_fault, rotor_fault
from .specimen import Specimen

OUTCOMES = ("right", "first", "asked", "wrong", "crash")


class Verdict(NamedTuple):
    """The outcome is one of these:

    right: Balancer read the machine unaided.
    first: It asked, and its first proposal is right.
    asked: It asked or refused, and its first proposal is wrong or absent.
    wrong: It ran, and its reading is wrong.
    crash: It raised an exception that is no BalancerError.
    """

    outcome: str
    detail: str


def judge(specimen: Specimen, folder: str | os.PathLike[str]) -> Verdict:
    """The document is closed afterwards. `folder` takes the STEP file, if there is one."""
    with closing_new_documents():
        try:
            return _verdict(specimen, specimen.document(folder))
        except api.BalancerError as error:
            return Verdict("asked", _line(error))
        except Exception as error:
            return Verdict("crash", _line(f"{type(error).__name__}: {error}"))


def _verdict(specimen: Specimen, document: Document) -> Verdict:
    try:
        fault = _fault(specimen, document)
    except OpenQuestionError as error:
        question = _line(error)
    else:
        return Verdict("wrong", fault) if fault else Verdict("right", "")
    try:
        fault = _fault(specimen, document, reading=1)
    except api.BalancerError:
        return Verdict("asked", question)
    return (
        Verdict("asked", f"in the first proposal, {fault}") if fault else Verdict("first", question)
    )


def _fault(specimen: Specimen, document: Document, **options: Any) -> str | None:
    options["density"] = 7850
    if not specimen.is_rotor:
        return linkage_fault(specimen, api.inspect(document, **options))
    # api.rotor would also insert weights, which is slow and may be refused for other reasons.
    _, rotor = RotorCycle(document, options, may_be_new=True).read()
    assert rotor
    turning = [part.label for part in rotor.densities]
    return rotor_fault(specimen, turning, list(rotor.axis.origin), list(rotor.axis.plane.normal))


def _line(text: object) -> str:
    return " ".join(str(text).split())[:300]
