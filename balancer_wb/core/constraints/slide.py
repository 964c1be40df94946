"""A prismatic joint: the second link travels along a line of the first, and turns with it."""

from .constraint import Equations, JointConstraint


class Slide(JointConstraint):
    def impose(self, equations: Equations) -> None:
        equations.travels.append(self.joint)
        equations.locked.append(self.joint.links)
