"""Mechanics of rigid rotors. Positions run along the axis, and vectors across it are complex."""
