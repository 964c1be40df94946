"""The commands and their flags."""

from __future__ import annotations

import argparse
import re
from collections.abc import Sequence
from typing import Any

from .. import __version__
from .rotor_flags import add_rotor_flags

LIMITED = ("force", "moment", "torque", "bearing", "mass")
_GUARD = "\0"  # cannot be in an argument


def parse(argv: Sequence[str]) -> dict[str, Any]:
    """A value such as -y or -5,0,0 is no flag, though argparse would take it for one."""

    def restored(value: Any) -> Any:
        if isinstance(value, list):
            return list(map(restored, value))
        return value.removeprefix(_GUARD) if isinstance(value, str) else value

    guarded = [_GUARD * bool(re.fullmatch(r"-([xyzXYZ]|[\d.].*)", word)) + word for word in argv]
    return {name: restored(value) for name, value in vars(parser().parse_args(guarded)).items()}


def printable(message: str) -> str:
    """A label must not steer the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "?", message)


def parser() -> argparse.ArgumentParser:
    main = argparse.ArgumentParser(
        prog="balancer",
        description="Balance a planar linkage or a rotor from its FreeCAD solids.",
        epilog="Numbers may have a unit and a decimal comma, such as 0,25in. "
        "Exit status: 0 done, 2 input refused, 1 a fault of Balancer's.",
    )
    main.add_argument("--version", action="version", version=f"Balancer {__version__}")
    commands = main.add_subparsers(dest="command", required=True)
    demo, inspect, balance, rotor, install = (
        # Without abbreviations, a later flag cannot break a script.
        commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        for name, text in (
            ("demo", "Build an example and balance it."),
            ("inspect", "Show the links and joints that are found in a model."),
            ("balance", "Insert counterweights, and write the balanced model and a report."),
            ("rotor", "Balance a rotor from its solids, a table of masses, or measurements."),
            ("install", "Put the workbench in FreeCAD's Mod folder."),
        )
    )
    for command in (inspect, balance):
        command.add_argument(
            "model", metavar="MODEL", help="an FCStd, STEP or mesh file; never changed"
        )
    for command in (demo, balance):
        _weight_flags(command)
        _goal_flags(command)
    for command in (demo, inspect, balance, rotor):
        _model_flags(command)
    for command in (demo, inspect, balance):
        command.add_argument("--driver", metavar="LABEL", help="a part of the link that is turned")
        _listing(
            command,
            "--attach",
            "LABEL TO",
            "a part, and a part of the link that it is fixed to; repeats",
        )
        _joint_flags(command)
        _load_flags(command)
    demo.add_argument(
        "--example",
        choices=["crank-rocker", "slider-crank", "six-bar", "rotor"],
        default="crank-rocker",
    )
    add_rotor_flags(rotor)
    install.add_argument("--to", metavar="DIR", help="the Mod folder (default: FreeCAD's own)")
    return main


def _model_flags(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--rpm", metavar="N", help="the speed (default: 600)")
    add("--density", metavar="KG_M3", help="for parts without a material")
    add("--ground", action="append", metavar="LABEL", help="a part that stands still; repeats")
    add("--ignore", action="append", metavar="LABEL", help="a part to leave out; repeats")
    add(
        "--material",
        action="append",
        nargs=2,
        dest="materials",
        metavar=("LABEL", "WHAT"),
        help="a part, and its material, density or weighed mass (lead, 2700, 120g); repeats",
    )
    add(
        "--units",
        choices=["mm", "cm", "m", "in", "ft"],
        help="of tables and report (default: FreeCAD's)",
    )
    add("--json", action="store_true", help="print JSON, and nothing else, on standard output")


def _listing(
    group: argparse._ActionsContainer, flag: str, names: str, text: str, dest: str | None = None
) -> None:
    """A flag that takes several values, and repeats."""
    words = tuple(names.split())
    group.add_argument(flag, action="append", nargs=len(words), metavar=words, dest=dest, help=text)


def _joint_flags(command: argparse.ArgumentParser) -> None:
    group = command.add_argument_group(
        "facts that the solids leave open",
        "Each repeats. A POINT is x,y,z in mm. An AXIS is x, y or z, a POINT of it, an element "
        "such as Face3, or a datum line's label; a LINE is the same, with a direction for the "
        "point.",
    )
    _listing(group, "--pivot", "LABEL AXIS", "a part that turns on the ground")
    _listing(group, "--slide", "LABEL LINE", "a part that slides on the ground")
    _listing(group, "--link", "NAME POINT POINT", "a link that has no solid", "add_links")
    _listing(
        group, "--joint", "KIND LABEL LABEL AXIS", "a pin, slide or slot of two parts", "add_joints"
    )
    _listing(group, "--remove-joint", "LABEL POINT", "a hole that is no joint", "remove_joints")
    group.add_argument("--separate", action="append", metavar="LABEL", help="a link of its own")


def _load_flags(command: argparse.ArgumentParser) -> None:
    group = command.add_argument_group("further loads", "A POINT is x,y,z in mm, or centre.")
    group.add_argument("--gravity", metavar="DOWN", help="its direction, such as -y; or none")
    group.add_argument("--acceleration", metavar="RAD_S2", help="of the driver")
    _listing(group, "--point-mass", "LABEL KG POINT", "a mass without a solid", "point_masses")
    _listing(group, "--force", "LABEL X,Y,Z POINT", "a steady force in N", "forces")
    _listing(group, "--torque", "LABEL NM", "a steady torque, counter-clockwise", "torques")


def _goal_flags(command: argparse.ArgumentParser) -> None:
    group = command.add_argument_group("goals")
    add, switch = group.add_argument, argparse.BooleanOptionalAction
    add(
        "--goal",
        choices=["force", "moment", "complete", "partial", "optimise", "optimize", "none"],
        help="(default: force)",
    )
    add("--gear-ratio", metavar="N", help="of the inertia discs of complete balance (default: 1)")
    add("--cancel-order", metavar="N", help="add a pair of weights that cancels this order")
    add("--fluctuation", metavar="SHARE", help="size a flywheel for it, such as 0.05")
    add("--flywheel", action=switch, help="insert that flywheel")
    add("--motor-apart", action=switch, help="the frame does not carry the motor")
    add("--advice", action=switch, help="find the ground length that shakes least")
    add("--max-thickness", metavar="MM", help="of a weight (default: 4 times its link's)")
    add("--max-radius", metavar="MM", help="from a weight's pivot to its furthest point")
    add("--stock", metavar="MM,MM", help="the thicknesses of plate that there are")
    _listing(
        group,
        "--tolerance",
        "WHAT SIZE",
        "of density (2%%), dimensions (mm) or angle",
        "tolerances",
    )
    group = command.add_argument_group(
        "the optimiser",
        f"A FIGURE is one of {', '.join(LIMITED)}: its RMS, or with _peak its peak. A limit R is a "
        "ratio to the bare linkage, or a value with its unit.",
    )
    group.add_argument(
        "--minimise", action="append", metavar="FIGURE[=SHARE]", help="(default: moment); repeats"
    )
    for name in LIMITED:
        group.add_argument(f"--max-{name}", metavar="R", help="added" if name == "mass" else "RMS")
    _listing(group, "--limit", "FIGURE R", "of any figure; repeats", "limits")


def _weight_flags(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--out", required=True, metavar="DIR", help="the folder for the results")
    add("--thickness", metavar="MM", help="of the weights (default: one that fits)")
    add(
        "--side",
        choices=["automatic", "top", "bottom", "level", "both", "shaft"],
        help="of its link, for each weight",
    )
    add(
        "--weight-on",
        action="append",
        dest="weights_on",
        metavar="LABEL",
        help="a link that gets a weight; repeats",
    )
    add(
        "--also",
        action="append",
        choices=["curves", "parts", "dxf"],
        help="a further export; repeats",
    )
    add("--clearance", metavar="MM", help="of the weights from other links (default: 0.5)")
    add(
        "--balance-factor",
        metavar="F",
        help="of a slider-crank: such as 50%%, automatic or complete",
    )
    add("--shape", choices=["disc", "arm", "sector", "segment"], help="(default: a tangent disc)")
    add("--arm-radius", metavar="MM", help="from the pivot to the centre of a disc on an arm")
    add("--weight-mass", metavar="KG", help="of a disc on an arm, in place of its radius")
    add("--opening", metavar="DEG", help="of a sector or a segment (default: 120)")
    add("--bolt-holes", metavar="N", help="around the bore (default: none)")
    add("--bolt-diameter", metavar="MM", help="of those holes")
    add("--bolt-circle", metavar="MM", help="the diameter on which they lie")
    add("--weight-material", metavar="NAME", help="of the weights (default: steel)")
    add("--weight-density", metavar="KG_M3", help="in place of a material")
    add(
        "--moment-point",
        nargs=3,
        metavar=("X", "Y", "Z"),
        help="the shaking moment's reference, in mm (default: the mean of the ground pivots)",
    )
