"""Worked examples with their right values. Vectors are (size, degrees).

Norton: Design of Machinery, chapter 12. Rattan: Theory of Machines, chapter 14.
Berkof: dissertation, 1969. Every value was recomputed independently of this project.
"""

import cmath
import math

from balancer_wb.core import Joint, JointKind, Link, Machine, MassProperties, four_bar

# Crank, coupler, rocker, ground; mass, centre and angle of the first three; the two weights.
FOUR_BARS = {
    "Norton 12-8a": (
        (4, 12, 8, 15),
        [(0.002, 2, 0), (0.02, 5, 0), (0.1, 4, 30)],
        [(0.05066667, 180.0), (0.4589471, 205.8349)],
    ),
    "Norton 12-10": (
        (1, 2.06, 2.33, 2.22),
        [(10.38, 0.5, 0), (112.332, 1.647, -18.6), (24.185, 1.165, 0)],
        [(43.24906, 221.4795), (236.1347, 163.5811)],
    ),
    "Norton 12-11": (  # no link turns fully
        (0.72, 0.68, 0.85, 1.82),
        [(7.474, 0.36, 0), (18.463, 0.492, 32.117), (8.823, 0.425, 0)],
        [(9.35834, 146.879), (14.66679, 204.305)],
    ),
    "Rattan 14.6": (  # the printed 0.00799 for the rocker is an arithmetic slip
        (0.055, 0.165, 0.08, 0.15),
        [(0.045, 0.028, 0), (0.13, 0.085, 15), (0.05, 0.042, 0)],
        [(0.004944937, 168.8846), (0.007405991, 190.7913)],
    ),
    "Berkof tables 1-2": (
        (2, 6, 3, 5.5),
        [(0.102, 1, 0), (0.274, 3.19, 16), (0.12, 1.5, 0)],
        [(0.3785498, 167.7519), (0.6120713, 191.3505)],
    ),
}


def vector(size, degrees):
    return cmath.rect(size, math.radians(degrees))


def point_mass(mass, radius, degrees):
    return MassProperties(mass, vector(radius, degrees))


def bar(length, width=0.02, thickness=0.01, density=7850):
    mass = density * length * width * thickness
    return MassProperties(mass, length / 2, mass * (length**2 + width**2) / 12)


def bar_linkage(*lengths, **pose):
    return four_bar(lengths, [bar(length) for length in lengths[:3]], **pose)


def berkof_six_bar():
    """Berkof's tables 3 and 4, in lb and in."""
    pin = {
        "O1": 0j,
        "O3": 4.875 + 0j,
        "A": 0.7093654 + 2.082499j,
        "B": 4.995158 + 0.03445467j,
        "C": 0.5099717 + 2.24275j,
        "D": 5.954491 + 1.463515j,
        "E": 4.995 + 0j,
    }
    links = [
        Link.between("1", pin["O1"], pin["A"], point_mass(0.134, 1.125, 3)),
        Link.between("2", pin["A"], pin["B"], point_mass(0.182, 2.48, 0)),
        Link.between("3", pin["O3"], pin["E"], point_mass(0.167, 0.122, 5)),
        Link.between("4", pin["C"], pin["D"], point_mass(0.382, 3.29, 19)),
        Link.between("5", pin["E"], pin["D"], point_mass(0.087, 0.776, 0)),
    ]
    joined = {
        "O1": ("ground", "1"),
        "O3": ("ground", "3"),
        "A": ("1", "2"),
        "B": ("2", "3"),
        "C": ("1", "4"),
        "D": ("4", "5"),
        "E": ("3", "5"),
    }
    return Machine(links, [Joint(pair, pin[name]) for name, pair in joined.items()], driver="3")


def slider_crank(crank=0.05, rod=0.2, piston=1.5):
    """In line, at outer dead centre."""
    wrist = crank + rod
    return Machine(
        [
            Link.between("crank", 0, crank, bar(crank)),
            Link.between("rod", crank, wrist, bar(rod)),
            Link("piston", MassProperties(piston), wrist),
        ],
        [
            Joint(("ground", "crank"), 0),
            Joint(("crank", "rod"), crank),
            Joint(("rod", "piston"), wrist),
            Joint(("ground", "piston"), wrist, JointKind.SLIDE),
        ],
        driver="crank",
    )


def quick_return(kind):
    """A crank pin that drives a slotted lever, directly or through a sliding block."""
    pin, foot = 0.04 + 0.01j, -0.12j
    links = [Link.between("crank", 0, pin, bar(0.04)), Link.between("lever", foot, pin, bar(0.25))]
    joints = [Joint(("ground", "crank"), 0), Joint(("ground", "lever"), foot)]
    runner = "crank"
    if kind is JointKind.SLIDE:
        runner = "block"
        links.append(Link("block", MassProperties(0.2, 0.003 + 0.004j, 1e-5), pin))
        joints.append(Joint(("crank", "block"), pin))
    joints.append(Joint(("lever", runner), pin, kind, direction=pin - foot))
    return Machine(links, joints, driver="crank")


# Lengths of bars of 20 x 10 mm and 7800 kg/m³; the radii of point weights; each end's extension,
# the weights' mass-radii, and the geared inertias of crank and rocker at the ratio 1. Norton's
# printed weights subtract the link's own mass-radius where it must be added.
COMPLETE = {
    "Norton 12-20": (
        (0.078, 0.109, 0.121, 0.054),
        (0.075, 0.0708),
        0.0393656,
        (0.01616709, 0.02913805),
        (0.002354237, 0.005134364),
    ),
    "Norton 12-22": (
        (0.05, 0.185, 0.09, 0.172),
        (0.075, 0.115),
        0.06740231,
        (0.01442238, 0.02876828),
        (0.001772898, 0.005712638),
    ),
}

# Limits on RMS force, RMS torque and added mass, and the least RMS moment, all as ratios. Solved
# as cone programs by Clarabel, for discs of 7800 kg/m³ and at most 20 mm on the bars of 12-22.
OPTIMA = [
    ((0.7, 1.2, 0.5), 0.4587),
    ((0.5, 1.3, 1), 0.45579),
    ((0.3, 1.5, 1.5), 0.55398),
    ((0.1, 2, 3), 0.90495),
    ((0.3, 1, 1), None),
]
