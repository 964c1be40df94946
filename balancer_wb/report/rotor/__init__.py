"""The result of balancing a rotor. Only `drawing` and `solids` need FreeCAD."""
