"""From a linkage and a goal to the solids that reach it. Nothing here changes a document."""

from .. import host as host  # makes FreeCAD importable
