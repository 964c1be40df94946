"""All that needs FreeCAD's documents and solids. Lengths are in mm unless a name says SI."""

from .runtime import load_freecad

load_freecad()
