"""The flags of the command `rotor`."""

from __future__ import annotations

import argparse


def add_rotor_flags(command: argparse.ArgumentParser) -> None:
    add, switch = command.add_argument, argparse.BooleanOptionalAction
    add(
        "model",
        metavar="MODEL|TABLE",
        help="an FCStd, STEP or mesh file, or a table as CSV, xlsx or ods; never changed",
    )
    add("--out", required=True, metavar="DIR", help="the folder for the results")
    add("--also", action="append", choices=["parts", "dxf"], help="a further export; repeats")
    add("--axis", metavar="x|y|z|LABEL", help="a datum line, a part, or such as Shaft.Face3")
    add("--part", action="append", dest="parts", metavar="LABEL", help="one that turns; repeats")
    add("--bearings", metavar="A,B", help="their positions along the axis")
    add("--grade", metavar="G", help="of ISO 21940-11, in mm/s, such as 6.3")
    add("--service-rpm", metavar="N", help="for the grade (default: the speed)")

    add = command.add_argument_group(
        "corrections", "A bare length is in mm, or in a table's own unit."
    ).add_argument
    add("--planes", metavar="A,B", help="one or two positions along the axis")
    add("--static", action=switch, help="propose one plane in place of two")
    add("--radius", metavar="R", help="of the corrections; or one for each plane")
    add("--weight-mass", metavar="KG", help="in place of the radius")
    add("--positions", metavar="ANGLES", help="fixed ones: such as 6, 6@15 or 0,90,200; or holes")
    add("--shape", choices=["automatic", "disc", "arm", "slug"], help="of the weights")
    add("--thickness", metavar="MM", help="of the weights")
    add("--weight-material", metavar="NAME", help="of the weights (default: steel)")
    add("--weight-density", metavar="KG_M3", help="in place of a material")
    add("--remove", action=switch, help="drill holes in place of adding weights")
    add("--holes", choices=["automatic", "axial", "radial"], help="(default: as the plane lies)")
    add("--hole-depth", metavar="MM", help="the diameter is solved for")
    add("--hole-diameter", metavar="MM", help="the depth is solved for")
    add("--drill-point", metavar="DEG", help="such as 118 (default: a flat bottom)")

    add = command.add_argument_group("tables and measurements").add_argument
    add(
        "--table", metavar="FILE|LABEL", help="a file or spreadsheet, whose corrections go on MODEL"
    )
    add("--on-model", action=switch, help="put them on its solids (default: yes)")
    add("--table-units", metavar="kg,mm", help="for the columns that name none")
    add("--forces", choices=["on-bearings", "on-rotor"], help="whose forces the table lists")
    add("--trial-weights", choices=["removed", "left-on"], help="after each one's run")
    add("--phases", choices=["same", "opposite"], help="their sense, against that of the weights")
    add("--sense", choices=["ccw", "cw"], help="of the table's angles, on a model or clock")
    add("--zero", metavar="DEG", help="where the table's 0° lies on the model")
    add("--rotor-mass", metavar="KG", help="for the grade")
    add("--rotor-centre", metavar="MM", help="the position of that mass")
