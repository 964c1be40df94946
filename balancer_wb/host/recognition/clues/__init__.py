"""What the solids of a model show, before anything is decided."""
