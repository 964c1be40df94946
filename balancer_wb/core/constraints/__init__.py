"""What holds links to each other: one class each, in a file of its own."""

from .constraint import Constraint, Equations, JointConstraint
from .coupling import Coupling
from .gear_mesh import GearMesh
from .joint import Joint, JointKind
from .pin import Pin
from .slide import Slide
from .slot import Slot

__all__ = ["JOINTS", "Constraint", "Coupling", "Equations", "GearMesh", "Joint", "JointKind"]

JOINTS: dict[JointKind, type[JointConstraint]] = {
    JointKind.PIN: Pin,
    JointKind.SLIDE: Slide,
    JointKind.SLOT: Slot,
}
