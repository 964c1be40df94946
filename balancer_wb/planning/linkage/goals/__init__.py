"""What a linkage's weights are to achieve: one class each, in the file of its name."""

from functools import cache
from importlib import import_module

from .goal import Goal


@cache
def goal_named(name: str) -> Goal:
    """`options.goals` registers the names, as the command line lists them without FreeCAD."""
    goal: Goal = import_module(f".{name}", __name__).GOAL
    return goal
