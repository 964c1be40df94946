"""A revolute joint: two links share a point, and turn freely about it."""

from .constraint import Equations, JointConstraint


class Pin(JointConstraint):
    def impose(self, equations: Equations) -> None:
        """The shared point is all that it asks for."""
