"""How a machine moves through its cycle."""
