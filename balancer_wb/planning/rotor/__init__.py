"""From what is known of a rotor to its corrections. What serves tables needs no FreeCAD."""
