"""Opening models, and writing files whole or not at all."""
