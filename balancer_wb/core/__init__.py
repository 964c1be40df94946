"""Mechanics of planar linkages, in SI units, without FreeCAD.

Points and vectors of the plane are complex numbers. Angles are radians, counter-clockwise.
"""

from .balance import balancing_links, force_balance
from .errors import BalancerError, MaterialError, MobilityError
from .linkage import Joint, JointKind, Link, Linkage, four_bar
from .loads import LoadMatrix, Loads, WorkingLoad, peak, rms
from .mass import MassProperties
from .motion import Motion, sweep

__all__ = [
    "BalancerError",
    "Joint",
    "JointKind",
    "Link",
    "Linkage",
    "LoadMatrix",
    "Loads",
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
