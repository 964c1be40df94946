"""Bodies that turn on axles of the frame, geared to a link that is pivoted on it too."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .arrays import Reals, Vectors
from .kinematics.motion import Motion
from .mass import MassProperties


@dataclass(frozen=True)
class Geared:
    """It turns `ratio` times as fast as `link`; against it, where that is negative.

    `body` is measured from its `axis`, along the plane's x and y, in the assembled pose. With
    `meshes`, it is driven by two gear wheels; else by a pure torque.
    """

    link: str
    ratio: float
    axis: complex
    body: MassProperties
    meshes: bool = False

    def turn(self, motion: Motion) -> Vectors:
        """From the assembled pose."""
        column = motion.machine.index(self.link)
        turned = motion.angle[:, column] - motion.machine.links[column].angle
        return np.asarray(np.exp(1j * self.ratio * turned))

    def speeding(self, motion: Motion) -> Reals:
        return self.ratio * motion.angular_acceleration[:, motion.machine.index(self.link)]

    def force(self, motion: Motion) -> Vectors:
        """Its shaking force."""
        speed = self.ratio * motion.angular_velocity[:, motion.machine.index(self.link)]
        whirl = speed**2 - 1j * self.speeding(motion)
        return np.asarray(self.body.first_moment * self.turn(motion) * whirl)
