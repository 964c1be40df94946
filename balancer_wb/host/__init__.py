"""Documents in, solids and files out. Lengths are FreeCAD's millimetres unless a name says SI."""

from .runtime import load_freecad

load_freecad()
