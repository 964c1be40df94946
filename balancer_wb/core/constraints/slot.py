"""A pin in a slot: a point of the second link travels along a line of the first."""

from .constraint import Equations, JointConstraint


class Slot(JointConstraint):
    def impose(self, equations: Equations) -> None:
        equations.travels.append(self.joint)
