"""Random machines whose links and joints are known, and a judge of how Balancer reads them."""

import balancer_wb.host  # noqa: F401 (makes FreeCAD importable)

from .generation import KINDS, generate, kind_of
from .judging import OUTCOMES, Verdict, judge
from .specimen import GROUND, Joint, Specimen

__all__ = [
    "GROUND",
    "KINDS",
    "OUTCOMES",
    "Joint",
    "Specimen",
    "Verdict",
    "generate",
    "judge",
    "kind_of",
]
