"""From what is known of a rotor to its corrections. Only `model` and `fitting` need FreeCAD."""
