"""From a document's solids and a study's settings to all the pieces of a linkage."""

from __future__ import annotations

from dataclasses import replace

from ...host.solids.inventory import Inventory
from ...options.linkage import LinkageSettings
from .analysis import Analysis, analyse
from .designs import Designs
from .flywheel import flywheel
from .goals import goal_named
from .goals.goal import LinkagePlan
from .lanchester import lanchester_balancer


def read_linkage(inventory: Inventory, settings: LinkageSettings) -> Analysis:
    """With the links on which its goal puts weights."""
    analysis = analyse(inventory, settings)
    return replace(analysis, weighted=goal_named(settings.goal).links(analysis))


def plan_linkage(analysis: Analysis, designs: Designs, advise: bool = True) -> LinkagePlan:
    """With `advise`, a weight that is not clear says what would make it so, which takes long."""
    settings = analysis.settings
    analysis, pieces = goal_named(settings.goal).plan(analysis, designs)
    if settings.cancel_order:
        pieces = [*pieces, *lanchester_balancer(analysis, designs, pieces)]
    if settings.flywheel:
        pieces = [*pieces, *flywheel(analysis, designs, pieces)]
    return LinkagePlan(analysis, [p.advised() if p.advised and advise else p for p in pieces])
