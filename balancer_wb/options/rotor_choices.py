"""The choices among a rotor's options, each with its title in the panel."""

from __future__ import annotations

from enum import Enum


class RotorWeightShape(Enum):
    AUTOMATIC = "automatic"
    DISC = "disc"  # tangent, on a shaft
    ARM = "arm"
    SLUG = "slug"  # a plain cylinder on a face


class HoleDirection(Enum):
    AUTOMATIC = "automatic"
    AXIAL = "axial"
    RADIAL = "radial"


class Forces(Enum):
    UNKNOWN = "unknown"
    ON_BEARINGS = "on-bearings"
    ON_ROTOR = "on-rotor"


class TrialWeights(Enum):
    UNKNOWN = "unknown"
    REMOVED = "removed"
    LEFT_ON = "left-on"


class Phases(Enum):
    """How the phase of a reading is counted, against the angle of a weight."""

    SAME = "same"
    OPPOSITE = "opposite"


class Sense(Enum):
    """Of a table's angles, on the model."""

    COUNTER_CLOCKWISE = "ccw"
    CLOCKWISE = "cw"


WEIGHT_SHAPES = {
    RotorWeightShape.AUTOMATIC: "Add weights",
    RotorWeightShape.DISC: "Add tangent discs",
    RotorWeightShape.ARM: "Add discs on arms",
    RotorWeightShape.SLUG: "Add slugs on faces",
}
HOLES = {
    HoleDirection.AUTOMATIC: "Drill holes",
    HoleDirection.AXIAL: "Drill axial holes",
    HoleDirection.RADIAL: "Drill radial holes",
}
FORCES = {
    Forces.UNKNOWN: "Forces of…",
    Forces.ON_BEARINGS: "Rotor on bearings",
    Forces.ON_ROTOR: "Bearings on rotor",
}
TRIALS = {
    TrialWeights.UNKNOWN: "Trial weights…",
    TrialWeights.REMOVED: "Were removed",
    TrialWeights.LEFT_ON: "Were left on",
}
PHASES = {
    Phases.SAME: "Same sense as the weight angles",
    Phases.OPPOSITE: "Opposite to the weight angles",
}
SENSES = {Sense.COUNTER_CLOCKWISE: "Counter-clockwise", Sense.CLOCKWISE: "Clockwise"}
