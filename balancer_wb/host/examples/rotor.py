"""A shaft in two bearings, with a pulley that has a boss, and an eccentric cam."""

from __future__ import annotations

from ..types import Document
from .modelling import add, body, finished, new_model

_DIMENSIONS = {
    "Shaft": "16 mm",
    "Span": "220 mm",
    "Pulley": "110 mm",
    "PulleyAt": "55 mm",
    "Boss": "16 mm",
    "Cam": "70 mm",
    "CamAt": "140 mm",
    "Eccentricity": "1.5 mm",
    "Width": "22 mm",
}


def rotor() -> Document:
    document = new_model("Rotor", _DIMENSIONS, {"Height": "Pulley / 2 + 15 mm"})
    frame = body(document, "Frame", "cast iron")
    foot = {"y": "-25 mm", "Width": "50 mm", "z": "-$Height - 10 mm"}
    add(frame, "AdditiveBox", "Plate", x="-10 mm", Length="$Span + 20 mm", Height="10 mm", **foot)
    for x in ("-10 mm", "$Span - 10 mm"):
        add(frame, "AdditiveBox", "Pedestal", x=x, Length="20 mm", Height="$Height + 30 mm", **foot)
        add(
            frame,
            "SubtractiveCylinder",
            "Bearing",
            True,
            x=x,
            Radius="$Shaft / 2 + 0.02 mm",
            Height="20 mm",
        )

    shaft = body(document, "Main shaft", "steel")
    add(
        shaft,
        "AdditiveCylinder",
        "Bar",
        True,
        x="-20 mm",
        Radius="$Shaft / 2",
        Height="$Span + 40 mm",
    )

    pulley = body(document, "Pulley", "steel", x="$PulleyAt")
    add(pulley, "AdditiveCylinder", "Disc", True, Radius="$Pulley / 2", Height="$Width")
    boss = {"Radius": "$Boss / 2", "Height": "20 mm"}
    add(
        pulley,
        "AdditiveCylinder",
        "Boss",
        True,
        x="$Width",
        y="-0.12 * $Pulley",
        z="0.3 * $Pulley",
        **boss,
    )
    cam = body(document, "Cam", "steel", x="$CamAt")
    add(
        cam, "AdditiveCylinder", "Disc", True, y="$Eccentricity", Radius="$Cam / 2", Height="$Width"
    )
    for each in (pulley, cam):
        add(each, "SubtractiveCylinder", "Bore", True, Radius="$Shaft / 2", Height="$Width")
    return finished(document)
