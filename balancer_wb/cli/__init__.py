"""The command line. It runs in any Python, and hands the work to FreeCAD's."""
