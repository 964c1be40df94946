"""The commands and their flags."""

from __future__ import annotations

import argparse

from .. import __version__


def parser() -> argparse.ArgumentParser:
    main = argparse.ArgumentParser(
        prog="balancer",
        description="Balance a planar linkage from its FreeCAD solids.",
        epilog="Numbers may have a unit and a decimal comma, such as 0,25in. "
        "Exit status: 0 done, 2 input refused, 1 a fault of Balancer's.",
    )
    main.add_argument("--version", action="version", version=f"Balancer {__version__}")
    commands = main.add_subparsers(dest="command", required=True)
    demo, inspect, balance = (
        # Without abbreviations, a later flag cannot break a script.
        commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        for name, text in (
            ("demo", "Build a crank-rocker and balance it."),
            ("inspect", "Show the links and joints that are found in a model."),
            ("balance", "Insert counterweights, and write the balanced model and a report."),
        )
    )
    for command in (inspect, balance):
        command.add_argument("model", metavar="MODEL", help="an FCStd or STEP file; never changed")
    for command in (demo, balance):
        _weight_flags(command)
    for command in (demo, inspect, balance):
        _model_flags(command)
    return main


def _model_flags(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--rpm", metavar="N", help="the driver's speed (default: 600)")
    add("--density", metavar="KG_M3", help="for parts without a material")
    add("--ground", action="append", metavar="LABEL", help="a part that stands still; repeats")
    add("--driver", metavar="LABEL", help="a part of the link that is turned")
    add("--ignore", action="append", metavar="LABEL", help="a part to leave out; repeats")
    add(
        "--attach",
        action="append",
        nargs=2,
        metavar=("LABEL", "TO"),
        help="a part, and a part of the link that it is fixed to; repeats",
    )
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


def _weight_flags(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--out", required=True, metavar="DIR", help="the folder for the results")
    add("--goal", choices=["force"], help="what to balance (default: force)")
    add("--thickness", metavar="MM", help="of the weights (default: one that fits)")
    add(
        "--side",
        choices=["automatic", "top", "bottom", "level"],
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
    add("--weight-material", metavar="NAME", help="of the weights (default: steel)")
    add("--weight-density", metavar="KG_M3", help="in place of a material")
    add(
        "--moment-point",
        nargs=3,
        metavar=("X", "Y", "Z"),
        help="the shaking moment's reference, in mm (default: the mean of the ground pivots)",
    )
