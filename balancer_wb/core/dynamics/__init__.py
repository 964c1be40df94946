"""The loads of a machine in motion."""
