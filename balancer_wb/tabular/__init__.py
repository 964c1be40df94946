"""Tables as people save and type them, read without FreeCAD."""
