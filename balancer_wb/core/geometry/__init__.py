"""Outlines and meshes, as numbers."""
