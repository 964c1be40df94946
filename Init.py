"""FreeCAD runs this at start-up. Balancer loads nothing until it is used."""
