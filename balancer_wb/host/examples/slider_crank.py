"""An in-line slider-crank, whose piston runs in a bore of the frame."""

from __future__ import annotations

from ..types import Document
from .modelling import add, base_plate, body, dog_bone, finished, new_model, pin

_DIMENSIONS = {
    "Crank": "30 mm",
    "Rod": "120 mm",
    "CrankAngle": "50 deg",
    "CrankWidth": "16 mm",
    "RodWidth": "12 mm",
    "Piston": "32 mm",
    "Thickness": "8 mm",
    "Pin": "8 mm",
    "Level": "18 mm",
}
_POSE = {
    "PinX": "Crank * cos(CrankAngle)",
    "PinY": "Crank * sin(CrankAngle)",
    "RodAngle": "-asin(PinY / Rod)",
    "WristX": "PinX + Rod * cos(RodAngle)",
    "Middle": "Level + 1.5 * Thickness",
    "Mouth": "Rod - Crank + 6 mm",
    "Barrel": "2 * Crank + 24 mm",
}


def slider_crank() -> Document:
    document = new_model("Slider-crank", _DIMENSIONS, _POSE)
    frame = body(document, "Frame", "cast iron")
    base_plate(frame, "($Mouth + $Barrel)", {"0": "$Pin"})
    block = {
        "Length": "$Barrel",
        "Width": "$Piston + 10 mm",
        "Height": "$Middle + $Piston / 2 + 5 mm",
    }
    add(frame, "AdditiveBox", "Block", x="$Mouth", y="-$Piston / 2 - 5 mm", **block)
    bore = {"Radius": "$Piston / 2 + 0.02 mm", "Height": "$Barrel"}
    add(frame, "SubtractiveCylinder", "Bore", True, x="$Mouth", z="$Middle", **bore)

    crank = body(document, "Crank", "steel", z="$Level", angle="$CrankAngle")
    dog_bone(crank, "$Crank", "$CrankWidth")
    rod = body(
        document,
        "Rod",
        "aluminium",
        x="$PinX",
        y="$PinY",
        z="$Level + $Thickness",
        angle="$RodAngle",
    )
    dog_bone(rod, "$Rod", "$RodWidth")

    piston = body(document, "Piston", "aluminium", x="$WristX", z="$Middle")
    add(piston, "AdditiveCylinder", "Skirt", True, x="-10 mm", Radius="$Piston / 2", Height="34 mm")
    gap = {"Length": "11 mm + 1.3 * $Pin", "Width": "$Piston", "Height": "$Thickness"}
    add(piston, "SubtractiveBox", "Gap", x="-10 mm", y="-$Piston / 2", z="-$Thickness / 2", **gap)
    # Flats for the pin's hole: FreeCAD's volumes are less exact where round faces meet.
    flat = {"Length": "2 * $Pin", "Width": "$Piston", "Height": "0.2 * $Piston"}
    for z in ("-0.55 * $Piston", "0.35 * $Piston"):
        add(piston, "SubtractiveBox", "Flat", x="-$Pin", y="-$Piston / 2", z=z, **flat)
    add(
        piston, "SubtractiveCylinder", "Hole", z="-$Piston / 2", Radius="$Pin / 2", Height="$Piston"
    )

    pin(document, "Crank shaft", "$Level + $Thickness + 10 mm", z="-10 mm")
    pin(document, "Crank pin", "2 * $Thickness", x="$PinX", y="$PinY", z="$Level")
    pin(document, "Wrist pin", "0.7 * $Piston", x="$WristX", z="$Middle - 0.35 * $Piston")
    return finished(document)
