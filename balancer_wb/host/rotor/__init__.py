"""A rotor's solids: its axis, what turns, and the weights and holes that correct it."""
