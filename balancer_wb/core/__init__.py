"""Mechanics of planar linkages, in SI units, without FreeCAD.

Points and vectors of the plane are complex numbers. Angles are radians, counter-clockwise.
"""

from ..common.errors import BalancerError, MaterialError, MobilityError
from .balancing.force import balancing_links, force_balance
from .dynamics.loads import LoadMatrix, Loads, WorkingLoad, peak, rms
from .kinematics.motion import Motion, sweep
from .machine import Joint, JointKind, Link, Machine, four_bar
from .mass import MassProperties

__all__ = [
    "BalancerError",
    "Joint",
    "JointKind",
    "Link",
    "Linkage",
    "LoadMatrix",
    "Loads",
    "Machine",
    "MassProperties",
    "MaterialError",
    "MobilityError",
    "Motion",
    "WorkingLoad",
    "balancing_links",
    "force_balance",
    "four_bar",
    "peak",
    "rms",
    "sweep",
]

Linkage = Machine  # its released name
