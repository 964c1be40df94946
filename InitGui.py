"""FreeCAD runs this when its GUI starts."""

from balancer_wb.gui.workbench import register

register()
