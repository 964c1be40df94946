"""The commands and their flags."""

from __future__ import annotations

import argparse
import re

from .. import __version__


def parser() -> argparse.ArgumentParser:
    main = argparse.ArgumentParser(
        prog="balancer",
        description="Balance a planar linkage from its FreeCAD solids.",
        epilog="Exit status: 0 done, 2 input refused, 1 a fault of Balancer's.",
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
    add("--rpm", type=number, metavar="N", help="the driver's speed (default: 600)")
    add("--density", type=number, metavar="KG_M3", help="for parts without a material")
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
    add("--json", action="store_true", help="print JSON, and nothing else, on standard output")


def _weight_flags(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--out", required=True, metavar="DIR", help="the folder for the results")
    add("--goal", choices=["force"], help="what to balance (default: force)")
    add("--thickness", type=number, metavar="MM", help="of the weights (default: one that fits)")
    add("--weight-material", metavar="NAME", help="of the weights (default: steel)")
    add("--weight-density", type=number, metavar="KG_M3", help="in place of a material")
    add(
        "--moment-point",
        type=number,
        nargs=3,
        metavar=("X", "Y", "Z"),
        help="the shaking moment's reference, in mm (default: the mean of the ground pivots)",
    )


def number(text: str) -> float:
    """With a decimal point or comma."""
    if re.fullmatch(r"\s*[1-9]\d{0,2},\d{3}\s*", text):
        raise argparse.ArgumentTypeError(
            f"'{text}' is ambiguous. Write {text.replace(',', '')} or {text.replace(',', '.')}"
        )
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise argparse.ArgumentTypeError(f"'{text}' is no number. Give it without a unit") from None
