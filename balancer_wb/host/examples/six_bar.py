"""A six-bar with the pin distances of Berkof's dissertation (1969, table 3). The shapes are ours.

Its driver's two throws are so short that they are eccentrics on one shaft.
"""

from __future__ import annotations

from ..types import Document
from .modelling import add, base_plate, body, dog_bone, finished, new_model, pin

_DIMENSIONS = {
    "Ground": "4.875 in",
    "ThrowE": "0.12 in",
    "ThrowB": "0.125 in",
    "ThrowsApart": "16 deg",
    "ArmA": "2.2 in",
    "ArmC": "2.3 in",
    "ArmsApart": "6 deg",
    "Rod": "4.75 in",
    "Coupler": "5.5 in",
    "Strap": "1.75 in",
    "Width": "12 mm",
    "Thickness": "8 mm",
    "Pin": "4 mm",
    "Shaft": "10 mm",
    "Sheave": "22 mm",
    "Level": "16 mm",
}
_POSE = {
    "Step": "Thickness + 1 mm",
    "BX": "Ground + ThrowB * cos(ThrowsApart)",
    "BY": "ThrowB * sin(ThrowsApart)",
    "EX": "Ground + ThrowE",
    "SpanB": "hypot(BX; BY)",
    "RockerAngle": "atan2(BY; BX) + acos((ArmA^2 + SpanB^2 - Rod^2) / (2 * ArmA * SpanB))",
    "AX": "ArmA * cos(RockerAngle)",
    "AY": "ArmA * sin(RockerAngle)",
    "CX": "ArmC * cos(RockerAngle + ArmsApart)",
    "CY": "ArmC * sin(RockerAngle + ArmsApart)",
    "SpanE": "hypot(EX - CX; CY)",
    "Heading": "atan2(-CY; EX - CX)",
    "CouplerAngle": "Heading + acos((Coupler^2 + SpanE^2 - Strap^2) / (2 * Coupler * SpanE))",
    "DX": "CX + Coupler * cos(CouplerAngle)",
    "DY": "CY + Coupler * sin(CouplerAngle)",
}


def six_bar() -> Document:
    document = new_model("Six-bar", _DIMENSIONS, _POSE)
    base_plate(
        body(document, "Frame", "cast iron"), "$Ground", {"0": "$Shaft", "$Ground": "$Shaft"}
    )
    rod, rocker, coupler, strap = (f"$Level + {count} * $Step" for count in range(4))
    plate = {"Height": "$Thickness"}

    shaft = body(document, "Eccentric shaft", "steel", x="$Ground")
    add(
        shaft,
        "AdditiveCylinder",
        "Shaft",
        z="-10 mm",
        Radius="$Shaft / 2",
        Height=f"{strap} + $Thickness + 10 mm",
    )
    for x, y, z in (("$BX - $Ground", "$BY", rod), ("$ThrowE", "0", strap)):
        add(shaft, "AdditiveCylinder", "Sheave", x=x, y=y, z=z, Radius="$Sheave / 2", **plate)

    lever = body(document, "Rocker", "steel", z=rocker, angle="$RockerAngle")
    dog_bone(lever, "$ArmA", "$Width", ("$Shaft", "$Pin"))
    at_c = {"x": "$ArmC * cos($ArmsApart)", "y": "$ArmC * sin($ArmsApart)"}
    add(lever, "AdditiveCylinder", "Lug", Radius="$Pin", **at_c, **plate)
    add(lever, "SubtractiveCylinder", "LugBore", Radius="$Pin / 2", **at_c, **plate)

    for name, x, y, z, angle, pins in (
        ("Rod", "$AX", "$AY", rod, "atan2($BY - $AY; $BX - $AX)", ("$Pin", "$Sheave")),
        ("Coupler", "$CX", "$CY", coupler, "$CouplerAngle", ("$Pin", "$Pin")),
        ("Strap", "$EX", "0", strap, "atan2($DY; $DX - $EX)", ("$Sheave", "$Pin")),
    ):
        link = body(document, name, "aluminium", x=x, y=y, z=z, angle=angle)
        dog_bone(link, f"${name}", "$Width", pins)

    pin(document, "Rocker shaft", f"{rocker} + $Thickness + 10 mm", "$Shaft", z="-10 mm")
    for name, z in (("A", rod), ("C", rocker), ("D", coupler)):
        pin(document, f"Pin {name}", "$Step + $Thickness", x=f"${name}X", y=f"${name}Y", z=z)
    return finished(document)
