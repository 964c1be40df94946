"""A revolute joint: two links share a point, and turn freely about it."""

from .constraint import Equations, JointConstraint


class Pin(JointConstraint):
    def impose(self, equations: Equations) -> None:
        """A pin adds nothing to the shared point."""
