"""Balancer: counterweights for linkages, from their FreeCAD solids.

Scripts use `balancer_wb.api` (needs FreeCAD) and `balancer_wb.core` (needs only numpy).
"""

__version__ = "0.1.0"
