"""What is measured on FreeCAD's shapes: volumes, planes, round faces and contacts."""
