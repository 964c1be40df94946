"""The ways in which real files are untidy.

Each trait is drawn by itself, and counts only where the machine has a place for it. So a trait of
engines alone is rarer among all machines than its chance here.
"""

CHANCES = {
    "blank-labels": 0.35,
    "foreign-labels": 0.25,  # unless they are blank
    "shuffled": 0.25,
    "no-frame": 0.15,  # with a slider, only if that is unguided too
    "loose-frame": 0.2,
    "bushes": 0.15,
    "containers": 0.25,
    "standing-pins": 0.1,
    "fused-pins": 0.22,
    "missing-pins": 0.14,
    "rod-caps": 0.3,
    "built-up-crank": 0.3,
    "twin-plates": 0.12,
    "eyes-and-shank": 0.08,
    "flywheel": 0.2,
    "fasteners": 0.12,
    "markers": 0.05,
    "decoration": 0.12,
    "duplicates": 0.05,
    "missed-hole": 0.16,
    # These two make a question unavoidable. Each hits about 3.5% of all machines.
    "unguided": 0.075,
    "sketch-crank": 0.075,
}
